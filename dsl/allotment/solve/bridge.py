"""Reads a linear Pyomo model into the arrays that a solver's process takes. Pyomo itself knows only `glpsol`."""

from __future__ import annotations

import math
import threading
import time
from array import array
from typing import Any, NamedTuple

from allotment.model.linear import Terms
from allotment.model.pyomo_model import Column, PlainRow, plain_model
from allotment.solve.child.task import Matrix, Task

# Pyomo does not promise to be safe in threads.
_PYOMO = threading.Lock()


class Draft(NamedTuple):
    """What a Pyomo model is made from, in a form that can be sent to another process."""

    columns: dict[int, Column]
    rows: list[PlainRow]
    gains: Terms
    divided: bool


def built(task: Task) -> Task:
    """With its draft made into a Pyomo model, and that into its matrix."""
    if task.draft is None:
        return task
    started = time.monotonic()
    with _PYOMO:
        matrix = matrix_of(plain_model(*task.draft))
    return task._replace(matrix=matrix, draft=None, seconds=task.seconds - (time.monotonic() - started))


def matrix_of(model: Any) -> Matrix:
    """Columns and rows keep the model's own order. The objective's constant is left out."""
    from pyomo.core import Binary, Constraint, Objective, Var, maximize

    variables = [variable for component in model.component_objects(Var) for variable in component.values()]
    column = {identity: index for index, identity in enumerate(map(id, variables))}
    size = len(variables)
    gains, lows, highs = (array("d", [value]) * size for value in (0, 0, 1))
    matrix = Matrix(gains, lows, highs, array("b", [1]) * size, *(array(code) for code in "ddiid"))  # type: ignore[arg-type]
    for index, variable in enumerate(variables):
        if variable.domain is not Binary:
            low, high = variable.bounds
            lows[index], highs[index] = -math.inf if low is None else low, math.inf if high is None else high
            matrix.whole[index] = variable.is_integer()
    matrix.starts.append(0)
    for constraint in model.component_data_objects(Constraint, active=True):
        low, body, high = constraint.to_bounded_expression()
        columns, entries, constant = _terms(body, column)
        matrix.row_low.append(-math.inf if low is None else low - constant)
        matrix.row_high.append(math.inf if high is None else high - constant)
        matrix.columns.extend(columns)
        matrix.entries.extend(entries)
        matrix.starts.append(len(matrix.columns))
    (objective,) = model.component_data_objects(Objective, active=True)
    for index, gain in zip(*_terms(objective.expr, column)[:2], strict=True):
        gains[index] = gain if objective.sense == maximize else -gain
    return matrix


def _terms(expression: Any, column: dict[int, int]) -> tuple[list[int], list[float], float]:
    """A column stands once in a row, or GLPK aborts. A flat sum is read as it is, which is far quicker."""
    if type(expression).__name__ == "LinearExpression":
        parts = expression.args
        columns: list[Any] = list(map(column.get, map(id, parts)))
        entries = [1.0] * len(parts)
        for index, part in enumerate(parts) if None in columns else ():
            if columns[index] is None and type(part).__name__ == "MonomialTermExpression":
                entries[index], variable = part.args
                columns[index] = column[id(variable)]
        if None not in (distinct := set(columns)) and len(distinct) == len(columns):
            return columns, entries, 0
    from pyomo.repn.standard_repn import generate_standard_repn

    row = generate_standard_repn(expression, quadratic=False)
    return [column[id(variable)] for variable in row.linear_vars], list(row.linear_coefs), row.constant
