"""Solves the relaxation of a wide problem from a starting basis, with only the columns that price in."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

from allotment.model.linear import Constraint
from allotment.model.pyomo_model import BINARY
from allotment.solve.child.task import Basis
from allotment.solve.face import margins
from allotment.solve.problem import Point, Problem
from allotment.solve.reductions.auction import auction
from allotment.solve.search import Relaxed, Search

NAME = "starting basis"
BEST_FIRST = "best columns first"
FEWEST_COLUMNS = 5_000
_FEWEST_COLUMNS_FOR_A_ROW = 2
# Without a basis to start from, each subject brings this many of its best placements, if that leaves most out.
BEST_OF_EACH = 10


def relaxation(problem: Problem, search: Search) -> Relaxed:
    columns, rows = problem.columns, problem.constraints
    if len(columns) < _FEWEST_COLUMNS_FOR_A_ROW * len(rows):
        return search.relax(problem)
    if len(columns) >= FEWEST_COLUMNS and search.may_use(NAME):
        found = auction(problem, search)
        if found is None and problem.start is not None:
            found = problem.start, _one_column_a_row(problem, problem.start)
        if found is not None:
            search.used(NAME)
            return _priced_in(problem, search, {*found[0], *found[1].columns}, *found)
    if search.may_use(BEST_FIRST) and 3 * len(best := _best_of_each(problem, search)) <= len(columns):
        search.used(BEST_FIRST)
        return _priced_in(problem, search, {*best, *(problem.start or ())}, {}, None)
    return search.relax(problem)


def _priced_in(problem: Problem, search: Search, active: set[int], point: Point, basis: Basis | None) -> Relaxed:
    rows = problem.constraints
    active.update(variable for variable, column in problem.columns.items() if column is not BINARY)
    noise = 1e-12 * max(map(abs, problem.gains.values()))
    while True:
        small, kept = _only(problem, active, point, basis)
        place = {row: index for index, row in enumerate(kept)}
        relaxed = search.relax(small, basis and Basis(basis.columns, {place[r]: up for r, up in basis.rows.items()}))
        if relaxed.answer.point is None:
            return search.relax(problem) if search.seconds_left > 0 and relaxed.answer.proven else relaxed
        prices = [0.0] * len(rows)
        for row, price in zip(kept, relaxed.prices, strict=True):
            prices[row] = price
        margin = margins(problem, problem.gains, prices)
        wanted = [variable for variable, gain in margin.items() if gain > noise and variable not in active]
        if not wanted:
            return Relaxed(relaxed.answer, prices, None)
        active.update(sorted(wanted, key=margin.__getitem__, reverse=True)[: 2 * len(rows)])
        point, reached = relaxed.answer.point, relaxed.basis
        basis = reached and Basis(reached.columns, {kept[index]: up for index, up in reached.rows.items()})


def _only(problem: Problem, active: set[int], start: Point, basis: Basis | None) -> tuple[Problem, list[int]]:
    """With the numbers of the rows that are kept: those that these columns can break, and those of the basis."""
    rows: dict[int, Constraint] = {}
    for index, row in enumerate(problem.constraints):
        terms = {variable: row.terms[variable] for variable in sorted(active.intersection(row.terms))}
        sizes = [c for v, c in terms.items() if problem.columns[v] is BINARY and c > 0]
        idle = len(sizes) == len(terms) and row.low <= 0 and sum(sizes) <= row.high
        if not idle or (basis and index in basis.rows):
            rows[index] = Constraint(terms, *row[1:])
    columns = {variable: problem.columns[variable] for variable in sorted(active)}
    objective = {variable: problem.objective[variable] for variable in columns if variable in problem.objective}
    return replace(problem, columns=columns, constraints=list(rows.values()), objective=objective, start=start), list(
        rows
    )


def _best_of_each(problem: Problem, search: Search) -> list[int]:
    placements, gain = search.program.circuit.placements, {**dict.fromkeys(problem.columns, 0.0), **problem.gains}
    best: list[int] = []
    for subject, own in groupby(problem.columns, lambda v: placements[v][0] if 0 <= v < len(placements) else None):
        best += sorted(own, key=gain.__getitem__, reverse=True)[: None if subject is None else BEST_OF_EACH]
    return best


def _one_column_a_row(problem: Problem, point: Point) -> Basis:
    """Each row "at most one of these" that the point fills gives its place in the basis to the column that fills it."""
    columns: dict[int, None] = {}
    rows = {}
    for index, row in enumerate(problem.constraints):
        if row.high == 1 and set(row.terms.values()) == {1}:
            made = [variable for variable in row.terms if point.get(variable)]
            if len(made) == 1 and made[0] not in columns:
                columns[made[0]], rows[index] = None, True
    return Basis(list(columns), rows)
