"""What `why` and `verify` need to solve a reopened run again."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec

from allotment.api.alarm import before
from allotment.api.memory import keep
from allotment.api.solving import LONGEST_WAIT, check_search, usable_cores
from allotment.model.lowering import lower
from allotment.model.program import Program
from allotment.report.provenance import Search
from allotment.report.run import Run
from allotment.solve.outcome import Options, Progress


def options_within(time_limit: float, progress: Callable[[Progress], None] | None) -> Options:
    """The clock starts now."""
    search = Search("glpk", 0, time_limit, usable_cores())
    check_search(search)
    return Options(time.monotonic() + min(time_limit, LONGEST_WAIT), jobs=search.jobs, progress=progress)


def as_in(run: Run, options: Options) -> Options:
    """With the run's seed, and its solver if that is installed here."""
    if (search := run.provenance.search) is None:
        return options
    solver = "highs" if search.solver == "highs" and find_spec("highspy") else "glpk"
    return replace(options, seed=search.seed, solver=solver, jobs=max(1, min(search.jobs, options.jobs)))


def program_of(run: Run, options: Options) -> Program | None:
    """None if time ran out."""
    if time.monotonic() >= options.deadline:
        return None
    if options.progress:
        options.progress(Progress("building the model"))
    program = before(options.deadline, lambda: lower(run.case, options.seed))
    keep(program)
    return program
