"""Chooses GLPK's simplex method, branching and cuts from the shape of a problem."""

from __future__ import annotations

from allotment.solve.child.task import Tactics
from allotment.solve.delicate import spread
from allotment.solve.problem import Problem

TACTICS = "tactics by structure"
# Cuts are dense and made anew at every node, which pays only while the problem is small.
_MOST_ROWS_FOR_CUTS = 1000
# Cuts are worked out in floating point, and from rows wider than this they can cut off true answers.
_WIDEST_ROW_FOR_CUTS = 10_000


def tactics_for(problem: Problem) -> Tactics:
    sizes = problem.row_sizes
    widest = max(map(spread, sizes), default=1)
    knapsacks = any(len(row) > 2 for row in sizes)
    return Tactics(
        # The dual method stalls when most columns gain the same, and is several times as fast when they do not.
        dual=len(set(problem.gains.values())) > 2 and len(problem.columns) < 4 * len(problem.constraints),
        cuts=knapsacks and len(problem.constraints) <= _MOST_ROWS_FOR_CUTS and widest <= _WIDEST_ROW_FOR_CUTS,
        in_order=not problem.objective,
        dive=True,
    )
