"""Required placements first, and then each team in turn takes the best targets that are still open to it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from allotment.basics.values import Row
from allotment.data.tables import Placement
from allotment.evaluate.pairs import required
from allotment.explain.manual.queue import teams_in_turn
from allotment.explain.manual.refusals import Refusals, Team
from allotment.explain.worth import Worth
from allotment.formulas.case import Case
from allotment.model.candidates import candidates
from allotment.policy.policy import Order, Require

# Values that differ only by the rounding of floats are a tie.
_DIGITS = 9


def picked_in_turn(case: Case, orders: list[Order], seed: int) -> list[Placement]:
    """In the order in which they were made. Raises Mistakes where an order has no value."""
    teams = teams_in_turn(case, orders, seed)
    picking = _Picking(case, candidates(case, seed))
    picking.place_required(teams)
    for team in teams:
        picking.take_turn(team)
    return picking.made


class _Picking:
    def __init__(self, case: Case, allowed: Iterable[Placement]) -> None:
        self._case, self._refusals, self._worth = case, Refusals(case), Worth(case)
        self._allowed: dict[tuple[Row, Row | None], list[Row]] = {}
        for whose, placements in groupby(allowed, key=itemgetter(0, 2)):
            self._allowed.setdefault(whose, []).extend(map(itemgetter(1), placements))
        self._held: dict[tuple[Team, Row | None], list[Row]] = {}
        self.made: list[Placement] = []

    def place_required(self, teams: list[Team]) -> None:
        """Those that name their slot go before those that can take any."""
        case = self._case
        turns = {subject: turn for turn, team in enumerate(teams) for subject in team}
        sentences = [rule.sentence for rule in case.policy.rules if isinstance(rule.sentence, Require)]
        wanted = [placement for sentence in sentences for placement in required(case, sentence)]
        wanted.sort(key=lambda one: (one.slot is None, turns[one.subject], one.target.key))
        for subject, target, named in wanted:
            team, slots = teams[turns[subject]], case.slots if named is None else [named]
            if any(target in self._held.get((team, slot), ()) for slot in slots):
                continue
            self._refusals.begin(team)
            for slot in slots:
                if (
                    self._has_room(team, slot)
                    and target in self._offered(team, slot)
                    and self._take(team, target, slot)
                ):
                    break

    def take_turn(self, team: Team) -> None:
        self._refusals.begin(team)
        for slot in self._case.slots:
            while self._has_room(team, slot):
                # From the top each time, since a negative amount may have made room in a total.
                if not any(self._take(team, target, slot) for target in self._best_first(team, slot)):
                    break

    def _has_room(self, team: Team, slot: Row | None) -> bool:
        return all(len(self._held.get((team, slot), ())) < self._case.quantity[one, slot][1] for one in team)

    def _take(self, team: Team, target: Row, slot: Row | None) -> bool:
        if pick := self._refusals.take(target, slot):
            self.made += pick
            self._held.setdefault((team, slot), []).append(target)
        return bool(pick)

    def _offered(self, team: Team, slot: Row | None) -> list[Row]:
        """Those that are allowed to every member, and that the team does not hold yet."""
        targets, *others = (self._allowed.get((subject, slot), []) for subject in team)
        for allowed in map(set, others):
            targets = [target for target in targets if target in allowed]
        held = set(self._held.get((team, slot), ()))
        return [target for target in targets if target not in held] if held else targets

    def _best_first(self, team: Team, slot: Row | None) -> Iterator[Row]:
        """By the ranks of each member in turn, unranked last. Then by value, and then as the lottery drew them."""
        targets = self._offered(team, slot)
        ranks = [self._case.ranks[subject] for subject in team]
        tied: dict[tuple[float, ...], list[Row]] = {}
        for target in targets if any(ranks) else ():
            tied.setdefault(tuple([own.get(target, math.inf) for own in ranks]), []).append(target)
        for equals in [tied[rank] for rank in sorted(tied)] or [targets]:
            yield from self._by_value(team, slot, equals) if len(equals) > 1 else equals

    def _by_value(self, team: Team, slot: Row | None, targets: list[Row]) -> list[Row]:
        places = list(range(len(targets)))
        priorities = list(zip(*(self._worth.of(subject, slot, targets) for subject in team), strict=True))
        for of_members in reversed(priorities):
            sums = of_members[0] if len(team) == 1 else list(map(sum, zip(*of_members, strict=True)))
            rounded = {value: -math.inf if math.isnan(value) else round(value, _DIGITS) for value in set(sums)}
            places.sort(key=list(map(rounded.__getitem__, sums)).__getitem__, reverse=True)
        return [targets[place] for place in places]
