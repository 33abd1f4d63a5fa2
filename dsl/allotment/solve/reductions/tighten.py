"""Draws the plain consequences of the rows: fixes the variables that they decide, and drops rows that cannot fail.

This is how a proven priority, such as the worst rank, drops every placement beyond it.
"""

from __future__ import annotations

from allotment.basics.values import UNLIMITED, Fraction, Value
from allotment.model.linear import Constraint, Terms
from allotment.model.pyomo_model import BINARY, Column
from allotment.solve.problem import NO_POINT, Answer, Point, Problem
from allotment.solve.search import Optimize, Search

NAME = "tightened bounds"
# Whole numbers with wide ranges can creep for a long time, and stopping early loses nothing but speed.
_MOST_SWEEPS = 30


def reduce(problem: Problem, search: Search, onward: Optimize) -> Answer:
    if NAME in problem.marks:
        return onward(problem, search)
    smaller = tightened(problem)
    if smaller is None or len(smaller[0].columns) < len(problem.columns):
        search.used(NAME)
    if smaller is None:
        return NO_POINT
    left, fixed = smaller
    left.marks.add(NAME)
    worth = problem.worth(fixed)
    answer = onward(left, search.watching(worth))
    point = None if answer.point is None else {**fixed, **answer.point}
    return Answer(point, answer.proven, None if answer.bound is None else answer.bound + float(worth), answer.face)


def tightened(problem: Problem) -> tuple[Problem, Point] | None:
    """What is left, and the values other than 0 that are decided; None when the rows cannot be kept."""
    bounds = _Bounds(problem.columns)
    rows = bounds.settled(problem.constraints)
    if rows is None:
        return None
    fixed, columns, objective, start = bounds.fixed, bounds.columns, problem.objective, problem.start
    if fixed:
        columns = {v: column for v, column in columns.items() if v not in fixed}
        objective = {v: gain for v, gain in objective.items() if v not in fixed}
        start = None if start is None else {v: value for v, value in start.items() if v not in fixed}
    enough = None if problem.enough is None else problem.enough - problem.worth(bounds.nonzero)
    return Problem(columns, rows, objective, start, enough), bounds.nonzero


class _Impossible(Exception):
    pass


class _Bounds:
    def __init__(self, columns: dict[int, Column]) -> None:
        self.columns = dict(columns)
        self.fixed: set[int] = set()
        self.nonzero: Point = {}
        self.wide: set[int] = set()
        self.moved: set[int] = set()
        for variable, column in columns.items():
            if column is not BINARY:
                self._move(variable, column)

    def settled(self, rows: list[Constraint]) -> list[Constraint] | None:
        """Sweeps forwards and backwards in turn, so that a chain of implications is run through in either direction."""
        kept: list[Constraint | None] = list(rows)
        earlier: set[int] | None = None
        try:
            for sweep in range(_MOST_SWEEPS):
                self.moved = set()
                for index in range(len(kept))[:: -1 if sweep % 2 else 1]:
                    row = kept[index]
                    if row and (earlier is None or _meet(earlier, row.terms) or _meet(self.moved, row.terms)):
                        kept[index] = self._applied(row)
                if not (earlier := self.moved):
                    return [row for row in kept if row]
        except _Impossible:
            return None
        return [self._without_fixed(row) for row in kept if row]

    def _without_fixed(self, row: Constraint) -> Constraint:
        terms, fixed = row.terms, self.fixed
        if not _meet(fixed, terms):
            return row
        known = sum(terms[v] * self.nonzero[v] for v in terms.keys() & self.nonzero.keys())
        return Constraint(
            {v: c for v, c in terms.items() if v not in fixed}, row.low - known, row.high - known, *row[3:]
        )

    def _applied(self, row: Constraint) -> Constraint | None:
        row = self._without_fixed(row)
        terms, low, high = row[:3]
        least, most, widest = self._reach(terms)
        if least > high or most < low:
            raise _Impossible
        if least >= low and most <= high:
            return None
        up, down = high - least, most - low
        if not (up and down) and not _meet(self.wide, terms):
            self.moved.update(terms)
            self.fixed.update(terms)
            self.nonzero.update(
                {variable: 1 for variable, coefficient in terms.items() if (coefficient > 0) == bool(up)}
            )
            return None
        if widest > min(up, down):
            self._narrow(terms, up, down)
        if least >= low > -UNLIMITED or most <= high < UNLIMITED:
            return Constraint(terms, -UNLIMITED if least >= low else low, UNLIMITED if most <= high else high, *row[3:])
        return row

    def _narrow(self, terms: Terms, up: Value, down: Value) -> None:
        """`up` is how far the terms may rise from their least, and `down` how far they may fall from their most."""
        for variable, coefficient in terms.items():
            low, high, whole = self.columns[variable]
            size = abs(coefficient)
            if size * (high - low) > min(up, down) and (whole or len(terms) == 1):
                rise, fall = (_steps(room, size, whole) for room in ((up, down) if coefficient > 0 else (down, up)))
                narrower = Column(max(low, high - fall), min(high, low + rise), whole)
                if narrower.low > narrower.high:
                    raise _Impossible
                self._move(variable, narrower)

    def _reach(self, terms: Terms) -> tuple[Value, Value, Value]:
        """The least and the most that the terms can be, and the most that one of them can vary."""
        if terms and not _meet(self.wide, terms):
            coefficients = terms.values()
            smallest, largest, together = min(coefficients), max(coefficients), sum(coefficients)
            below = 0 if smallest > 0 else together if largest < 0 else sum([c for c in coefficients if c < 0])
            return below, together - below, max(largest, -smallest)
        least = most = widest = 0
        for variable, coefficient in terms.items():
            low, high, _ = self.columns[variable]
            low, high = (low, high) if coefficient > 0 else (high, low)
            least += low * coefficient
            most += high * coefficient
            widest = max(widest, (high - low) * coefficient)
        return least, most, widest

    def _move(self, variable: int, column: Column) -> None:
        self.moved.add(variable)
        if column[0] == column[1]:
            self.fixed.add(variable)
            if column[0]:
                self.nonzero[variable] = column[0]
        elif column == BINARY:
            self.columns[variable] = BINARY
            self.wide.discard(variable)
        else:
            self.columns[variable] = column
            self.wide.add(variable)


def _meet(variables: set[int], terms: Terms) -> bool:
    return bool(variables) and not variables.isdisjoint(terms)


def _steps(room: Value, size: Value, whole: bool) -> Value:
    return room if room == UNLIMITED else room // size if whole else Fraction(room, size)
