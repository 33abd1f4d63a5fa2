"""`solve`: the best assignment, with its proof."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path
from threading import Event

from allotment.api.alarm import before
from allotment.api.arguments import DataFiles, PathLike, Settings, Warn, changes_of
from allotment.api.loading import Spec, after, read_spec, with_data
from allotment.api.memory import collector_resting
from allotment.api.nearing import earlier_file, near_of
from allotment.api.results import Result, finish
from allotment.basics.messages import Message, Mistakes, has_mistakes
from allotment.explain.near import MoveLimit, Near
from allotment.formulas.case import Case
from allotment.model.program import Program
from allotment.policy.policy import Policy
from allotment.report.destination import Destination
from allotment.report.provenance import EARLIER, Provenance, Search, inputs_of
from allotment.report.run import Run
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Outcome, Progress

# About three weeks. Solvers count milliseconds in 32 bits.
LONGEST_WAIT = 2_000_000
# Data that is nearly read is worth finishing, since its mistakes say more than "unknown" does.
_LOADING_GRACE = 1.0
_SECONDS_A_PLACEMENT = 4e-5


@collector_resting()
def solve(
    spec: PathLike,
    out: PathLike | None = None,
    *,
    settings: Settings = None,
    data: DataFiles = None,
    without: Iterable[str] = (),
    time_limit: float = 300,
    seed: int = 0,
    solver: str = "glpk",
    jobs: int | None = None,
    near: PathLike | None = None,
    moves: MoveLimit = None,
    warn: Warn = None,
    progress: Callable[[Progress], None] | None = None,
    text: str | None = None,
    stop: Event | None = None,
) -> Result:
    """Find the best assignment. With `out`, also write the run folder there.

    `time_limit` is in seconds, for the whole call. `seed` decides between equally good assignments. `jobs` is the
    most solver processes at once, by default the usable cores. `warn` is called with each warning before the search
    starts, and `progress` as it goes on.

    `near` is the file of an earlier assignment: among the best, one that moves the fewest subjects from it is taken.
    `moves` is then the most that may move, or "fewest" for only as many as the rules force.

    `text` is solved in place of what the file `spec` holds. Setting `stop`, from any thread, acts as Ctrl-C does.

    Raises Mistakes. A policy that cannot be met is no mistake, but the status "impossible". Ctrl-C gives the best
    assignment so far as "feasible"; if there is none, KeyboardInterrupt is raised and nothing is written.
    """
    started = time.monotonic()
    search = Search(solver, seed, time_limit, usable_cores() if jobs is None else jobs)
    check_search(search)
    changes = changes_of(settings, data, without)
    earlier = earlier_file(near, moves)
    tell = progress or (lambda _: None)
    tell(Progress("reading"))
    deadline = started + min(time_limit, LONGEST_WAIT)
    with Crew() as crew, crew.keeping_answers(), crew.heeding(stop):
        crew.hire(1)  # the solver's process starts up while the files are read
        read = read_spec(spec, changes, text)
        if read.policy and read.policy.assign.during:
            crew.hire(min(2, search.jobs))  # times nearly always split the problem into parts
        loaded = before(deadline + _LOADING_GRACE, lambda: with_data(read, seed, lambda stage: tell(Progress(stage))))
        paths = [*(loaded or read).paths, *([earlier.path] if earlier else [])]
        destination = None if out is None else Destination.checked(Path(out), paths)
        basis, warnings = (loaded.case, loaded.warnings) if loaded else _without_data(read)
        staying = None
        if loaded and earlier:
            with after(warnings):
                staying, about_file = near_of(loaded.case, earlier, moves)
            warnings = warnings + about_file
        if warn:
            for message in warnings:
                warn(message)
        outcome, conflict = Outcome("unknown"), None
        if loaded and (left := deadline - time.monotonic()) > 0:
            tell(Progress("preparing the search"))
            ends = deadline - _seconds_to_finish(loaded.case, left)
            options = Options(ends, seed, solver, search.jobs, progress=progress)
            outcome, staying = search_for_best(loaded.program, staying, options, crew)
            if outcome.status == "impossible" and not (staying and staying.needed):
                from allotment.explain.conflict import conflict_of

                conflict = conflict_of(loaded.case, options, crew)
        crew.close()
        if outcome.interrupted and outcome.status == "unknown":
            raise KeyboardInterrupt
        inputs = inputs_of(read.file, loaded.case.data.files if loaded else {}, {EARLIER: earlier} if earlier else None)
        provenance = Provenance("solve", inputs, changes, warnings, time.monotonic() - started, search)
        if destination:
            tell(Progress("writing"))
        return finish(
            Run(basis, outcome, provenance, loaded.program if loaded else None, conflict, staying), destination
        )


def search_for_best(program: Program, near: Near | None, options: Options, crew: Crew) -> tuple[Outcome, Near | None]:
    if near is None:
        from allotment.solve.solver import solve as solve_freely

        return solve_freely(program.case, program, options, crew), None
    from allotment.explain.near_search import rerun

    return rerun(program, near, options, crew)


def _without_data(read: Spec) -> tuple[Policy, list[Message]]:
    if read.policy is None or has_mistakes(read.messages):
        raise Mistakes(*read.messages)
    text = (
        "Time ran out while the data was being read and checked, so it may hold mistakes. This run has no copy of it."
    )
    mend = '"allot check" has no time limit.'
    return read.policy, [*read.messages, Message(text, None, mend, severity="warning")]


def _seconds_to_finish(case: Case, seconds_left: float) -> float:
    """Kept back for checking and writing the answer. The search always gets half, or there would be none to write."""
    return min(_SECONDS_A_PLACEMENT * len(case.subjects) * len(case.slots), seconds_left / 2)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_search(search: Search) -> None:
    mistakes = []
    if not (isinstance(search.time_limit, int | float) and 0 < search.time_limit < math.inf):
        mistakes.append(Message("The time limit must be a number of seconds above 0.", None, "The usual one is 300."))
    if not (isinstance(search.seed, int) and search.seed >= 0):
        mistakes.append(Message("The seed must be a whole number from 0 up."))
    if not (isinstance(search.jobs, int) and search.jobs >= 1):
        mistakes.append(Message("The number of jobs must be a whole number from 1 up."))
    if search.solver not in ("glpk", "highs"):
        mistakes.append(Message(f'There is no solver "{search.solver}".', None, 'Choose "glpk" or "highs".'))
    elif search.solver == "highs" and find_spec("highspy") is None:
        mistakes.append(Message("HiGHS is not installed.", None, "Install it with  pip install highspy"))
    if mistakes:
        raise Mistakes(*mistakes)
