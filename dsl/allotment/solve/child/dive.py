"""Looks for a good whole answer before the search, which GLPK is slow to find by itself and needs in order to prune."""

from __future__ import annotations

import math

import swiglpk as glp

from allotment.solve.child.glpk_problem import GlpkProblem

# Effort is counted in steps and never in seconds, so that a proof ends in the same answer on any machine.
_MOST_ROUNDS = 400
_MOST_SIMPLEX_STEPS = 2000


def dive(problem: GlpkProblem, to_beat: float) -> dict[int, float] | None:
    """Rounds up the column that is nearest to its next whole number and solves again, until none is left."""
    matrix, values = problem.matrix, problem.values()
    limits: dict[int, tuple[float, float]] = {}
    try:
        for _ in range(_MOST_ROUNDS):
            if not (fractional := problem.fractional(values)):
                return values
            column = max(fractional, key=lambda column: values[column] % 1)
            low, high = limits.get(column) or (matrix.column_low[column], matrix.column_high[column])
            for narrowed in ((math.ceil(values[column]), high), (low, math.floor(values[column]))):
                limits[column] = narrowed
                problem.limit(column, *narrowed)
                status = problem.relax(dual=True, most_steps=_MOST_SIMPLEX_STEPS)
                if status == "optimal" and glp.glp_get_obj_val(problem.handle) > to_beat:
                    break
            else:
                return None
            values = problem.values()
        return None
    finally:
        for column in limits:
            problem.free(column)
