"""Searches only among the columns that the relaxation's prices make worth trying.

Using a column against its margin costs at least that margin. So the search starts among those with small margins, and
once it has an answer, only columns whose margin is within the remaining gap can be part of a better one.
"""

from __future__ import annotations

from dataclasses import replace

from allotment.basics.values import UNLIMITED
from allotment.model.linear import common_step
from allotment.model.pyomo_model import Column
from allotment.solve.delicate import FEW_COLUMNS, is_delicate
from allotment.solve.face import face_of, margins
from allotment.solve.problem import NO_POINT, Answer, Problem, meets
from allotment.solve.reductions.relaxation import relaxation
from allotment.solve.search import Optimize, Search

NAME = "priced columns"
# The share of the columns that the first search may use.
_FIRST_SHARE = 0.25


def reduce(problem: Problem, search: Search, onward: Optimize) -> Answer:
    if not problem.objective or search.seconds_left <= 0:
        return onward(problem, search)
    if len(problem.columns) <= FEW_COLUMNS and is_delicate(problem):
        return onward(problem, search)
    relaxed, prices, _ = relaxation(problem, search)
    if relaxed.point is None:
        return NO_POINT if relaxed.proven and problem.start is None else onward(problem, search)
    if search.watch:
        search.watch(None if problem.start is None else float(problem.worth(problem.start)), relaxed.bound)
    point = {v: round(value) if problem.columns[v].whole else value for v, value in relaxed.point.items()}
    if all(abs(point[v] - value) <= 1e-7 for v, value in relaxed.point.items()):
        face = None if search.next_gains is None else face_of(problem, point, prices)
        return Answer(point, True, relaxed.bound, face)
    return _Core(problem, prices).search(search, onward)


class _Core:
    def __init__(self, problem: Problem, prices: list[float]) -> None:
        self.problem = problem
        limits = [row.high if price > 0 else row.low for row, price in zip(problem.constraints, prices, strict=True)]
        prices = [0 if abs(limit) == UNLIMITED else price for price, limit in zip(prices, limits, strict=True)]
        margin = margins(problem, problem.gains, prices)
        self.resting = {v: column.high if margin[v] > 0 else column.low for v, column in problem.columns.items()}
        # Worked out from the prices, this bound holds even if the solver got them wrong.
        amounts = [price * limit for price, limit in zip(prices, limits, strict=True) if price]
        amounts += [value * self.resting[variable] for variable, value in margin.items()]
        self.bound = sum(amounts) + 1e-12 * sum(map(abs, amounts)) + 1e-9
        self.costs = {variable: abs(margin[variable]) for variable, column in problem.columns.items() if column.whole}
        whole = all(problem.columns[variable].whole for variable in problem.objective)
        self.step = float(common_step(problem.objective.values())) if whole else 0.0

    def search(self, search: Search, onward: Optimize) -> Answer:
        problem, best = self.problem, self.problem.start
        costs = sorted(self.costs.values())
        for share in (_FIRST_SHARE, 2 * _FIRST_SHARE, 1):
            needed = UNLIMITED if best is None else self.bound - float(problem.worth(best)) - self.step
            if needed < 0:
                break
            reach = needed if share == 1 else min(needed, costs[int(share * len(costs))] + 1e-7)
            last = reach >= min(needed, costs[-1])
            if not last and best is not None and best is not problem.start:
                continue
            if reach < costs[-1]:
                search.used(NAME)
            narrow = search if last else self._with_own_bound(search)
            answer = onward(self._within(reach, best), replace(narrow, next_gains=None))
            best = problem.better(answer.point, best)
            if not answer.proven or problem.satisfied_by(best):
                bound = self.bound if answer.bound is None or not last else max(answer.bound, self.bound - reach)
                return Answer(best, problem.satisfied_by(best), min(bound, self.bound))
            claimed = None if answer.point is None else answer.bound
            if claimed is not None and not meets(problem.worth(best or {}), claimed):
                return Answer(best, True, self.bound)  # the solver overstated this answer, and `prove` will cut it off
            if last:
                break
        return NO_POINT if best is None else Answer(best, True, float(problem.worth(best)))

    def _with_own_bound(self, search: Search) -> Search:
        """The bound of a search among some of the columns says nothing of the rest."""
        watch = search.watch
        return search if watch is None else replace(search, watch=lambda seen, _: watch(seen, self.bound))

    def _within(self, reach: float, best: dict[int, int] | None) -> Problem:
        problem, resting = self.problem, self.resting
        fixed = {v: Column(resting[v], resting[v], True) for v, cost in self.costs.items() if cost > reach}
        fits = best is not None and all(best.get(v, 0) == resting[v] for v in fixed)
        return replace(problem, columns={**problem.columns, **fixed}, start=best if fits else None)
