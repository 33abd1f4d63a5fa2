"""Folds variables that play the same part into their sum, and rows that do into theirs.

Any answer of the problem folds into an answer of the folded one, whatever the classes, so the folded optimum is a
bound. Unfolding looks for an answer with the same sums; if there is one, it meets the bound.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass

from allotment.basics.values import UNLIMITED, Fraction, Value, simplest
from allotment.model.linear import Constraint, Origin, Terms, common_step
from allotment.model.pyomo_model import Column
from allotment.solve.problem import Point, Problem


@dataclass(frozen=True)
class Folding:
    """A class is named by its first member. `open_rows` are the sets of rows that the sums alone do not settle."""

    whole: Problem
    folded: Problem
    class_of: dict[int, int]
    members: dict[int, list[int]]
    open_rows: list[list[Constraint]]

    def fold(self, point: Point) -> Point:
        sums: Point = {}
        for variable, value in point.items():
            sums[self.class_of[variable]] = sums.get(self.class_of[variable], 0) + value
        return sums

    def _with_sums(self, sums: Point, classes: list[int]) -> tuple[dict[int, Column], list[Constraint]]:
        """The columns, and further rows, that hold those classes to their sums."""
        columns, rows = dict(self.whole.columns), []
        for name in classes:
            members, value = self.members[name], sums.get(name, 0)
            if len(members) == 1:
                columns[name] = Column(value, value, columns[name].whole)
            elif not value and not self.folded.columns[name].low:
                columns.update({member: Column(0, 0, True) for member in members if not columns[member].low})
            if len(members) > 1:
                rows.append(Constraint(dict.fromkeys(members, 1), value, value, Origin("fold")))
        return columns, rows

    def settled_by_sums(self) -> list[int]:
        """Not a lone variable that gains nothing and stands in open rows: the sums may have asked too little of it."""
        in_open_rows = {variable for alike in self.open_rows for row in alike for variable in row.terms}
        return [
            name
            for name, members in self.members.items()
            if self.folded.columns[name].whole
            and (len(members) > 1 or name in self.whole.objective or name not in in_open_rows)
        ]

    def unfolding(self, sums: Point, freed: Collection[int] = ()) -> Problem:
        """An answer of this is an answer of the whole problem; with no objective left, one as good as the sums.

        The `freed` classes are not held to their sums.
        """
        settled = [name for name in self.settled_by_sums() if name not in freed]
        columns, rows = self._with_sums(sums, settled)
        loose = {member for name in self.members.keys() - settled for member in self.members[name]}
        is_open = {id(row) for alike in self.open_rows for row in alike}
        rows += [row for row in self.whole.constraints if id(row) in is_open or not loose.isdisjoint(row.terms)]
        return Problem(columns, rows, {v: gain for v, gain in self.whole.objective.items() if v in loose})


def fold(problem: Problem, labels: Mapping[int, Hashable]) -> Folding:
    """Variables are folded when they have the same label, gain and kind."""
    first: dict[Hashable, int] = {}
    gain = problem.objective.get
    class_of = {v: first.setdefault((labels[v], gain(v, 0), column), v) for v, column in problem.columns.items()}
    members: dict[int, list[int]] = {}
    for variable, name in class_of.items():
        members.setdefault(name, []).append(variable)
    alike: dict[Hashable, list[Constraint]] = {}
    for row in problem.constraints:
        shape = tuple(sorted(zip(map(class_of.__getitem__, row.terms), row.terms.values(), strict=True)))
        alike.setdefault((shape, row.low, row.high), []).append(row)
    columns = {name: _widened(problem.columns[name], len(some)) for name, some in members.items()}
    sums = [_summed(rows, class_of, members, columns) for rows in alike.values()]
    open_rows = [rows for rows, row in zip(alike.values(), sums, strict=True) if row is None or len(rows) > 1]
    objective = {name: gain(name) for name in members if gain(name)}
    folded = Problem(columns, [row for row in sums if row], objective, None, problem.enough)
    return Folding(problem, folded, class_of, members, open_rows)


def _widened(column: Column, size: int) -> Column:
    return column if size == 1 else Column(column.low * size, column.high * size, column.whole)


def _summed(
    rows: list[Constraint], class_of: dict[int, int], members: dict[int, list[int]], columns: dict[int, Column]
) -> Constraint | None:
    """None when the sum does not treat the members of a class alike, so that their sum cannot stand for them."""
    together: Terms = dict(rows[0].terms)
    for row in rows[1:]:
        for variable, coefficient in row.terms.items():
            together[variable] = together.get(variable, 0) + coefficient
    terms: Terms = {}
    for name in dict.fromkeys(map(class_of.__getitem__, together)):
        coefficient = together.get(name, 0)
        if any(together.get(member, 0) != coefficient for member in members[name]):
            return None
        if coefficient:
            terms[name] = coefficient
    low: Value = rows[0].low * len(rows)
    high: Value = rows[0].high * len(rows)
    if len(rows) > 1 and terms and all(columns[name].whole for name in terms):
        step = common_step(terms.values())
        terms = {name: simplest(Fraction(coefficient, step)) for name, coefficient in terms.items()}
        low, high = low if low == -UNLIMITED else -(-low // step), high if high == UNLIMITED else high // step
    return rows[0]._replace(terms=terms, low=low, high=high)
