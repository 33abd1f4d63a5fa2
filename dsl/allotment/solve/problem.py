"""One thing to maximize under linear rows, and what a search found out about it."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.values import Value
from allotment.model.linear import Constraint, Terms
from allotment.model.pyomo_model import Column

# A value for each variable; one that is absent is 0.
Point = dict[int, Value]


@dataclass(frozen=True)
class Problem:
    """`start` is a point that is known to keep the rows."""

    columns: dict[int, Column]
    constraints: list[Constraint]
    objective: Terms
    start: Point | None = None

    def worth(self, point: Point) -> Value:
        objective = self.objective
        return sum(objective[variable] * value for variable, value in point.items() if variable in objective)


@dataclass(frozen=True)
class Answer:
    """`proven` says that the point is the best, or without one, that there is none. None beats `bound`."""

    point: Point | None
    proven: bool
    bound: float | None = None


NOTHING_FOUND = Answer(None, proven=False)
NO_POINT = Answer(None, proven=True)
