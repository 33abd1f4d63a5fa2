"""The timetable of a policy with `during`: one of its values runs across, and the others make a sheet each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from allotment.basics.values import Row, TimeSpan, Value, shown, sort_key
from allotment.data.tables import Placement
from allotment.evaluate.findings import Evaluation
from allotment.evaluate.moments import members
from allotment.formulas.case import Case
from allotment.policy.expressions import Expression
from allotment.policy.schema import TIME_SPAN
from allotment.report.charts.timetable import Block, Timetable

MOST_BLOCKS = 3000
_MOST_COLUMNS = 12
_HOUR = 60


@dataclass(frozen=True)
class TimesView:
    """`left_out` counts the placements not wholly drawn for want of space, and `untimed` those with no time."""

    sheets: list[Timetable]
    left_out: int
    untimed: int

    @property
    def has_united(self) -> bool:
        return any(len(block.places) > 1 for sheet in self.sheets for block in sheet.blocks)

    @property
    def has_breaches(self) -> bool:
        return any(block.wrong for sheet in self.sheets for block in sheet.blocks)


class _Axis(NamedTuple):
    """`spots` gives each value's page, and its start and end in that page's columns."""

    pages: list[list[str]]
    spots: dict[Value, tuple[int, float, float]]


def times_view(case: Case, found: Evaluation) -> TimesView | None:
    assign = case.policy.assign
    if not (assign.during and found.placements):
        return None
    spans = [index for index, time in enumerate(assign.during) if time.type.single == TIME_SPAN]
    across = spans[-1] if spans else len(assign.during) - 1
    others = [time for index, time in enumerate(assign.during) if index != across]
    entries = list(_entries(case, found, across))
    values = {value for _, value, _ in entries}
    axis = _clock(values) if spans else _periods(assign.during[across], values)
    sheets: dict[tuple[Value, ...], list[tuple[Value, Placement]]] = {}
    for rest, value, placement in entries:
        sheets.setdefault((placement.slot, *rest, axis.spots[value][0]), []).append((value, placement))
    painter = _Painter(case, found, axis, "" if spans else _named(assign.during[across]))
    drawn, room = [], MOST_BLOCKS
    left_out: set[Placement] = set()
    for key in sorted(sheets, key=lambda key: (sort_key(key[0]), *map(_order, others, key[1:-1]), key[-1])):
        slot, page, own = key[0], key[-1], sheets[key]
        if room:
            words = [case.named(slot)] if slot else []
            words += (_named(time) + shown(value) for time, value in zip(others, key[1:-1], strict=True))
            words += [f"{axis.pages[page][0]} to {axis.pages[page][-1]}"] if len(axis.pages) > 1 else []
            blocks = [painter.block(*entry) for entry in own[:room]]
            title = ", ".join(words) or "All times"
            drawn.append(
                Timetable(title, assign.targets.singular, painter.names, axis.pages[page], blocks, bool(spans))
            )
        left_out.update(placement for _, placement in own[room:])
        room = max(room - len(own), 0)
    return TimesView(drawn, len(left_out), len(found.placements) - len({placement for _, _, placement in entries}))


def _entries(case: Case, found: Evaluation, across: int) -> Iterator[tuple[tuple[Value, ...], Value, Placement]]:
    for placement in found.placements:
        for when in product(*map(members, case.times[placement.subject])):
            yield when[:across] + when[across + 1 :], when[across], placement


def _order(time: Expression, value: Value) -> Value:
    options = time.type.single.options or ()
    return (options.index(value) if value in options else len(options)), sort_key(value)


def _named(time: Expression) -> str:
    """What goes before a value: a bare number says nothing, but a day or a date speaks for itself."""
    return f"{time.words.rpartition('.')[2]} " if time.type.single.kind in ("number", "yes or no") else ""


def _clock(spans: set[TimeSpan]) -> _Axis:
    first = min((span.start for span in spans), default=0) // _HOUR
    last = -(-max((span.end for span in spans), default=0) // _HOUR)
    spots = {span: (0, span.start / _HOUR - first, span.end / _HOUR - first) for span in spans}
    return _Axis([[f"{hour:02}:00" for hour in range(first, last)]], spots)


def _periods(time: Expression, values: set[Value]) -> _Axis:
    ordered = sorted(values, key=lambda value: _order(time, value))
    pages = [ordered[first : first + _MOST_COLUMNS] for first in range(0, len(ordered), _MOST_COLUMNS)]
    return _Axis(
        [[_named(time) + shown(value) for value in page] for page in pages],
        {value: (number, at, at + 1) for number, page in enumerate(pages) for at, value in enumerate(page)},
    )


class _Painter:
    """A united target has no row of its own: it is drawn over the targets that it is made of."""

    def __init__(self, case: Case, found: Evaluation, axis: _Axis, prefix: str) -> None:
        self.axis, self.prefix = axis, prefix
        self.names = [target.key for target in case.targets]
        self.places = {
            target: tuple(sorted(part.index for part in parts if not case.parts.get(part)))
            for target, parts in case.occupies.items()
        }
        self.breaches: dict[Row, set[int]] = {}
        for number, breach in enumerate(breach for rule in found.rules for breach in rule.breaches):
            for row in breach.rows:
                self.breaches.setdefault(row, set()).add(number)

    def block(self, value: Value, placement: Placement) -> Block:
        subject, target, _ = placement
        _, start, end = self.axis.spots[value]
        wrong = subject in self.breaches and not self.breaches[subject].isdisjoint(self.breaches.get(target, set()))
        text = f"{subject.key} in {target.key}, {self.prefix}{shown(value)}" + ", in a breach" * wrong
        return Block(subject.key, text, self.places[target], start, end, wrong)
