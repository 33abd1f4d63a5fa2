"""The counting argument: some rows need more placements than the rows that they all run into can give.

It finds a plain shortage at once in data on which the simplex method would take minutes to fail.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from allotment.basics.values import UNLIMITED
from allotment.model.linear import Constraint
from allotment.policy.policy import ASSIGN

COUNTING = "counting"
# It is only a short cut, so it gives up after looking at each placement this many times.
_MOST_LOOKS = 30


@dataclass(frozen=True)
class Shortage:
    """The lower limits of `needs` cannot all be met within the upper limits of `limits`."""

    needs: list[Constraint]
    limits: list[Constraint]


def shortage(constraints: Iterable[Constraint], placements: int) -> Shortage | None:
    """Holds `assign` against each rule in turn, both ways round. `placements` is the number of candidates."""
    counts: dict[str, list[Constraint]] = {ASSIGN: []}
    for row in constraints:
        if not row.terms:
            return Shortage([row], [])
        if not row.stage and set(row.terms.values()) == {1} and max(row.terms) < placements:
            counts.setdefault(row.origin.clause, []).append(row)
    own = counts.pop(ASSIGN)
    for needs, limits in ((own, []), *(sides for rows in counts.values() for sides in ((own, rows), (rows, own)))):
        wanting = [row for row in needs if row.low > 0]
        disjoint = sum(len(row.terms) for row in wanting) == len({v for row in wanting for v in row.terms})
        if wanting and disjoint and (found := _Matching(wanting, limits).shortage()):
            return found
    return None


class _Matching:
    """Meets one need after another, moving earlier ones aside. The first that cannot be met shows the shortage."""

    def __init__(self, needs: list[Constraint], limits: list[Constraint]) -> None:
        self.needs, self.limits = needs, [row for row in limits if row.high < UNLIMITED]
        self.limit_of = {variable: index for index, row in enumerate(self.limits) for variable in row.terms}
        self.room = [row.high for row in self.limits]
        self.holders: list[dict[int, int]] = [{} for _ in self.limits]
        self.made: set[int] = set()
        self.looks = _MOST_LOOKS * sum(len(row.terms) for row in needs)

    def shortage(self) -> Shortage | None:
        for need, row in enumerate(self.needs):
            for _ in range(min(int(row.low), len(row.terms) + 1)):
                if (found := self._one_more(need)) or self.looks < 0:
                    return found
        return None

    def _one_more(self, start: int) -> Shortage | None:
        # For each need that was reached: the placement that it gives up, and the one that takes that room.
        came: dict[int, tuple[int, int, int] | None] = {start: None}
        full: dict[int, int] = {}
        reached = [start]
        for need in reached:
            self.looks -= len(self.needs[need].terms)
            fresh = []
            for variable in self.needs[need].terms:
                limit = self.limit_of.get(variable)
                if variable in self.made or limit in full:
                    continue
                if limit is None or self.room[limit] >= 1:
                    self._shift(variable, need, came)
                    return None
                full[limit] = variable
                fresh.append(limit)
            for limit in fresh:
                self.looks -= len(self.holders[limit]) // 8
                for held, holder in self.holders[limit].items():
                    if holder not in came:
                        came[holder] = (held, full[limit], need)
                        reached.append(holder)
        return Shortage([self.needs[need] for need in reached], [self.limits[limit] for limit in full])

    def _shift(self, variable: int, need: int, came: dict[int, tuple[int, int, int] | None]) -> None:
        while True:
            self.made.add(variable)
            if (limit := self.limit_of.get(variable)) is not None:
                self.room[limit] -= 1
                self.holders[limit][variable] = need
            if (step := came[need]) is None:
                return
            given_up, variable, need = step
            self.made.remove(given_up)
            self.room[self.limit_of[given_up]] += 1
            del self.holders[self.limit_of[given_up]][given_up]
