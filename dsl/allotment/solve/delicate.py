"""Problems whose numbers are too far apart for floating point, such as 0.001 beside 1,000,000 in one row."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from allotment.basics.values import UNLIMITED, Fraction, Value
from allotment.model.linear import Constraint, Origin, common_step
from allotment.model.pyomo_model import Column
from allotment.solve.problem import Problem

# The widest ratio of the largest number to the smallest that the usual search is trusted with.
_IN_A_ROW, _IN_THE_OBJECTIVE = 10**6, 10**7
# A problem this small takes the exact search no time, so it is used on any suspicion.
FEW_COLUMNS, _IN_A_SMALL_PROBLEM = 60, 10**4
_EXACT_AS_FLOAT = 2**52


def spread(numbers: Iterable[Value]) -> Value:
    sizes = set(map(abs, set(numbers)))
    return max(sizes) / min(sizes) if sizes else 1


def is_delicate(problem: Problem) -> bool:
    in_rows = max(map(spread, problem.row_sizes), default=1)
    if len(problem.columns) <= FEW_COLUMNS:
        numbers = [size for sizes in problem.row_sizes for size in sizes]
        return bool(max(spread(numbers), spread(problem.gains.values())) > _IN_A_SMALL_PROBLEM)
    return bool(in_rows > _IN_A_ROW or spread(problem.gains.values()) > _IN_THE_OBJECTIVE)


def in_whole_numbers(problem: Problem) -> Problem:
    """GLPK's exact simplex takes a whole number as it is, but replaces any other with a simple fraction near it."""
    columns = dict(problem.columns)
    rows = list(problem.constraints)
    for variable, (low, high, whole) in problem.columns.items():
        if low.denominator > 1 or high.denominator > 1:
            columns[variable] = Column(math.floor(low), math.ceil(high), whole)
            rows.append(Constraint({variable: 1}, low, high, Origin("bounds")))
    return replace(problem, columns=columns, constraints=[_whole(row, columns) for row in rows])


def _whole(row: Constraint, columns: dict[int, Column]) -> Constraint:
    limits = [limit for limit in (row.low, row.high) if abs(limit) < UNLIMITED]
    step = common_step((*row.terms.values(), *limits)) or 1
    sizes = {variable: max(1, *map(abs, columns[variable][:2])) for variable in row.terms}
    reach, ease = sum(abs(c) * sizes[v] for v, c in row.terms.items()), 0
    if reach > step * _EXACT_AS_FLOAT:
        # The numbers have to be rounded, so the row is eased by more than the rounding can take away.
        step, ease = Fraction(reach, _EXACT_AS_FLOAT), sum(sizes.values()) + 1
    terms = {variable: whole for variable, coefficient in row.terms.items() if (whole := coefficient // step)}
    low = row.low if row.low == -UNLIMITED else row.low // step - ease
    return row._replace(terms=terms, low=low, high=row.high if row.high == UNLIMITED else row.high // step + ease)
