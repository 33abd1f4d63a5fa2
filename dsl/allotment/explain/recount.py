"""Counts and totals after one move, from those before it, so that trying a move never visits a whole group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import product
from typing import NamedTuple

from allotment.basics.values import Number, Value
from allotment.data.tables import Placement
from allotment.evaluate.moments import members
from allotment.evaluate.tally import HELD, Tally
from allotment.formulas.formula import Formula, Formulas, Frame
from allotment.policy.expressions import Aggregate, Grouping, OverGroups, OverPlacements

Key = tuple[Value, ...]


class Crowd:
    """The placements of one group as they are, and what has been worked out about them."""

    def __init__(self, placements: list[Placement]) -> None:
        self.placements = placements
        self.known: dict[int, Value] = {}


class Shifted(NamedTuple):
    """Stands in a frame for the placements of a group: its crowd, less one and with another."""

    crowd: Crowd
    gone: Placement | None = None
    come: Placement | None = None


class Groups:
    """A crowd, split by a grouping."""

    def __init__(self, recount: Recount, grouping: Grouping, around: Frame) -> None:
        self._grouping, self._around, self._tally = grouping, dict(around), recount.tally
        self._positions = [group.position for group in grouping.groups]
        self._conditions = list(map(recount.formulas.agreement, grouping.agreements))
        self._conditions += [recount.formulas.condition(grouping.where)] if grouping.where else []
        held = self._tally.by_group(grouping, around[HELD].crowd.placements)
        self._crowds = {key: Crowd(placements) for key, placements in held.items()}

    def keys_of(self, placement: Placement | None) -> Iterable[Key]:
        return self._tally.by_group(self._grouping, [placement]) if placement else ()

    def touched(self, gone: Placement | None, come: Placement | None) -> list[tuple[Key, Shifted]]:
        left, entered = self.keys_of(gone), self.keys_of(come)
        return [
            (key, Shifted(self._crowd(key), gone if key in left else None, come if key in entered else None))
            for key in dict.fromkeys((*entered, *left))
        ]

    def frame(self, key: Key, held: Shifted) -> Frame | None:
        """None where the grouping does not pick the group."""
        if self._grouping.only_open and not held.come and len(held.crowd.placements) == bool(held.gone):
            return None
        frame = self._around.copy()
        frame.update(zip(self._positions, key, strict=False))
        frame[HELD] = held
        for condition in self._conditions:
            if not condition(frame):
                return None
        return frame

    def _crowd(self, key: Key) -> Crowd:
        if key not in self._crowds:
            self._crowds[key] = Crowd([])
        return self._crowds[key]


class _Bag:
    """The values that an aggregate sums up."""

    def __init__(self, values: list[Value]) -> None:
        self._values = values

    @cached_property
    def _times(self) -> Counter[Value]:
        return Counter(self._values)

    @cached_property
    def _total(self) -> Number:
        total: Number = sum(self._values)
        return total

    @cached_property
    def _in_order(self) -> list[Value]:
        return sorted(self._times)

    def summed_up(self, summary: str, less: list[Value], more: list[Value]) -> Value:
        if summary == "count":
            return len(self._values) - len(less) + len(more)
        if summary == "total":
            return self._total - sum(less) + sum(more)
        lost = {value for value in less if self._times[value] == less.count(value)}.difference(more)
        if summary == "different":
            return len(self._times) - len(lost) + len({value for value in more if value not in self._times})
        best_first = reversed(self._in_order) if summary == "largest" else self._in_order
        kept = next(([value] for value in best_first if value not in lost), [])
        return (max if summary == "largest" else min)(kept + more, default=0)


class Recount:
    """Its `formulas` read frames that hold a Shifted where the evaluator's hold a list of placements."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally
        self.formulas = Formulas(tally.case.data, tally.case.ranks, self._aggregate)
        self.everything: Frame = {HELD: Shifted(Crowd(tally.placements))}

    def _aggregate(self, aggregate: Aggregate) -> Formula:
        if isinstance(aggregate, OverGroups):
            return self._over_groups(aggregate)
        assert isinstance(aggregate, OverPlacements)
        own, picked = self._values_of_one(aggregate), self.tally.picked

        def values(frame: Frame, placements: list[Placement]) -> list[Value]:
            return [value for _, one in picked(aggregate.where, {**frame, HELD: placements}) for value in own(one)]

        def after(frame: Frame) -> Value:
            crowd, gone, come = frame[HELD]
            if id(aggregate) not in crowd.known:
                crowd.known[id(aggregate)] = _Bag(values(frame, crowd.placements))
            less, more = values(frame, [gone]) if gone else [], values(frame, [come]) if come else []
            return crowd.known[id(aggregate)].summed_up(aggregate.summary, less, more)

        return after

    def _values_of_one(self, aggregate: OverPlacements) -> Callable[[Frame], Iterable[Value]]:
        if aggregate.summary in ("count", "different"):
            values = list(map(self.formulas.value, aggregate.operands))
            return lambda frame: product(*(members(value(frame)) for value in values))
        number = self.formulas.number(aggregate.operands[0])
        return lambda frame: (number(frame),)

    def _over_groups(self, aggregate: OverGroups) -> Formula:
        grouping, tally = aggregate.grouping, self.tally
        number, as_it_is = (formulas.number(aggregate.operands[0]) for formulas in (self.formulas, tally.formulas))

        def after(frame: Frame) -> Value:
            crowd, gone, come = frame[HELD]
            if id(aggregate) not in crowd.known:
                now = [as_it_is(one.frame) for one in tally.occasions(grouping, {**frame, HELD: crowd.placements})]
                crowd.known[id(aggregate)] = _Bag(now), Groups(self, grouping, frame)
            bag, groups = crowd.known[id(aggregate)]
            touched = groups.touched(gone, come)
            less = [number(one) for key, held in touched if (one := groups.frame(key, Shifted(held.crowd)))]
            more = [number(one) for key, held in touched if (one := groups.frame(key, held))]
            return bag.summed_up(aggregate.summary, less, more)

        return after
