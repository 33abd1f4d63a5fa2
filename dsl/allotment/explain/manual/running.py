"""Counts and totals of groups that only grow, so that trying a pick never visits a whole group."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from allotment.basics.values import Value
from allotment.data.tables import Placement
from allotment.evaluate.moments import members
from allotment.evaluate.tally import HELD, Tally, summed_up
from allotment.explain.recount import Crowd, Key
from allotment.formulas.formula import Formula, Formulas, Frame
from allotment.policy.expressions import Aggregate, Grouping, OverGroups, OverPlacements


class Joined(NamedTuple):
    """Stands in a frame for the placements of a group: its crowd, and those on trial."""

    crowd: Crowd
    come: Sequence[Placement] = ()


class Growing:
    """The groups of a grouping, each with the placements that it has so far."""

    def __init__(self, running: Running, grouping: Grouping, around: Frame) -> None:
        self._tally, self._grouping, self._around = running.tally, grouping, dict(around)
        self._positions = [group.position for group in grouping.groups]
        self._conditions = [*map(running.formulas.agreement, grouping.agreements)]
        if grouping.where:
            self._conditions.append(running.formulas.condition(grouping.where))
        self._crowds: dict[Key, Crowd] = {}

    def joined_by(self, placements: Sequence[Placement]) -> Iterator[tuple[Key, Joined]]:
        for key, come in self._tally.by_group(self._grouping, list(placements)).items():
            if key not in self._crowds:
                self._crowds[key] = Crowd([])
            yield key, Joined(self._crowds[key], come)

    def add(self, placements: Sequence[Placement]) -> None:
        for _, (crowd, come) in self.joined_by(placements):
            crowd.placements += come

    def frame(self, key: Key, held: Joined) -> Frame | None:
        """None where the grouping does not pick the group."""
        if self._grouping.only_open and not (held.come or held.crowd.placements):
            return None
        frame = {**self._around, **dict(zip(self._positions, key, strict=False)), HELD: held}
        return frame if all(condition(frame) for condition in self._conditions) else None


class Running:
    """Its `formulas` read frames that hold a Joined. Each aggregate catches up with a crowd when next it is asked."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally
        self.formulas = Formulas(tally.case.data, tally.case.ranks, self._aggregate)

    def _aggregate(self, aggregate: Aggregate) -> Formula:
        if isinstance(aggregate, OverGroups):
            return self._over_groups(aggregate)
        assert isinstance(aggregate, OverPlacements)
        summary, operands = aggregate.summary, aggregate.operands
        if summary == "count" and aggregate.where is None:
            return lambda frame: len(frame[HELD].crowd.placements) + len(frame[HELD].come)
        formulas = list(map(self.formulas.value if summary == "different" else self.formulas.number, operands))

        def values(frame: Frame, placements: Sequence[Placement]) -> list[Value]:
            picked = (one for _, one in self.tally.picked(aggregate.where, {**frame, HELD: placements}))
            if summary == "different":
                return [key for one in picked for key in product(*(members(value(one)) for value in formulas))]
            return [formulas[0](one) if formulas else 1 for one in picked]

        def after(frame: Frame) -> Value:
            crowd, come = frame[HELD]
            seen, so_far = crowd.known.setdefault(id(aggregate), (0, set() if summary == "different" else []))
            if seen < len(crowd.placements):
                new = values(frame, crowd.placements[seen:])
                if summary == "different":
                    so_far.update(new)
                elif new:
                    so_far = [summed_up(summary, so_far + new)]
                crowd.known[id(aggregate)] = len(crowd.placements), so_far
            if summary == "different":
                return len(so_far) + len(set(values(frame, come)) - so_far)
            return summed_up(summary, so_far + values(frame, come))

        return after

    def _over_groups(self, aggregate: OverGroups) -> Formula:
        grouping, tally = aggregate.grouping, self.tally
        number, when_empty = (formulas.number(aggregate.operands[0]) for formulas in (self.formulas, tally.formulas))

        def shifted(groups: Growing, total: Value, placements: Sequence[Placement]) -> Value:
            for key, held in groups.joined_by(placements):
                before, later = groups.frame(key, Joined(held.crowd)), groups.frame(key, held)
                total += (number(later) if later else 0) - (number(before) if before else 0)
            return total

        def after(frame: Frame) -> Value:
            crowd, come = frame[HELD]
            if aggregate.summary not in ("count", "total"):
                return tally.formulas.value(aggregate)({**frame, HELD: [*crowd.placements, *come]})
            if id(aggregate) not in crowd.known:
                start = sum(when_empty(one.frame) for one in tally.occasions(grouping, {**frame, HELD: []}))
                crowd.known[id(aggregate)] = 0, start, Growing(self, grouping, frame)
            seen, total, groups = crowd.known[id(aggregate)]
            if new := crowd.placements[seen:]:
                total = shifted(groups, total, new)
                groups.add(new)
                crowd.known[id(aggregate)] = len(crowd.placements), total, groups
            return shifted(groups, total, come)

        return after
