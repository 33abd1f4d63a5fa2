"""Draws the plain consequences of the rows: fixes the variables that they decide, and drops rows that cannot fail.

This is how a proven priority, such as the worst rank, drops every placement beyond it.
"""

from __future__ import annotations

from collections import deque
from dataclasses import replace

from allotment.basics.values import UNLIMITED, Fraction, Value
from allotment.model.linear import Constraint
from allotment.model.pyomo_model import BINARY, Column
from allotment.solve.problem import NO_POINT, Answer, Point, Problem
from allotment.solve.search import Optimize, Search

NAME = "tightened bounds"


def reduce(problem: Problem, search: Search, onward: Optimize) -> Answer:
    if NAME in problem.marks:
        return onward(problem, search)
    smaller = tightened(problem)
    if smaller is None:
        search.used(NAME)
        return NO_POINT
    left, fixed = smaller
    if len(left.columns) < len(problem.columns):
        search.used(NAME)
    left.marks.add(NAME)
    worth = problem.worth(fixed)
    answer = onward(left, search.watching(worth))
    point = None if answer.point is None else {**fixed, **answer.point}
    return Answer(point, answer.proven, None if answer.bound is None else answer.bound + float(worth), answer.face)


def tightened(problem: Problem) -> tuple[Problem, Point] | None:
    """What is left, and the values that are decided; None when the rows cannot be kept."""
    bounds = _Bounds(problem)
    if not bounds.settle():
        return None
    fixed = {v: column.low for v, column in bounds.moved.items() if column.low == column.high}
    constraints = [_without(c, fixed) for c in bounds.rows if c is not None]
    if not bounds.moved:
        return replace(problem, constraints=constraints), {}
    columns = {v: column for v, column in bounds.columns.items() if v not in fixed}
    objective = {v: gain for v, gain in problem.objective.items() if v not in fixed}
    start = None if problem.start is None else {v: value for v, value in problem.start.items() if v not in fixed}
    goal = None if problem.enough is None else problem.enough - problem.worth(fixed)
    return Problem(columns, constraints, objective, start, goal), {v: value for v, value in fixed.items() if value}


def _without(constraint: Constraint, fixed: Point) -> Constraint:
    terms = constraint.terms
    if fixed.keys().isdisjoint(terms):
        return constraint
    known = sum(c * fixed[v] for v, c in terms.items() if v in fixed)
    left = {v: c for v, c in terms.items() if v not in fixed}
    return constraint._replace(terms=left, low=constraint.low - known, high=constraint.high - known)


class _Bounds:
    def __init__(self, problem: Problem) -> None:
        self.columns = dict(problem.columns)
        self.rows: list[Constraint | None] = list(problem.constraints)
        self.moved = {v: column for v, column in self.columns.items() if column.low == column.high}
        self.unusual = {v for v, column in self.columns.items() if column is not BINARY}
        self.waiting = deque(range(len(self.rows)))
        self.queued = [True] * len(self.rows)
        self.rows_of: dict[int, list[int]] = {}

    def settle(self) -> bool:
        # Whole numbers with wide ranges can creep for a long time, and stopping early loses nothing but speed.
        for _ in range(20 * len(self.rows)):
            if not self.waiting:
                break
            index = self.waiting.popleft()
            self.queued[index] = False
            if (row := self.rows[index]) and not self._apply(index, row):
                return False
        return True

    def _apply(self, index: int, row: Constraint) -> bool:
        least, most, widest = self._reach(row)
        if least > row.high or most < row.low:
            return False
        if least >= row.low and most <= row.high:
            self.rows[index] = None
            return True
        if row.low > -UNLIMITED and least >= row.low:
            self.rows[index] = row = row._replace(low=-UNLIMITED)
        if row.high < UNLIMITED and most <= row.high:
            self.rows[index] = row = row._replace(high=UNLIMITED)
        up, down = row.high - least, most - row.low
        if widest <= min(up, down):
            return True
        free = [(v, c, self.columns[v]) for v, c in row.terms.items() if self.columns[v].low < self.columns[v].high]
        for variable, coefficient, (low, high, whole) in free:
            if not whole and len(free) > 1:
                continue
            size = abs(coefficient)
            rise, fall = (_steps(room, size, whole) for room in ((up, down) if coefficient > 0 else (down, up)))
            new = Column(max(low, high - fall), min(high, low + rise), whole)
            if new.low > new.high:
                return False
            if (new.low, new.high) != (low, high):
                self._move(variable, BINARY if new == BINARY else new)
        return True

    def _reach(self, row: Constraint) -> tuple[Value, Value, Value]:
        """The least and the most that the terms can be, and the most that one of them can vary."""
        terms = row.terms
        if terms and self.unusual.isdisjoint(terms):
            coefficients = terms.values()
            smallest, largest, together = min(coefficients), max(coefficients), sum(coefficients)
            below = 0 if smallest > 0 else together if largest < 0 else sum(c for c in coefficients if c < 0)
            return below, together - below, max(largest, -smallest)
        least = most = widest = 0
        columns = self.columns
        for variable, coefficient in terms.items():
            low, high, _ = columns[variable]
            if low or high:
                low, high = (
                    (low * coefficient, high * coefficient)
                    if coefficient > 0
                    else (high * coefficient, low * coefficient)
                )
                least += low
                most += high
                if high - low > widest:
                    widest = high - low
        return least, most, widest

    def _move(self, variable: int, column: Column) -> None:
        self.columns[variable] = self.moved[variable] = column
        self.unusual.add(variable)
        if not self.rows_of:
            for index, row in enumerate(self.rows):
                for member in row.terms if row else ():
                    self.rows_of.setdefault(member, []).append(index)
        for index in self.rows_of[variable]:
            if not self.queued[index]:
                self.queued[index] = True
                self.waiting.append(index)


def _steps(room: Value, size: Value, whole: bool) -> Value:
    return room if room == UNLIMITED else room // size if whole else Fraction(room, size)
