"""Hands a problem to the solver, by way of Pyomo."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from allotment.basics.values import Value
from allotment.model.linear import Terms, common_step
from allotment.model.program import Program
from allotment.model.pyomo_model import divisor
from allotment.solve.bridge import Draft
from allotment.solve.child.task import NO_MATRIX, Basis, Tactics, Task
from allotment.solve.delicate import FEW_COLUMNS, in_whole_numbers, is_delicate
from allotment.solve.face import face_of
from allotment.solve.outcome import Options
from allotment.solve.problem import NO_POINT, NOTHING_FOUND, Answer, Point, Problem
from allotment.solve.process import SolverProcess
from allotment.solve.tactics import TACTICS, tactics_for

# Rounding a gain of 1 beside one of 10^12 would misstate a wide gate by millions, so exact gains may be this large.
_LARGEST_WHOLE_GAIN, _LARGEST_EXACT_GAIN = 10**7, 2**80
# A search that ends unproven with more time left than this has failed on its numbers.
_LAST_SECONDS = 1.0


class Relaxed(NamedTuple):
    """The optimum when no column need be whole, with a price for each row. The basis names its columns' variables."""

    answer: Answer
    prices: list[float]
    basis: Basis | None


@dataclass(frozen=True)
class Search:
    """What every step of a solve needs.

    `watch` hears of the best worth and the bound as they move. `next_gains` is what the next stage will want of the
    placements, and None at the last stage.
    """

    program: Program
    options: Options
    process: SolverProcess
    deadline: float
    stopped: threading.Event
    watch: Callable[[float | None, float | None], None] | None = None
    next_gains: Terms | None = field(default=None, repr=False)

    @property
    def seconds_left(self) -> float:
        return 0 if self.stopped.is_set() else self.deadline - time.monotonic()

    def may_use(self, reduction: str) -> bool:
        return reduction not in self.options.without

    def used(self, reduction: str) -> None:
        self.program.reductions.add(reduction)

    def watching(self, offset: Value) -> Search:
        """For a problem whose worth is less than this one's by the offset."""
        if (watch := self.watch) is None or not offset:
            return self
        return replace(self, watch=lambda *seen: watch(*(None if n is None else n + float(offset) for n in seen)))

    def aside(self, share: float = 1.0, bound_holds: bool = False) -> Search:
        """For another problem, whose answers are none of this one, with a share of the time that is left."""
        watch = self.watch
        return replace(
            self,
            deadline=time.monotonic() + share * self.seconds_left,
            watch=(lambda _, bound: watch(None, bound)) if watch and bound_holds else None,
            next_gains=None,
        )

    def run(self, problem: Problem) -> Answer:
        if not problem.columns:
            return Answer({}, True, 0) if all(c.low <= 0 <= c.high for c in problem.constraints) else NO_POINT
        if not problem.objective:
            # Branching goes in column order then, and flags decide more than single placements do.
            helpers = self.program.circuit.helpers
            problem = replace(problem, columns=dict(sorted(problem.columns.items(), key=lambda c: c[0] not in helpers)))
        delicate = is_delicate(problem)
        rough = NOTHING_FOUND if delicate and len(problem.columns) <= FEW_COLUMNS else self._run(problem, exact=False)
        lost_the_start = rough == NO_POINT and problem.start is not None
        if not (delicate or lost_the_start or (not rough.proven and self.seconds_left > _LAST_SECONDS)):
            return rough
        exact = self._run(replace(problem, start=problem.better(rough.point, problem.start)), exact=True)
        return exact if exact.proven else Answer(problem.better(exact.point, rough.point), False, rough.bound)

    def relax(self, problem: Problem, basis: Basis | None = None) -> Relaxed:
        variables = list(problem.columns)
        task, unit = self._task(problem, is_delicate(problem), plain=basis is not None)
        if basis is not None:
            column = {variable: index for index, variable in enumerate(variables)}
            task = task._replace(basis=Basis([column[variable] for variable in basis.columns], basis.rows))
        *_, report = self.process.run(task._replace(relaxed=True))
        if report.values is None or report.prices is None or report.bound is None:
            return Relaxed(NO_POINT if report.status == "infeasible" else NOTHING_FOUND, [], None)
        answer = Answer({variables[n]: value for n, value in report.values.items()}, True, report.bound * float(unit))
        basis = report.basis and Basis(
            [variables[n] for n in report.basis.columns if n < len(variables)], report.basis.rows
        )
        return Relaxed(answer, _prices(problem, task, report.prices, unit), basis)

    def _run(self, problem: Problem, exact: bool) -> Answer:
        if self.seconds_left <= 0:
            return NOTHING_FOUND
        (task, unit), variables = self._task(problem, exact), list(problem.columns)
        point: Point | None = None
        bound: float | None = None
        for report in self.process.run(task):
            if report.values is not None:
                found = ((variables[n], value) for n, value in report.values.items())
                point = {v: round(value) if problem.columns[v].whole else value for v, value in found}
            if report.bound is not None:
                bound = report.bound * float(unit)
            if self.watch:
                self.watch(None if point is None else float(problem.worth(point)), bound)
            if report.values is not None and report.status != "optimal" and problem.satisfied_by(point):
                return Answer(point, True, bound)
        if report.status == "infeasible":
            # A solver that finds a point and then says there is none has failed on its numbers.
            return NO_POINT if point is None else Answer(point, False)
        face = None
        if point is not None and report.prices is not None and self.next_gains is not None:
            face = face_of(problem, point, _prices(problem, task, report.prices, unit))
        return Answer(point, report.status == "optimal", bound, face)

    def _task(self, problem: Problem, exact: bool, plain: bool = False) -> tuple[Task, Value]:
        """With the worth of one unit of the solver's objective."""
        unit, in_steps = _unit(problem, exact)
        scale, gains = float(unit), problem.gains
        if in_steps:
            gains = gains if unit == 1 else {v: float(gain // unit) for v, gain in problem.objective.items()}
        else:
            gains = {v: float(round(gain / scale)) if exact else gain / scale for v, gain in gains.items()}
        given = in_whole_numbers(problem) if exact else problem
        draft = Draft(given.columns, [row[:3] for row in given.constraints], gains, divided=not exact)
        start = None
        if problem.start is not None:
            start = {n: float(problem.start[v]) for n, v in enumerate(problem.columns) if v in problem.start}
        solver = "glpk" if exact else self.options.solver
        tactics = Tactics()
        if solver == "glpk" and not (plain or exact) and self.may_use(TACTICS):
            tactics = tactics_for(problem)
            if tactics.dual or tactics.cuts or tactics.in_order:
                self.used(TACTICS)
        enough = math.inf if problem.enough is None else float(problem.enough) / scale
        return Task(solver, NO_MATRIX, self.seconds_left, tactics, start, exact=exact, enough=enough, draft=draft), unit


def _unit(problem: Problem, exact: bool) -> tuple[Value, bool]:
    """Whole gains let the solver round its bounds. Otherwise the largest is made 1,000, where it is most accurate."""
    if not problem.objective:
        return 1, True
    step, largest = common_step(problem.objective.values()), max(map(abs, problem.gains.values()))
    if largest <= step * (_LARGEST_EXACT_GAIN if exact else _LARGEST_WHOLE_GAIN):
        return step, True
    return largest / (_LARGEST_EXACT_GAIN if exact else 1000), False


def _prices(problem: Problem, task: Task, prices: list[float], unit: Value) -> list[float]:
    """Of the problem's own rows, some of which were scaled on their way to the solver."""

    def scale(index: int, terms: Terms) -> float:
        if not task.exact:
            return float(unit) / divisor(terms)
        given = task.draft.rows[index][0]
        return float(unit * max(map(abs, given.values()), default=0) / max(map(abs, terms.values())))

    rows = enumerate(zip(problem.constraints, prices, strict=False))
    return [price * scale(index, row.terms) if price and row.terms else 0 for index, (row, price) in rows]


Optimize = Callable[[Problem, Search], Answer]
