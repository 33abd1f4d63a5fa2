"""Solves the relaxation of a large, sparse problem from a starting basis, with only the columns that price in."""

from __future__ import annotations

from dataclasses import replace

from allotment.model.linear import Constraint
from allotment.model.pyomo_model import BINARY
from allotment.solve.child.task import Basis
from allotment.solve.face import margins
from allotment.solve.problem import Point, Problem
from allotment.solve.reductions.auction import auction
from allotment.solve.search import Relaxed, Search

NAME = "starting basis"
FEWEST_COLUMNS = 5_000
_FEWEST_COLUMNS_FOR_A_ROW = 2


def relaxation(problem: Problem, search: Search) -> Relaxed:
    columns, rows = problem.columns, problem.constraints
    wide = len(columns) >= max(FEWEST_COLUMNS, _FEWEST_COLUMNS_FOR_A_ROW * len(rows))
    if not (wide and search.may_use(NAME)):
        return search.relax(problem)
    found = auction(problem, search)
    if found is None and problem.start is None:
        return search.relax(problem)
    search.used(NAME)
    point, basis = found or (problem.start or {}, _one_column_a_row(problem, problem.start or {}))
    active = {*point, *basis.columns, *(v for v, column in columns.items() if column is not BINARY)}
    noise = 1e-12 * max(map(abs, problem.gains.values()))
    while True:
        relaxed = search.relax(_only(problem, active, point), basis)
        if relaxed.answer.point is None:
            return search.relax(problem) if search.seconds_left > 0 and relaxed.answer.proven else relaxed
        wanted = [
            (-margin, v)
            for v, margin in margins(problem, problem.gains, relaxed.prices).items()
            if margin > noise and v not in active
        ]
        if not wanted:
            return relaxed
        active.update(variable for _, variable in sorted(wanted)[: 2 * len(rows)])
        point, basis = relaxed.answer.point, relaxed.basis or basis


def _only(problem: Problem, active: set[int], start: Point) -> Problem:
    return replace(
        problem,
        columns={v: column for v, column in problem.columns.items() if v in active},
        constraints=[
            Constraint({v: c for v, c in row.terms.items() if v in active}, *row[1:]) for row in problem.constraints
        ],
        objective={v: gain for v, gain in problem.objective.items() if v in active},
        start=start,
    )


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
