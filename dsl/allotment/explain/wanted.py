"""The targets that would be better for a subject, each with the moves that would give it."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from allotment.basics.values import UNLIMITED, Row
from allotment.data.tables import Placement
from allotment.evaluate.pairs import barring_rules
from allotment.explain.obstacles import Move
from allotment.explain.worth import Worth
from allotment.formulas.alike import sieve
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SLOT
from allotment.policy.policy import Allow
from allotment.solve.outcome import tolerance

MOST_VALUED = 3


class Wanted(NamedTuple):
    """`is_allowed` when it is known that no rule bars any of the moves."""

    target: Row
    moves: list[Move]
    is_allowed: bool = False


def by_rank(case: Case, subject: Row, held: list[Placement]) -> list[Wanted]:
    """Each choice that it could have beside its places, or in place of a worse one. All of them, if it has none."""
    ranks = case.ranks[subject]
    ways: list[tuple[float, Row | None, Placement | None]] = []
    for slot in case.slots:
        here = [placement for placement in held if placement.slot is slot] if slot else held
        if len(here) < case.quantity[subject, slot][1]:
            ways.append((UNLIMITED, slot, None))
        ways += [(ranks.get(placement.target, UNLIMITED), slot, placement) for placement in here]
    worst = max(ways, key=lambda way: way[0])[0] if held else UNLIMITED
    if worst == 1:
        return []
    own = [placement.target for placement in held]
    better = [target for target, rank in ranks.items() if rank < worst and target not in own]
    return [
        Wanted(t, [Move(Placement(subject, t, slot), leaves) for rank, slot, leaves in ways if ranks[t] < rank])
        for t in sorted(better, key=ranks.__getitem__)
    ]


class ByWorth:
    """The few best-valued targets that the rules allow. If none, and `with_barred`, the barred one next above."""

    def __init__(self, case: Case, with_barred: bool) -> None:
        self._case, self._worth, self._with_barred = case, Worth(case), with_barred
        bars = [rule.sentence for rule in case.policy.rules if isinstance(rule.sentence, Allow)]
        self._shortlists = [case.narrowing.where(bar.condition, True) for bar in bars if not bar.forbids]
        self._reads_slot = any(SLOT in bar.condition.reads for bar in bars)
        self._sieves = [
            (case.narrowing.where(bar.condition, bar.forbids), sieve(case.formulas, bar.condition, not bar.forbids))
            for bar in bars
        ]

    def __call__(self, subject: Row, held: list[Placement]) -> list[Wanted]:
        lists = [few for shortlist in self._shortlists if (few := shortlist(subject)) is not None]
        fewest = min(lists, key=len, default=None)
        targets = self._case.targets.copy() if fewest is None else sorted(fewest, key=lambda row: row.index)
        for placement in held:
            with suppress(ValueError):
                targets.remove(placement.target)
        allowed = {slot: self._allowed(subject, slot, targets) for slot in self._case.slots}
        best = self._better(subject, held, allowed, MOST_VALUED, best_first=True)
        if best or (held and not self._with_barred):
            return [Wanted(target, moves, True) for target, moves in best]
        passing = {slot: set(some) for slot, some in allowed.items()}
        barred = {slot: [target for target in targets if target not in passing[slot]] for slot in allowed}
        return [Wanted(*found) for found in self._better(subject, held, barred, 1, best_first=False)]

    def _allowed(self, subject: Row, slot: Row | None, targets: list[Row]) -> list[Row]:
        if not self._reads_slot:
            with suppress(NoValue):
                kept = targets
                for suspects, passing in self._sieves:
                    if (few := suspects(subject)) is None or few:
                        kept = passing(subject, kept)
                return kept
        return [target for target in targets if not barring_rules(self._case, Placement(subject, target, slot))]

    def _better(
        self, subject: Row, held: list[Placement], among: dict[Row | None, list[Row]], most: int, best_first: bool
    ) -> list[tuple[Row, list[Move]]]:
        ways: list[tuple[Row | None, Placement | None, list[list[float]], list[int]]] = []
        for slot, targets in among.items():
            here = [placement for placement in held if placement.slot is slot]
            columns = self._worth.of(subject, slot, targets + [placement.target for placement in here])
            for index, placement in enumerate(here, len(targets)):
                ways.append((slot, placement, columns, _above(columns, [c[index] for c in columns], len(targets))))
            if len(here) < self._case.quantity[subject, slot][1]:
                gains = _above(columns, [0.0] * len(columns), len(targets)) if here else list(range(len(targets)))
                ways.append((slot, None, columns, gains))
        ranked = []
        for slot, leaves, columns, better in ways:
            for column in reversed(columns):
                better.sort(key=column.__getitem__, reverse=best_first)
            ranked += [([c[index] for c in columns], among[slot][index], slot, leaves) for index in better[:most]]
        if len(ways) > 1:
            ranked.sort(key=lambda found: found[0], reverse=best_first)
        return [
            (
                target,
                [
                    Move(Placement(subject, target, slot), leaves)
                    for slot, leaves, _, better in ways
                    if len(ways) == 1 or any(among[slot][index] is target for index in better)
                ],
            )
            for target in list(dict.fromkeys(found[1] for found in ranked))[:most]
        ]


def _above(columns: list[list[float]], own: list[float], count: int) -> list[int]:
    """Those of the first `count` that beat `own` at the first priority where they differ."""
    better: list[int] = []
    level: range | list[int] = range(count)
    for column, value in zip(columns, own, strict=True):
        low, high = value - tolerance(value), value + tolerance(value)
        better += [index for index in level if column[index] > high]
        if column is not columns[-1]:
            level = [index for index in level if low <= column[index] <= high]
    return better
