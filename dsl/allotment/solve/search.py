"""Hands a problem to the solver, by way of Pyomo."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from allotment.basics.messages import Fault
from allotment.basics.values import Fraction, Value
from allotment.model.linear import common_step
from allotment.model.program import Program
from allotment.model.pyomo_model import plain_model
from allotment.solve.bridge import matrix_of
from allotment.solve.child.task import Task
from allotment.solve.outcome import Options
from allotment.solve.problem import NO_POINT, NOTHING_FOUND, Answer, Point, Problem
from allotment.solve.process import SolverProcess

_LARGEST_WHOLE_GAIN = 10**7
# Pyomo does not promise to be safe in threads.
_PYOMO = threading.Lock()


@dataclass(frozen=True)
class Search:
    """What every step of a solve needs. `watch` hears of the best worth and the bound as they move."""

    program: Program
    options: Options
    process: SolverProcess
    deadline: float
    stopped: threading.Event
    watch: Callable[[float | None, float | None], None] | None = None

    @property
    def seconds_left(self) -> float:
        return 0 if self.stopped.is_set() else self.deadline - time.monotonic()

    def run(self, problem: Problem) -> Answer:
        if not problem.columns:
            return Answer({}, True, 0) if all(c.low <= 0 <= c.high for c in problem.constraints) else NO_POINT
        if self.seconds_left <= 0:
            return NOTHING_FOUND
        unit = _unit(problem)
        gains = {variable: float(gain / unit) for variable, gain in problem.objective.items()}
        with _PYOMO:
            matrix = matrix_of(plain_model(problem.columns, problem.constraints, gains))
        variables = list(problem.columns)
        point: Point | None = None
        bound: float | None = None
        for report in self.process.run(Task(self.options.solver, matrix, self.seconds_left)):
            if report.values is not None:
                point = {variables[n]: round(v) if matrix.whole[n] else v for n, v in report.values.items()}
            if report.bound is not None:
                bound = report.bound * float(unit)
            if self.watch:
                self.watch(None if point is None else float(problem.worth(point)), bound)
        if report.status == "failed" and point is None and problem.start is None:
            raise Fault(f"the solver could not cope with the numbers in this model ({report.detail})")
        return NO_POINT if report.status == "infeasible" else Answer(point, report.status == "optimal", bound)


def _unit(problem: Problem) -> Value:
    """Whole gains let the solver round its bounds. Otherwise the largest is made 1,000, where it is most accurate."""
    gains = set(problem.objective.values())
    if not gains:
        return 1
    step, largest = common_step(gains), max(map(abs, gains))
    return step if largest <= step * _LARGEST_WHOLE_GAIN else Fraction(largest, 1000)
