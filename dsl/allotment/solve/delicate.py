"""Problems whose numbers are too far apart for floating point, such as 0.001 beside 1,000,000 in one row."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from allotment.basics.values import UNLIMITED, Value
from allotment.model.linear import Constraint, Origin, common_step
from allotment.model.pyomo_model import Column
from allotment.solve.problem import Problem

# The widest ratio of the largest number to the smallest that the usual search is trusted with.
_IN_A_ROW, _IN_THE_OBJECTIVE = 10**6, 10**7
# A problem this small takes the exact search no time, so it is used on any suspicion.
FEW_COLUMNS, _IN_A_SMALL_PROBLEM = 60, 10**4
_LARGEST_WHOLE = 2**80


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
    step *= 2 ** (max(map(abs, row.terms.values()), default=0) // step // _LARGEST_WHOLE).bit_length()
    terms = {v: whole for v, coefficient in row.terms.items() if (whole := int(float(coefficient // step)))}
    # A float holds only 53 bits of a number, so the row is eased by what the rounding can take away.
    ease = sum(abs(c - terms.get(v, 0) * step) * max(map(abs, columns[v][:2])) for v, c in row.terms.items())
    low = row.low if row.low == -UNLIMITED else _float_below((row.low - ease) // step)
    high = row.high if row.high == UNLIMITED else -_float_below((-row.high - ease) // step)
    return row._replace(terms=terms, low=low, high=high)


def _float_below(whole: int) -> int:
    """The largest whole number, up to this one, that a float can hold."""
    nearest = float(whole)
    return int(nearest if nearest <= whole else math.nextafter(nearest, -math.inf))
