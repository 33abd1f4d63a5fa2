"""Says which points are among the best by rows that keep a problem's shape, so that the next priority stays easy.

When the relaxation's optimum is whole, its prices prove it. The best points are then those that hold each priced row
at its limit and use no column that is not worth its price. That is checked here in exact arithmetic.
"""

from __future__ import annotations

from allotment.basics.values import UNLIMITED, Value
from allotment.model.linear import Constraint, Origin, Terms, common_step
from allotment.solve.outcome import TOLERANCE
from allotment.solve.problem import Point, Problem

_ORIGIN = Origin("priority")


def margins(problem: Problem, gains: Terms, prices: list[Value]) -> Terms:
    """What each column gains, less the price of the rows that it uses."""
    margin = {**dict.fromkeys(problem.columns, 0), **gains}
    for constraint, price in zip(problem.constraints, prices, strict=True):
        if price:
            for variable, coefficient in constraint.terms.items():
                margin[variable] -= price * coefficient
    return margin


def face_of(problem: Problem, point: Point, rough_prices: list[float]) -> list[Constraint] | None:
    step = common_step(problem.objective.values())
    if step <= TOLERANCE or not all(column.whole for column in problem.columns.values()):
        return None
    prices = [round(price / step) * step for price in rough_prices]
    face, bound = [], 0
    for constraint, price in zip(problem.constraints, prices, strict=True):
        if price:
            limit = constraint.high if price > 0 else constraint.low
            bound += price * limit
            face.append(Constraint(constraint.terms, limit, limit, _ORIGIN))
    held: Terms = {}
    reach = 0
    for variable, margin in margins(problem, problem.objective, prices).items():
        if margin:
            column = problem.columns[variable]
            limit = column.high if margin > 0 else column.low
            held[variable] = 1 if margin > 0 else -1
            reach += held[variable] * limit
            bound += margin * limit
    if bound != problem.worth(point):
        return None
    return [*face, Constraint(held, reach, UNLIMITED, _ORIGIN)] if held else face
