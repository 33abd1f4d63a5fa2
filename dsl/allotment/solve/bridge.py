"""Reads a linear Pyomo model into the arrays that a solver's process takes. Pyomo itself knows only `glpsol`."""

from __future__ import annotations

import math
from array import array
from typing import Any

from allotment.solve.child.task import Matrix


def matrix_of(model: Any) -> Matrix:
    """Columns and rows keep the model's own order. The objective's constant is left out."""
    from pyomo.core import Constraint, Objective, Var, maximize
    from pyomo.repn.standard_repn import generate_standard_repn

    variables = list(model.component_data_objects(Var))
    column = {id(variable): index for index, variable in enumerate(variables)}
    matrix = Matrix(*(array(code) for code in "dddbddiid"))  # type: ignore[arg-type]
    for variable in variables:
        low, high = variable.bounds
        matrix.column_low.append(-math.inf if low is None else low)
        matrix.column_high.append(math.inf if high is None else high)
        matrix.whole.append(variable.is_integer())
    matrix.starts.append(0)
    for constraint in model.component_data_objects(Constraint, active=True):
        low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
        row = generate_standard_repn(body, quadratic=False)
        matrix.row_low.append(-math.inf if low is None else low - row.constant)
        matrix.row_high.append(math.inf if high is None else high - row.constant)
        matrix.columns.extend([column[id(variable)] for variable in row.linear_vars])
        matrix.entries.extend(row.linear_coefs)
        matrix.starts.append(len(matrix.columns))
    (objective,) = model.component_data_objects(Objective, active=True)
    score = generate_standard_repn(objective.expr, quadratic=False)
    matrix.gains.extend([0.0] * len(variables))
    for variable, gain in zip(score.linear_vars, score.linear_coefs, strict=True):
        matrix.gains[column[id(variable)]] = gain if objective.sense == maximize else -gain
    return matrix
