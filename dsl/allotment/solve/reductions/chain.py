"""The reductions, in the order in which they are tried."""

from __future__ import annotations

from allotment.solve.problem import Answer, Problem
from allotment.solve.search import Search


def optimize(problem: Problem, search: Search) -> Answer:
    return search.run(problem)
