"""`baseline`: the manual method, in which subjects pick in turn."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from allotment.api.arguments import DataFiles, PathLike, Settings, Warn, changes_of
from allotment.api.loading import after, read_spec, with_data
from allotment.api.memory import collector_resting
from allotment.api.results import Result, finish
from allotment.basics.messages import Mistakes, mistake
from allotment.evaluate.evaluator import evaluate
from allotment.explain.manual.picking import picked_in_turn
from allotment.policy.turns import check_order
from allotment.report.destination import Destination
from allotment.report.folder_files import RESULT
from allotment.report.provenance import Provenance, Turns, inputs_of
from allotment.report.run import Run
from allotment.report.run_folder import ASSIGNMENT
from allotment.solve.outcome import Outcome


@collector_resting()
def baseline(
    spec: PathLike,
    by: str,
    out: PathLike | None = None,
    *,
    settings: Settings = None,
    data: DataFiles = None,
    without: Iterable[str] = (),
    seed: int = 0,
    warn: Warn = None,
) -> Result:
    """Let each subject in turn take its best target that is still open. With `out`, also write the run folder there.

    `by` is the order, such as "higher student.grade", and `seed` breaks its ties. The status is "valid" or "broken".
    `warn` is called with each warning. Raises Mistakes.
    """
    started = time.monotonic()
    if type(seed) is not int or seed < 0:
        raise mistake("The seed must be a whole number from 0 up.")
    if not isinstance(by, str):
        raise mistake("The order must be one text.", None, "Separate several orders with commas.")
    changes = changes_of(settings, data, without)
    read = read_spec(spec, changes)
    loaded = with_data(read, seed)
    case = loaded.case
    with after(loaded.warnings):
        order = check_order(by, case.policy, changes.settings)
    # What the order uses is no longer "never used".
    unused = [one for one in read.messages if one.place in order.uses]
    loaded = replace(loaded, warnings=[one for one in loaded.warnings if one not in unused])
    destination = None if out is None else Destination.checked(Path(out), loaded.paths)
    with after(loaded.warnings):
        evaluation = evaluate(case, picked_in_turn(case, order.orders, seed))
    loaded.tell(warn)
    outcome = Outcome("valid" if evaluation.keeps_rules else "broken", evaluation)
    inputs, seconds = inputs_of(loaded.spec, case.data.files), time.monotonic() - started
    provenance = Provenance("baseline", inputs, changes, loaded.warnings, seconds, turns=Turns(order.text, seed))
    return finish(Run(case, outcome, provenance, loaded.program), destination)


def false_turns(run: Run) -> Iterator[str]:
    """Picks again, to see that a run which claims the manual method came of its order and seed."""
    turns, command = run.provenance.turns, run.provenance.command
    if (turns is not None) != (command == "baseline"):
        yield f'{RESULT} gives {"an" if turns else "no"} order of turns, which does not fit "{command}".'
    elif turns and run.evaluation:
        try:
            order = check_order(turns.order, run.policy, run.provenance.changes.settings)
            again = picked_in_turn(run.case, order.orders, turns.seed)
        except Mistakes as found:
            yield f"The order in {RESULT} cannot be used. {found.messages[0].text}"
        else:
            if set(again) != set(run.evaluation.placements):
                yield f"{ASSIGNMENT} is not what the manual method gives with the order and seed in {RESULT}."
