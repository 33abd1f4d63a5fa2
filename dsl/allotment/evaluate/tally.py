"""Groups, counts and totals over the placements of one assignment."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product, takewhile

from allotment.basics.values import Fraction, Number, Row, Value, shown, sort_key
from allotment.data.tables import Placement
from allotment.evaluate.findings import Moment
from allotment.evaluate.moments import members, moments_of
from allotment.formulas.case import Case, check_groups, frame_of
from allotment.formulas.formula import Formula, Formulas, Frame, NoValue
from allotment.policy.expressions import (
    SLOT,
    SUBJECT,
    TARGET,
    Aggregate,
    Current,
    Expression,
    Group,
    Grouping,
    OverGroups,
    OverPlacements,
)

# The place in a frame for the placements of the groups around.
HELD = -1


@dataclass(frozen=True)
class Occasion:
    """One group, at one moment if the sentence is `at a time`."""

    values: tuple[Value, ...]
    moment: Moment | None
    frame: Frame

    @property
    def placements(self) -> list[Placement]:
        held: list[Placement] = self.frame[HELD]
        return held


class Tally:
    def __init__(self, case: Case, placements: list[Placement]) -> None:
        self.case, self.placements = case, placements
        self.formulas = Formulas(case.data, case.ranks, self._aggregate)
        self.everything: Frame = {HELD: placements}
        self._values: dict[Group, list[Value]] = {}

    @cached_property
    def moments(self) -> list[Moment]:
        return moments_of(self.case, self.case.subjects)

    @cached_property
    def _moments_by_subject(self) -> dict[Row, list[int]]:
        found: dict[Row, list[int]] = {}
        for index, moment in enumerate(self.moments):
            for subject in moment.subjects:
                found.setdefault(subject, []).append(index)
        return found

    def groups_of(self, group: Group, placement: Placement) -> tuple[Value, ...]:
        if _is(group, TARGET):
            return self.case.occupies[placement.target]
        return members(self.formulas.value(group.member)(frame_of(placement)))

    def by_group(self, grouping: Grouping, placements: list[Placement]) -> dict[tuple[Value, ...], list[Placement]]:
        """Each key is the values of the groups, and then the number of a moment, or 0 without `at a time`."""
        held: dict[tuple[Value, ...], list[Placement]] = {}
        for placement in placements:
            times = self._moments_by_subject.get(placement.subject, ()) if grouping.at_a_time else (0,)
            # Once a placement is in no group, the later groups need no value of it.
            own = takewhile(bool, (self.groups_of(group, placement) for group in grouping.groups))
            lists = list(own) if times else []
            for key in product(*lists, times) if len(lists) == len(grouping.groups) else ():
                held.setdefault(key, []).append(placement)
        return held

    def occasions(self, grouping: Grouping, around: Frame, only_open: bool = False) -> Iterator[Occasion]:
        held = self.by_group(grouping, around[HELD])
        keys: Iterable[tuple[Value, ...]]
        if only_open or grouping.only_open:
            keys = sorted(held, key=lambda key: tuple(map(sort_key, key)))
        else:
            domains = list(map(self._values_of, grouping.groups))
            check_groups(grouping, domains)
            keys = product(*domains, range(len(self.moments) if grouping.at_a_time else 1))
        conditions = list(map(self.formulas.agreement, grouping.agreements))
        conditions += [self.formulas.condition(grouping.where)] if grouping.where else []
        positions = [group.position for group in grouping.groups]
        of_subjects = [group.position for group in grouping.groups if _is(group, SUBJECT)]
        for key in keys:
            frame = {**around, **dict(zip(positions, key, strict=False)), HELD: held.get(key, [])}
            moment = self.moments[key[-1]] if grouping.at_a_time else None
            if moment and any(frame[position] not in moment.subjects for position in of_subjects):
                continue
            if all(condition(frame) for condition in conditions):
                yield Occasion(key[:-1], moment, frame)

    def label(self, grouping: Grouping, occasion: Occasion) -> str:
        """`lab "L01", cycle 2`, or `room "A" at Mon 08:30-11:10`."""
        words = [
            self.case.named(value) if group.table else f"{group.label} {_cited(value)}"
            for group, value in zip(grouping.groups, occasion.values, strict=True)
        ]
        when = f" at {' '.join(map(shown, occasion.moment.values))}" if occasion.moment else ""
        return (", ".join(words) or "overall") + when

    def picked(self, where: Expression | None, frame: Frame) -> Iterator[tuple[Placement, Frame]]:
        """The placements around that `where` picks, each with a frame that lasts until the next."""
        counts = None if where is None else self.formulas.condition(where)
        inner = dict(frame)
        for placement in frame[HELD]:
            inner[SUBJECT], inner[TARGET], inner[SLOT] = placement
            if counts is None or counts(inner):
                yield placement, inner

    def _values_of(self, group: Group) -> list[Value]:
        if group.table is not None:
            return self.case.data.tables[group.table].rows
        if group not in self._values:
            found: set[Value] = set()
            member = self.formulas.value(group.member)
            for frame in self.case.frames(group.member):
                try:
                    found.update(members(member(frame)))
                except NoValue:
                    continue  # a mistake only for a placement that is made, and then `groups_of` raises it
            options = group.member.type.single.options
            in_order = options is not None and found <= set(options)
            self._values[group] = sorted(found, key=options.index if options and in_order else sort_key)
        return self._values[group]

    def _aggregate(self, aggregate: Aggregate) -> Formula:
        if isinstance(aggregate, OverGroups):
            number, grouping = self.formulas.number(aggregate.operands[0]), aggregate.grouping
            summary = aggregate.summary
            return lambda frame: summed_up(summary, [number(o.frame) for o in self.occasions(grouping, frame)])
        assert isinstance(aggregate, OverPlacements)
        where, kind = aggregate.where, aggregate.summary
        if kind == "count":
            return lambda frame: sum(1 for _ in self.picked(where, frame))
        if kind == "different":
            values = [self.formulas.value(operand) for operand in aggregate.operands]
            return lambda frame: len(
                {key for _, one in self.picked(where, frame) for key in product(*(members(v(one)) for v in values))}
            )
        number = self.formulas.number(aggregate.operands[0])
        return lambda frame: summed_up(kind, [number(one) for _, one in self.picked(where, frame)])


def summed_up(summary: str, numbers: list[Value]) -> Number:
    if not numbers:
        return 0
    if summary == "average":
        return Fraction(sum(numbers), len(numbers))
    result: Number = max(numbers) if summary == "largest" else min(numbers) if summary == "smallest" else sum(numbers)
    return result


def _is(group: Group, role: int) -> bool:
    return isinstance(group.member, Current) and group.member.position == role


def _cited(value: Value) -> str:
    return f'"{shown(value)}"' if isinstance(value, str | Row) else shown(value)
