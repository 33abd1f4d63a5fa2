"""Who moved between two assignments, and who gained or lost by it. Subjects, targets and slots are matched by key."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, TypeAlias

from allotment.basics.values import Row, Value
from allotment.data.tables import Placement
from allotment.explain.differences import comparable
from allotment.explain.merits import lead
from allotment.explain.worth import Worth
from allotment.formulas.case import Case

Effect: TypeAlias = Literal["gained", "lost", "level", "mixed", "unclear"]
_BY_LEAD: dict[int, Effect] = {1: "gained", -1: "lost", 0: "level"}


class Side:
    """One assignment. `held` gives each subject's placements by its key."""

    def __init__(self, case: Case, placements: list[Placement]) -> None:
        self.case = case
        self.held: dict[str, list[Placement]] = {subject.key: [] for subject in case.subjects}
        for placement in placements:
            self.held[placement.subject.key].append(placement)


@dataclass(frozen=True)
class Movement:
    """`effect` is None for a change of slot alone. `to_alike` says that the targets differ only in their keys."""

    subject: str
    before: list[Placement]
    after: list[Placement]
    effect: Effect | None
    to_alike: bool = False


@dataclass(frozen=True)
class Movements:
    """Each subject that both runs have is one of `same`, `moved` and `slot_only`."""

    same: int
    moved: list[Movement]
    slot_only: list[Movement]
    judged_by: Literal["rank", "value"]


def movements(first: Side, second: Side) -> Movements:
    ranking = [side.case for side in (second, first) if side.case.policy.ranking]
    yardsticks = list(map(_Yardstick, ranking or [second.case, first.case]))
    have_slots = first.case.policy.assign.slots and second.case.policy.assign.slots
    same, moved, slot_only = 0, [], []
    for key, before in first.held.items():
        if (after := second.held.get(key)) is None:
            continue
        if _targets(before).keys() != _targets(after).keys():
            effects = (yardstick.effect(key, before, after) for yardstick in yardsticks)
            effect = next(filter(None, effects), None) or _by_number(before, after) or "unclear"
            moved.append(Movement(key, before, after, effect, _to_alike(first.case, before, second.case, after)))
        elif have_slots and _timetable(before) != _timetable(after):
            slot_only.append(Movement(key, before, after, None))
        else:
            same += 1
    return Movements(same, moved, slot_only, "rank" if ranking else "value")


def _targets(held: list[Placement]) -> dict[str, Row]:
    return {placement.target.key: placement.target for placement in held}


def _timetable(held: list[Placement]) -> set[tuple[str, str | None]]:
    return {(target.key, slot.key if slot else None) for _, target, slot in held}


def _by_number(before: list[Placement], after: list[Placement]) -> Effect | None:
    return None if len(before) == len(after) else "gained" if len(after) > len(before) else "lost"


def _to_alike(first: Case, before: list[Placement], second: Case, after: list[Placement]) -> bool:
    """Targets with no column but their key are not alike, since nothing is known of them."""
    old, new = _targets(before), _targets(after)
    left = Counter(_likeness(first, old[key]) for key in old.keys() - new.keys())
    return all(left) and left == Counter(_likeness(second, new[key]) for key in new.keys() - old.keys())


def _likeness(case: Case, target: Row) -> frozenset[tuple[str, Value]]:
    columns = case.policy.assign.targets.columns
    return frozenset((name, comparable(target.cells[name])) for name, column in columns.items() if not column.key)


class _Yardstick:
    """Holds both sides of a move against one run's ranks or goals, so that a change in those is no gain."""

    def __init__(self, case: Case) -> None:
        self._case, self._worth = case, None if case.policy.ranking else Worth(case)
        self._subjects = {row.key: row for row in case.subjects}
        self._targets = {row.key: row for row in case.targets}
        self._slots = {row.key: row for row in case.slots if row}

    def effect(self, key: str, before: list[Placement], after: list[Placement]) -> Effect | None:
        """None if this run cannot tell."""
        if any(placement.target.key not in self._targets for placement in before + after):
            return None
        subject = self._subjects[key]
        if self._worth is None:
            return self._by_rank(subject, before, after)
        # Where the goals are costs, having no place would otherwise be the best of all.
        return _by_number(before, after) or self._by_value(self._worth, subject, before, after)

    def _by_rank(self, subject: Row, before: list[Placement], after: list[Placement]) -> Effect:
        """Best against best, second against second, and so on. Unranked comes after every rank, and no place last."""
        ranks, unranked = self._case.ranks[subject], self._case.last_rank + 1
        old, new = (
            sorted(ranks.get(self._targets[placement.target.key], unranked) for placement in held)
            for held in (before, after)
        )
        leads = {1 if a > b else -1 for a, b in zip_longest(old, new, fillvalue=unranked + 1) if a != b}
        return "mixed" if len(leads) == 2 else _BY_LEAD[sum(leads)]

    def _by_value(self, worth: Worth, subject: Row, before: list[Placement], after: list[Placement]) -> Effect | None:
        totals = []
        for held in (after, before):
            values = []
            for _, target, slot in held:
                own_slot = self._slots.get(slot.key) if slot else None
                if self._slots and own_slot is None:
                    return None
                values.append([column[0] for column in worth.of(subject, own_slot, [self._targets[target.key]])])
            totals.append([sum(priority) for priority in zip(*values, strict=True)])
        if not totals[0] or not all(map(math.isfinite, totals[0] + totals[1])):
            return None
        return _BY_LEAD[lead(*totals)]
