"""One thing to maximize under linear rows, and what a search found out about it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from allotment.basics.values import Value
from allotment.model.linear import Constraint, Terms, weighed
from allotment.model.pyomo_model import Column

# A value for each variable; one that is absent is 0.
Point = dict[int, Value]


@dataclass(frozen=True)
class Problem:
    """`start` is a point that is known to keep the rows. The search may end at any point that is worth `enough`."""

    columns: dict[int, Column]
    constraints: list[Constraint]
    objective: Terms
    start: Point | None = None
    enough: Value = None
    # Set by `tighten` alone, and lost in every copy, so that the same rows are not gone through twice.
    marks: set[str] = field(default_factory=set, init=False, compare=False)

    @cached_property
    def gains(self) -> dict[int, float]:
        """The objective in floating point, for whatever need not be exact."""
        return dict(zip(self.objective, map(float, self.objective.values()), strict=True))

    @cached_property
    def row_sizes(self) -> set[frozenset[Value]]:
        """For each kind of row, the sizes of its coefficients."""
        return {frozenset(map(abs, row)) for row in {frozenset(c.terms.values()) for c in self.constraints} if row}

    def worth(self, point: Point) -> Value:
        return weighed(self.objective, point)

    def better(self, first: Point | None, second: Point | None) -> Point | None:
        """The first, when they are as good."""
        if first is None or second is None:
            return second if first is None else first
        return second if self.worth(second) > self.worth(first) else first

    def satisfied_by(self, point: Point | None) -> bool:
        return point is not None and self.enough is not None and meets(self.worth(point), self.enough)


@dataclass(frozen=True)
class Answer:
    """`proven` says that the point is the best or is enough; without a point, that there is none.

    No point is worth more than `bound`. A point is among the best exactly when it keeps the rows of `face` too.
    """

    point: Point | None
    proven: bool
    bound: float | None = None
    face: list[Constraint] | None = None


NOTHING_FOUND = Answer(None, proven=False)
NO_POINT = Answer(None, proven=True)


def meets(worth: Value, bound: Value) -> bool:
    """Far inside the tolerance that is promised, since the parts and their errors add up."""
    return bool(worth >= bound or bound - worth <= max(1e-7, 1e-11 * abs(bound)))
