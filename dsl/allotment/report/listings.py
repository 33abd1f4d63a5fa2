"""The assignment as rows and columns, for the CSV file, the workbook and the report."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from allotment.basics.values import Empty, Row, Value, shown
from allotment.data.tables import Placement
from allotment.evaluate.findings import Evaluation
from allotment.formulas.case import Case
from allotment.policy.expressions import Expression

Cell: TypeAlias = str | int | None


@dataclass(frozen=True)
class Listing:
    """`by` is the singular name of the table that leads each row."""

    by: str
    headings: list[str]
    rows: list[list[Cell]]


def by_subject(case: Case, evaluation: Evaluation, with_times: bool = True) -> Listing:
    """A placement a row, and a row with no target for a subject that has none."""
    assign, details = case.policy.assign, _Details(case, with_times)
    headings = [assign.subjects.singular, assign.targets.singular, *details.when_headings, *details.rank_headings]
    for number in range(1, max(map(len, evaluation.shares.values()), default=0) + 1):
        headings += [f"part {number}", f"{_heads(case)} in part {number}"]
    held: dict[Row, list[list[Cell]]] = {subject: [] for subject in case.subjects}
    for placement in evaluation.placements:
        row = [placement.subject.key, placement.target.key, *details.when(placement), *details.rank(placement)]
        for part, heads in evaluation.shares.get(placement, ()):
            row += [part.key, heads]
        held[placement.subject].append(row)
    rows = [row for subject, own in held.items() for row in own or [[subject.key]]]
    return Listing(assign.subjects.singular, headings, _padded(rows, len(headings)))


def by_target(case: Case, evaluation: Evaluation) -> Listing:
    """A placement in a united target stands under each of its smallest parts, since that is where people go."""
    assign, details = case.policy.assign, _Details(case, with_times=True)
    headings = [assign.targets.singular, *details.when_headings, assign.subjects.singular, *details.rank_headings]
    if any(case.parts.get(placement.target) for placement in evaluation.placements):
        headings += ["as part of", *([f"{_heads(case)} here"] if evaluation.shares else [])]
    held: dict[Row, list[list[Cell]]] = {target: [] for target in case.targets if not case.parts.get(target)}
    placements = sorted(evaluation.placements, key=details.order) if details.when_headings else evaluation.placements
    for placement in placements:
        row = [*details.when(placement), placement.subject.key, *details.rank(placement)]
        if placement.target in held:
            held[placement.target].append([placement.target.key, *row])
            continue
        shares = dict(evaluation.shares.get(placement, ()))
        for part in filter(held.__contains__, case.occupies[placement.target]):
            held[part].append([part.key, *row, placement.target.key, *([shares[part]] if shares else [])])
    rows = [row for target, own in held.items() for row in own or [[target.key]]]
    return Listing(assign.targets.singular, headings, _padded(rows, len(headings)))


class _Details:
    """The columns that only some policies have."""

    def __init__(self, case: Case, with_times: bool) -> None:
        self._case, assign = case, case.policy.assign
        self._during = assign.during if with_times else ()
        self.when_headings = [*([assign.slots.singular] if assign.slots else []), *map(_label, self._during)]
        self.rank_headings = ["rank"] if case.policy.ranking else []

    def when(self, placement: Placement) -> list[Cell]:
        cells: list[Cell] = [placement.slot.key] if placement.slot else []
        if self._during:
            cells += [None if isinstance(time, Empty) else shown(time) for time in self._case.times[placement.subject]]
        return cells

    def rank(self, placement: Placement) -> list[Cell]:
        return [self._case.ranks[placement.subject].get(placement.target)] if self.rank_headings else []

    def order(self, placement: Placement) -> tuple[Value, ...]:
        times = zip(self._during, self._case.times.get(placement.subject, ()), strict=True)
        keys = (_in_order(value, time.type.single.options or ()) for time, value in times)
        return (placement.slot.index if placement.slot else 0, *keys)


def _in_order(value: Value, options: tuple[str, ...]) -> list[Value]:
    """Days of the week go in the order of their `one of`, not of the alphabet."""
    members = () if isinstance(value, Empty) else value if isinstance(value, tuple) else (value,)
    return [
        (0, member.index)
        if isinstance(member, Row)
        else (0, options.index(member))
        if member in options
        else (1, member)
        for member in members
        if not isinstance(member, Empty)
    ]


def _label(expression: Expression) -> str:
    """`day` for `course.day`."""
    names = expression.words.split(".")
    return names[-1] if all(name.isidentifier() for name in names) else expression.words


def _heads(case: Case) -> str:
    unite = case.policy.unite
    assert unite is not None and unite.heads is not None
    return _label(unite.heads)


def _padded(rows: list[list[Cell]], width: int) -> list[list[Cell]]:
    for row in rows:
        if len(row) < width:
            row += [None] * (width - len(row))
    return rows
