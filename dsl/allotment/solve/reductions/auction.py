"""A starting basis for problems in which each subject picks one target and each target has a limit.

Everyone takes what gains most after its price. Those who are indifferent move out of overfull targets, and then the
prices of the targets that are still overfull rise. The simplex method takes quadratic time to get there; from this
basis it has only to confirm it.
"""

from __future__ import annotations

from allotment.basics.values import UNLIMITED, Value
from allotment.model.linear import common_step
from allotment.model.pyomo_model import BINARY
from allotment.solve.child.task import Basis
from allotment.solve.problem import Point, Problem
from allotment.solve.search import Search

# Each rise is at least 1, so gains are rounded to this many levels. The simplex method mends what that loses.
_MOST_LEVELS = 40
# Stands for no target, and for any target without a limit.
_FREE = -1


def auction(problem: Problem, search: Search) -> tuple[Point, Basis] | None:
    rows, placements = problem.constraints, search.program.circuit.placements
    if any(column is not BINARY for column in problem.columns.values()):
        return None
    picks: list[int] = []
    picked: set[int] = set()
    limit_of: dict[int, int] = {}
    for index, row in enumerate(rows):
        if set(row.terms.values()) != {1} or not 0 <= row.high < UNLIMITED:
            return None
        first, last = next(iter(row.terms)), next(reversed(row.terms))
        own = (
            min(first, last) >= 0 and max(first, last) < len(placements) and placements[first][0] is placements[last][0]
        )
        if row.high == 1 and own and picked.isdisjoint(row.terms):
            picks.append(index)
            picked.update(row.terms)
        elif row.low <= 0 and limit_of.keys().isdisjoint(row.terms):
            limit_of.update(dict.fromkeys(row.terms, index))
        else:
            return None
    gains = set(problem.objective.values())
    unit = max(common_step(gains), (max(0, *gains) - min(0, *gains)) / _MOST_LEVELS)
    level = {gain: round(gain / unit) for gain in (0, *gains)}
    gain = problem.objective.get
    choices: list[tuple[int | None, list[int], bool]] = [
        (index, list(rows[index].terms), rows[index].low <= 0) for index in picks
    ]
    choices += [(None, [variable], True) for variable in problem.columns if variable not in picked]
    options = [
        [(limit_of.get(v, _FREE), level[gain(v, 0)], v) for v in variables] + [(_FREE, 0, None)] * optional
        for _, variables, optional in choices
    ]
    market = _Market(options, {index: int(rows[index].high) for index in dict.fromkeys(limit_of.values())})
    if not market.clears(search):
        return None
    return {v: 1 for _, _, v in market.held if v is not None}, market.basis([row for row, _, _ in choices])


Option = tuple[int, int, Value]


class _Market:
    """An option is a limit's row, a gain and a variable. `tied` holds each bidder's best options at today's prices."""

    def __init__(self, options: list[list[Option]], room: dict[int, int]) -> None:
        self.options = options
        self.room: dict[int, Value] = {**room, _FREE: UNLIMITED}
        self.price = dict.fromkeys(self.room, 0)
        self.tied = [self._best(bidder) for bidder in range(len(options))]
        self.held = [best[0] for best in self.tied]
        for target, _, _ in self.held:
            self.room[target] -= 1

    def _best(self, bidder: int) -> list[Option]:
        price, options = self.price, self.options[bidder]
        nets = [gain - price[target] for target, gain, _ in options]
        top = max(nets)
        return (
            [options[nets.index(top)]]
            if nets.count(top) == 1
            else [o for o, n in zip(options, nets, strict=True) if n == top]
        )

    def clears(self, search: Search) -> bool:
        # If prices go on rising long after every gain is used up, there are too few places.
        for _ in range(20 * _MOST_LEVELS):
            torn = [bidder for bidder, best in enumerate(self.tied) if len(best) > 1]
            while self._make_way(torn):
                pass
            crowded = self._crowded(torn)
            if not crowded or search.seconds_left <= 0:
                return not crowded
            for target in crowded:
                self.price[target] += 1
            for bidder, best in enumerate(self.tied):
                if best[0][0] in crowded or (len(best) > 1 and any(option[0] in crowded for option in best)):
                    self.tied[bidder] = self._best(bidder)
        return False

    def _moves(self, torn: list[int]) -> dict[int, list[int]]:
        movers: dict[int, list[int]] = {target: [] for target in self.room}
        for bidder in torn:
            movers[self.held[bidder][0]].append(bidder)
        return movers

    def _make_way(self, torn: list[int]) -> bool:
        """Passes the excess along the shortest chains of indifferent bidders towards targets with room."""
        room, held, tied, movers = self.room, self.held, self.tied, self._moves(torn)
        feeders: dict[int, list[int]] = {target: [] for target in room}
        for bidder in torn:
            for option in tied[bidder]:
                feeders[option[0]].append(held[bidder][0])
        nearest_first = [target for target, left in room.items() if left > 0]
        distance = dict.fromkeys(nearest_first, 0)
        for target in nearest_first:
            for feeder in feeders[target]:
                if feeder not in distance:
                    distance[feeder] = distance[target] + 1
                    nearest_first.append(feeder)
        moved = False
        for target in reversed(nearest_first):
            for bidder in movers[target] if distance[target] else ():
                if room[target] >= 0:
                    break
                ways = [option for option in tied[bidder] if distance.get(option[0]) == distance[target] - 1]
                if ways:
                    held[bidder] = max(ways, key=lambda option: room[option[0]])
                    room[held[bidder][0]] -= 1
                    room[target] += 1
                    moved = True
        return moved

    def _crowded(self, torn: list[int]) -> set[int]:
        """The overfull targets, and those to which they could pass their excess, which are all full."""
        found, movers = [target for target, left in self.room.items() if left < 0], self._moves(torn)
        crowded = set(found)
        for target in found:
            for other in (option[0] for bidder in movers[target] for option in self.tied[bidder]):
                if other not in crowded:
                    crowded.add(other)
                    found.append(other)
        return crowded

    def basis(self, row_of: list[Value]) -> Basis:
        """A forest of best options that ties every priced target to a free one, so that the basis has these prices."""
        bidders: dict[int, list[tuple[int, Option]]] = {target: [] for target in self.room}
        for bidder, best in enumerate(self.tied):
            for option in best:
                bidders[option[0]].append((bidder, option))
        columns: list[int] = []
        rows: dict[int, bool] = {}
        reached = {target for target, price in self.price.items() if not price}
        seen: set[int] = set()

        for roots in ([target for target in self.room if target in reached], *([target] for target in self.room)):
            reached.update(roots)
            for target in roots:
                for bidder, (_, _, variable) in bidders[target]:
                    if bidder in seen:
                        continue
                    seen.add(bidder)
                    if row_of[bidder] is not None and variable is not None:
                        columns.append(variable)
                        rows[row_of[bidder]] = True
                    for other, _, onward in self.tied[bidder]:
                        if other not in reached and onward is not None:
                            reached.add(other)
                            roots.append(other)
                            columns.append(onward)
                            rows[other] = True
                bidders[target] = []
        return Basis(columns, rows)
