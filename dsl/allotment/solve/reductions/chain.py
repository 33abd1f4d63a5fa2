"""The reductions, in the order in which they are tried. Each hands its new problems to those after it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from allotment.solve.problem import NOTHING_FOUND, Answer, Problem
from allotment.solve.reductions import merge, pricing, relax_and_repair, thresholds, tighten
from allotment.solve.search import Optimize, Search

Reduction = Callable[[Problem, Search, Optimize], Answer]

CHAIN: list[tuple[str, Reduction]] = [
    (thresholds.NAME, thresholds.reduce),
    (tighten.NAME, tighten.reduce),
    (relax_and_repair.NAME, relax_and_repair.reduce),
    (tighten.NAME, tighten.reduce),
    (merge.SUBJECTS, merge.subjects),
    (tighten.NAME, tighten.reduce),
    (merge.TARGETS, merge.targets),
    (tighten.NAME, tighten.reduce),
    (pricing.NAME, pricing.reduce),
    (tighten.NAME, tighten.reduce),
]


def optimize(problem: Problem, search: Search, position: int = 0) -> Answer:
    if problem.start is not None and (not problem.objective or problem.satisfied_by(problem.start)):
        return Answer(problem.start, True, None if problem.objective else 0)
    if problem.columns and search.seconds_left <= 0:
        return NOTHING_FOUND
    if position == len(CHAIN):
        return search.run(problem)
    name, reduce = CHAIN[position]
    onward = partial(optimize, position=position + 1)
    return reduce(problem, search, onward) if search.may_use(name) else onward(problem, search)
