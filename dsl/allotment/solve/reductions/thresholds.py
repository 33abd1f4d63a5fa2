"""Finds the best worst case, such as the worst rank, by trying limits on it.

The relaxation of "the largest value among the placements" is very weak, but a limit on it drops placements outright.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

from allotment.basics.values import UNLIMITED, Value
from allotment.model.circuit import Values
from allotment.model.gates import Largest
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

    def within(level: Value, time: Search) -> Answer:
        columns = {**problem.columns, worst: Column(level, level, problem.columns[worst].whole)}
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
        tried = min(low + stride - 1, (low + place(best) - 1) // 2 if best else len(levels) - 1)
        answer = within(levels[tried], trying)
        if answer.point is not None:
            best = answer.point
        elif answer.proven:
            low, stride = tried + 1, stride + 1 + low // 8
        else:
            return Answer(best or within(levels[-1], search.aside()).point, False, float(gain * levels[low]))
        if search.watch and low < len(levels):
            search.watch(best and float(problem.worth(best)), float(gain * levels[low]))  # type: ignore[arg-type]
    return NO_POINT if best is None else Answer(best, True, float(problem.worth(best)))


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
