"""`why`: why a subject did not get a target."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from allotment.api.arguments import PathLike
from allotment.api.memory import collector_resting
from allotment.api.reopening import reopen
from allotment.api.resolving import as_in, options_within, program_of
from allotment.basics.messages import Message, Mistakes, mistake
from allotment.basics.values import Row
from allotment.data.cells import reference_reader
from allotment.data.csv_text import unguarded
from allotment.data.findings import BadCell
from allotment.data.keys import KeyIndex, loose
from allotment.data.sheets import tidy
from allotment.data.tables import Table
from allotment.explain.why import Answer, answer_from_rules, answer_from_search
from allotment.formulas.case import Case
from allotment.report.record import Record
from allotment.report.run import Run
from allotment.report.why_record import why_record
from allotment.report.why_words import why_lines
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Progress


@dataclass(frozen=True)
class WhyResult:
    """`text` is the answer in plain sentences. The other fields are those of `record()` under the same names."""

    verdict: str
    rules: list[str]
    scores: list[Any]
    moves: list[Record]
    text: str = field(repr=False)
    _record: Record = field(repr=False)

    def record(self) -> Record:
        """What `allot why --json` prints."""
        return dict(self._record)


@collector_resting()
def why(
    run: PathLike,
    subject: str | int,
    target: str | int,
    *,
    time_limit: float = 60,
    progress: Callable[[Progress], None] | None = None,
) -> WhyResult:
    """Say why a subject did not get a target in a run, by solving again with that placement required in any slot.

    The verdict is "placed", "ruled out", "impossible", "costs", "tie", "better" or "unknown". Nothing is written.
    Raises Mistakes, as for an unknown key or an altered run.
    """
    options = options_within(time_limit, progress)
    reopened = reopen(Path(run)).run
    if not isinstance(reopened.basis, Case):
        text = "This run has no copy of its data, since time ran out while that was being read."
        raise mistake(text, None, "Solve again with a longer --time-limit.")
    pair = _pair(reopened.case, str(subject), str(target))
    answer = answer_from_rules(reopened.case, reopened.outcome, *pair) or _searched(reopened, *pair, options)
    record = why_record(reopened, answer)
    record["sentences"] = list(why_lines(reopened, answer, record))
    text = "\n".join(record["sentences"])
    return WhyResult(answer.verdict, record["rules"], record["scores"], record["moves"], text, record)


def _searched(run: Run, subject: Row, target: Row, options: Options) -> Answer:
    options = as_in(run, options)
    with Crew() as crew:
        crew.hire(1)  # the solver's process starts up while the model is built
        if (program := program_of(run, options)) is None:
            return Answer("unknown", subject, target)
        return answer_from_search(program, run.outcome, subject, target, options, crew, run.near)


def _pair(case: Case, subject: str, target: str) -> tuple[Row, Row]:
    assign = case.policy.assign
    subjects, targets = case.data.tables[assign.subjects.name], case.data.tables[assign.targets.name]
    one, other = _row(subjects, subject), _row(targets, target)
    if isinstance(one, Row) and isinstance(other, Row):
        return one, other
    if isinstance(_row(subjects, target), Row) and isinstance(_row(targets, subject), Row):
        text = f'"{subject}" is one of the {assign.targets.name}, and "{target}" one of the {assign.subjects.name}.'
        raise mistake(text, None, f"Name the {assign.subjects.singular} first.")
    raise Mistakes(*(found for found in (one, other) if isinstance(found, Message)))


def _row(table: Table, typed: str) -> Row | Message:
    """A key may also be copied from assignment.csv, with the apostrophe that guards it there."""
    text = tidy(typed).strip()
    text = text if text in table.by_key else unguarded(text)
    try:
        row: Row = reference_reader(KeyIndex(table), [text], None)(text)
    except BadCell as bad:
        if bad.kind == "dropped zeros":
            near = next(key for key in table.by_key if loose(key).lstrip("0") == loose(text).lstrip("0"))
            return Message(f'"{text}" is not one of the {table.declaration.name}.', None, f'Did you mean "{near}"?')
        return Message(bad.text, None, bad.mend() if callable(bad.mend) else bad.mend)
    return row
