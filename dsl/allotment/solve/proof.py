"""Solves one stage of one part, and believes the solver only as far as exact arithmetic bears it out.

A solver works in floating point. It may take 0.99999 for 1, and so break a row or overstate its score by a little. Such
an answer is cut off and the search goes on.
"""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.values import UNLIMITED
from allotment.model.circuit import Values
from allotment.model.linear import Constraint, Origin, Terms, weighed
from allotment.model.pyomo_model import BINARY, Column, column_of
from allotment.solve.first_answer import FIRST_ANSWER, first_answer
from allotment.solve.outcome import tolerance
from allotment.solve.parts import Part
from allotment.solve.problem import Answer, Point, Problem, meets
from allotment.solve.reductions.chain import optimize
from allotment.solve.reductions.relaxation import FEWEST_COLUMNS
from allotment.solve.search import Search
from allotment.solve.shortage import COUNTING, shortage

# Picking among more placements than this would overrun a time limit that has passed by more than a second.
_MOST_PICKED_LATE = 200_000


@dataclass(frozen=True)
class Verdict:
    best: Values | None
    proven: bool
    bound: float | None = None
    face: list[Constraint] | None = None

    @property
    def impossible(self) -> bool:
        return self.proven and self.best is None


def prove(search: Search, part: Part, stage: int) -> Verdict:
    objective = part.objectives[stage] if part.objectives else {}
    best, picks_first = part.best, _picks_first(search, part)
    if best is None and picks_first and (search.seconds_left > 0 or len(part.variables) < _MOST_PICKED_LATE):
        best = _picked(search, part)
    if best is None and len(part.variables) >= FEWEST_COLUMNS and _falls_short(search, part):
        return Verdict(None, True)
    if best is not None and not objective:
        return Verdict(best, True, 0)
    constraints = [constraint for constraint in part.constraints if constraint.stage <= stage]
    columns = _columns(search, part, constraints, objective)
    cuts: list[Constraint] = []
    while True:
        start = None if best is None or cuts else {v: value for v, value in best.items() if value and v in columns}
        answer = optimize(Problem(columns, [*constraints, *cuts], objective, start), search)
        if answer.point is not None:
            found = exact_values(search, part, answer.point)
            as_good = best is None or weighed(objective, found) >= weighed(objective, best)
            if as_good and all(constraint.holds_at(found) for constraint in constraints):
                best = found
        if best is None and not answer.proven and not picks_first:
            best = _picked(search, part)
        if verdict := _verdict(answer, best, objective, after_cuts=bool(cuts)):
            return verdict
        assert answer.point is not None
        cuts.append(_anything_but(answer.point, [v for v in columns if v not in search.program.circuit.helpers]))


def _verdict(answer: Answer, best: Values | None, objective: Terms, after_cuts: bool) -> Verdict | None:
    """None when the solver's best point is not what it claims to be, and has to be cut off.

    Only a cut can have hidden `best` from the solver. Without one, a solver that misses it has proved nothing.
    """
    if answer.point is None:
        return Verdict(best, answer.proven and (best is None or after_cuts), answer.bound)
    if best is not None and answer.bound is not None and meets(worth := weighed(objective, best), answer.bound):
        if after_cuts:
            return Verdict(best, True, float(worth))
        if answer.bound < worth - tolerance(worth):
            return Verdict(best, False)
        return Verdict(best, True, float(worth), answer.face)
    return None if answer.proven else Verdict(best, False, answer.bound)


def _falls_short(search: Search, part: Part) -> bool:
    worth_trying = search.may_use(COUNTING) and search.seconds_left > 0
    if short := worth_trying and shortage(part.constraints, len(search.program.circuit.placements)) is not None:
        search.used(COUNTING)
    return short


def _picks_first(search: Search, part: Part) -> bool:
    """A small part without gates is solved sooner than it is picked, so there picking is only the last resort."""
    gates = search.program.circuit.helpers.keys()
    return len(part.variables) >= FEWEST_COLUMNS or not gates.isdisjoint(part.variables)


def _columns(search: Search, part: Part, constraints: list[Constraint], objective: Terms) -> dict[int, Column]:
    """The placements, and then the gates that this stage uses."""
    helpers = search.program.circuit.helpers
    in_use = {v for terms in (objective, *(c.terms for c in constraints)) for v in terms} if helpers else set()
    columns = dict.fromkeys([variable for variable in part.variables if variable not in helpers], BINARY)
    columns.update({v: column_of(search.program, v) for v in part.variables if v in helpers and v in in_use})
    return columns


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
