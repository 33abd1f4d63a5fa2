"""Solves one stage of one part, and believes the solver only as far as exact arithmetic bears it out.

A solver works in floating point. It may take 0.99999 for 1, and so break a row or overstate its score by a little. Such
an answer is cut off and the search goes on.
"""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.values import UNLIMITED
from allotment.model.circuit import Values
from allotment.model.linear import Constraint, Origin, weighed
from allotment.model.pyomo_model import BINARY, column_of
from allotment.solve.first_answer import FIRST_ANSWER, first_answer
from allotment.solve.outcome import tolerance
from allotment.solve.parts import Part
from allotment.solve.problem import Point, Problem, meets
from allotment.solve.reductions.chain import optimize
from allotment.solve.reductions.relaxation import FEWEST_COLUMNS
from allotment.solve.search import Search


@dataclass(frozen=True)
class Verdict:
    """With `proven` and no `best`, the part is impossible."""

    best: Values | None
    proven: bool
    bound: float | None = None
    face: list[Constraint] | None = None


def prove(search: Search, part: Part, stage: int) -> Verdict:
    objective = part.objectives[stage] if part.objectives else {}
    best = part.best
    # A small part without gates is solved sooner than it is picked, so there picking is only the last resort.
    picks_first = len(part.variables) >= FEWEST_COLUMNS or not search.program.circuit.helpers.keys().isdisjoint(
        part.variables
    )
    if best is None and picks_first:
        best = _picked(search, part)
    if best is not None and not objective:
        return Verdict(best, True, 0)
    constraints = [constraint for constraint in part.constraints if constraint.stage <= stage]
    circuit = search.program.circuit
    in_use = {v for terms in (objective, *(c.terms for c in constraints)) for v in terms} if circuit.helpers else set()
    placements = [variable for variable in part.variables if variable not in circuit.helpers]
    columns = dict.fromkeys(placements, BINARY)
    columns.update({v: column_of(search.program, v) for v in part.variables if v in circuit.helpers and v in in_use})
    cuts: list[Constraint] = []
    while True:
        start = None if best is None or cuts else {v: value for v, value in best.items() if value and v in columns}
        answer = optimize(Problem(columns, [*constraints, *cuts], objective, start), search)
        if answer.point is not None:
            found = exact_values(search, part, answer.point)
            as_good = best is None or weighed(objective, found) >= weighed(objective, best)
            if as_good and all(constraint.holds_at(found) for constraint in constraints):
                best = found
        if best is None and not (answer.proven or picks_first):
            best = _picked(search, part)
        worth = None if best is None else weighed(objective, best)
        if answer.point is None:
            # Without a cut, a solver that finds nothing where there is something has proved nothing.
            return Verdict(best, answer.proven and (best is None or bool(cuts)), answer.bound)
        if worth is not None and answer.bound is not None and meets(worth, answer.bound):
            return Verdict(
                best,
                answer.bound >= worth - tolerance(worth) or bool(cuts),
                float(worth),
                None if cuts else answer.face,
            )
        if not answer.proven:
            return Verdict(best, False, answer.bound)
        cuts.append(_anything_but(answer.point, placements))


def _picked(search: Search, part: Part) -> Values | None:
    found = first_answer(search.program, part) if search.may_use(FIRST_ANSWER) else None
    if found is not None:
        search.used(FIRST_ANSWER)
    return found


def exact_values(search: Search, part: Part, point: Point) -> Values:
    circuit = search.program.circuit
    return Values(circuit, (v for v, value in point.items() if value and v not in circuit.helpers), part.variables)


def _anything_but(point: Point, placements: list[int]) -> Constraint:
    terms = {variable: -1 if point.get(variable) else 1 for variable in placements}
    return Constraint(terms, 1 - sum(sign < 0 for sign in terms.values()), UNLIMITED, Origin("cut"))
