"""Branch and bound on GLPK's exact simplex, for problems whose numbers are too far apart for floating point.

GLPK's own search may call such a problem infeasible, or overlook its small terms. Here nothing is pruned except on
the word of rational arithmetic. It is far slower, so it starts from the best answer that the usual search found.
"""

from __future__ import annotations

import math

import swiglpk as glp

from allotment.solve.child.glpk_problem import GlpkProblem
from allotment.solve.child.task import Report, Send

Limits = dict[int, tuple[float, float]]


def search_exactly(problem: GlpkProblem, hint: dict[int, float] | None, send: Send) -> Report:
    matrix = problem.matrix
    whole = [column for column, whole in enumerate(matrix.whole) if whole]
    waiting: list[Limits] = [{}]
    if hint is not None:
        waiting.append({column: (round(hint.get(column, 0)),) * 2 for column in whole})
    applied: Limits = {}
    best: dict[int, float] | None = None
    best_worth = -math.inf
    while waiting:
        limits = waiting.pop()
        for column in applied.keys() - limits.keys():
            problem.free(column)
        for column, (low, high) in limits.items():
            problem.limit(column, low, high)
        applied = limits
        status = problem.relax_exactly()
        if status not in ("optimal", "infeasible"):
            return Report("stopped", best)
        if status == "infeasible" or (worth := glp.glp_get_obj_val(problem.handle)) <= best_worth:
            continue
        values = problem.values()
        apart = {column: abs(value - round(value)) for column, value in values.items() if matrix.whole[column]}
        if not any(apart.values()):
            best, best_worth = values, worth
            send(Report("searching", best))
            continue
        column = max(apart, key=apart.__getitem__)
        value = values[column]
        low, high = limits.get(column) or (matrix.column_low[column], matrix.column_high[column])
        sides = [(low, math.floor(value)), (math.ceil(value), high)]
        waiting += [{**limits, column: side} for side in (sides if value % 1 > 0.5 else sides[::-1])]
    return Report("infeasible") if best is None else Report("optimal", best, best_worth)
