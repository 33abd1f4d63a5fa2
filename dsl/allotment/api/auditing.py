"""`audit`: any assignment, held against the rules."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from allotment.api.arguments import DataFiles, PathLike, Settings, Warn, changes_of
from allotment.api.loading import after, load
from allotment.api.memory import collector_resting
from allotment.api.results import Result, finish
from allotment.basics.messages import Message, Mistakes, has_mistakes
from allotment.data.assignment import read_assignment
from allotment.data.files import read_file
from allotment.data.tables import InputFile, Placement
from allotment.evaluate.evaluator import evaluate
from allotment.formulas.case import Case
from allotment.report.destination import Destination
from allotment.report.provenance import Provenance, inputs_of
from allotment.report.run import Run
from allotment.solve.outcome import Outcome


@collector_resting()
def audit(
    spec: PathLike,
    assignment: PathLike,
    out: PathLike | None = None,
    *,
    settings: Settings = None,
    data: DataFiles = None,
    without: Iterable[str] = (),
    warn: Warn = None,
) -> Result:
    """Hold the assignment in a CSV file or workbook against the rules. With `out`, also write the run folder there.

    The status is "valid" or "broken". `warn` is called with each warning. Raises Mistakes, as for an unknown key.
    """
    started = time.monotonic()
    changes = changes_of(settings, data, without)
    loaded = load(spec, changes)
    with after(loaded.warnings):
        file = read_file(Path(assignment), os.fspath(assignment))
        placements, about_file = placements_in(loaded.case, file)
    loaded = replace(loaded, warnings=loaded.warnings + about_file)
    destination = None if out is None else Destination.checked(Path(out), [*loaded.paths, file.path])
    loaded.tell(warn)
    evaluation = evaluate(loaded.case, placements)
    outcome = Outcome("valid" if evaluation.keeps_rules else "broken", evaluation)
    inputs = inputs_of(loaded.spec, loaded.case.data.files, {"assignment": file})
    provenance = Provenance("audit", inputs, changes, loaded.warnings, time.monotonic() - started)
    return finish(Run(loaded.case, outcome, provenance, loaded.program), destination)


def placements_in(case: Case, file: InputFile) -> tuple[list[Placement], list[Message]]:
    assign, tables = case.policy.assign, case.data.tables
    slots = tables[assign.slots.name] if assign.slots else None
    placements, messages = read_assignment(file, tables[assign.subjects.name], tables[assign.targets.name], slots)
    if has_mistakes(messages):
        raise Mistakes(*messages)
    return placements, messages
