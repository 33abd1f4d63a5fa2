"""Finds the best worst case, such as the worst rank, by trying limits on it.

The relaxation of "the largest value among the placements" is very weak, but a limit on it drops placements outright.
"""

from __future__ import annotations

from bisect import bisect_left

from allotment.basics.values import UNLIMITED, Value
from allotment.model.circuit import Values
from allotment.model.gates import Largest
from allotment.model.linear import Constraint
from allotment.model.pyomo_model import Column
from allotment.solve.problem import NO_POINT, Answer, Point, Problem
from allotment.solve.search import Optimize, Search

NAME = "worst case by limits"


def reduce(problem: Problem, search: Search, onward: Optimize) -> Answer:
    levels = _levels(problem, search)
    if levels is None:
        return onward(problem, search)
    search.used(NAME)
    ((worst, gain),) = problem.objective.items()
    circuit = search.program.circuit
    # Any answer will do, and the next priority's gains lead the solver to one sooner than no gains at all.
    guide = {v: g for v, g in (search.next_gains or {}).items() if v in problem.columns and v not in circuit.helpers}
    # Fixing the gate at the limit drops its rows too, but is the same as limiting it only if no row holds it down.
    may_rise = not any(_holds_down(row, worst) for row in problem.constraints if worst in row.terms)

    def within(level: Value, time: Search) -> Answer:
        limited = Column(level if may_rise else levels[0], level, problem.columns[worst].whole)
        columns = {**problem.columns, worst: limited}
        answer = onward(Problem(columns, problem.constraints, guide, None, -UNLIMITED), time)
        if answer.point is None:
            return answer
        made = (v for v, value in answer.point.items() if value and v not in circuit.helpers)
        return Answer({**answer.point, worst: max(levels[0], Values(circuit, made, [worst])[worst])}, True)

    def place(point: Point | None) -> int:
        return len(levels) if point is None else bisect_left(levels, point.get(worst, 0))

    best, low, stride = problem.start, 0, 1
    trying = search.aside(0.75 if best is None else 1)
    # Limits that are too tight are refuted quickly, so the first tries are the tightest.
    while low < place(best):
        tried = min(low + stride - 1, (low + place(best) - 1) // 2 if best is not None else len(levels) - 1)
        answer = within(levels[tried], trying)
        if place(answer.point) <= tried:
            best = answer.point
        elif answer.point is not None:
            return onward(problem, search)  # the solver overlooked the limit, and would do so again
        elif answer.proven:
            low, stride = tried + 1, stride + 1 + low // 8
        else:
            best = within(levels[-1], search.aside()).point if best is None else best
            return Answer(best, False, float(gain * levels[low]))
        if search.watch and low < len(levels):
            search.watch(None if best is None else float(problem.worth(best)), float(gain * levels[low]))
    return NO_POINT if best is None else Answer(best, True, float(problem.worth(best)))


def _holds_down(row: Constraint, variable: int) -> bool:
    return bool(row.high < UNLIMITED if row.terms[variable] > 0 else row.low > -UNLIMITED)


def _levels(problem: Problem, search: Search) -> list[Value] | None:
    """The values that the objective's one gate can take, if it is a largest value over placements, to be kept low."""
    circuit = search.program.circuit
    if len(problem.objective) != 1:
        return None
    ((worst, gain),) = problem.objective.items()
    helper = circuit.helpers.get(worst)
    if gain > 0 or helper is None or not isinstance(helper.gate, Largest):
        return None
    levels = set()
    for option in helper.gate.inputs:
        if not circuit.helpers.keys().isdisjoint(option.terms) or len(circuit.limits.exclusive_sets(option.terms)) > 1:
            return None
        levels |= {option.constant, *(option.constant + coefficient for coefficient in option.terms.values())}
    low, high, _ = problem.columns[worst]
    return sorted({low, *(level for level in levels if low <= level <= high)})
