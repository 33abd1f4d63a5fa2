"""Relax and repair, for slots that nothing tells apart.

First choose only who goes where, which gives a bound. Then look for slots for those choices. If that reaches the
bound it is a proof; if not, the search goes on.
"""

from __future__ import annotations

from dataclasses import replace

from allotment.solve.problem import NO_POINT, Answer, Point, Problem, meets
from allotment.solve.reductions.folding import Folding
from allotment.solve.reductions.slots import fold_slots, tells_slots_apart
from allotment.solve.search import Optimize, Search

NAME = "relax and repair"


def reduce(problem: Problem, search: Search, onward: Optimize) -> Answer:
    case = search.program.case
    if len(case.slots) < 2 or not problem.columns or tells_slots_apart(case.policy):
        return onward(problem, search)
    search.used(NAME)
    folding = fold_slots(problem, search.program.circuit)
    relaxed = onward(folding.folded, search.aside(0.8, bound_holds=True))
    if relaxed.point is None:
        return NO_POINT if relaxed.proven else replace(onward(problem, search), proven=False)
    repaired = _repair(folding, relaxed.point, search, onward)
    best = problem.better(repaired, problem.start)
    target = problem.worth(relaxed.point) if relaxed.proven else relaxed.bound
    if best is not None and target is not None and (meets(problem.worth(best), target) or problem.satisfied_by(best)):
        return Answer(best, True, relaxed.bound)
    enough = problem.enough if problem.enough is not None else target if relaxed.proven else None
    answer = onward(replace(problem, start=best, enough=enough), search)
    bound = min((b for b in (answer.bound, relaxed.bound) if b is not None), default=None)
    return Answer(problem.better(answer.point, best), answer.proven, bound)


def _repair(folding: Folding, sums: Point, search: Search, onward: Optimize) -> Point | None:
    return onward(folding.unfolding(sums), search.aside()).point
