"""Runs one task on GLPK."""

from __future__ import annotations

import math
import re
import sys
from typing import Any

import swiglpk as glp

from allotment.solve.child.dive import dive
from allotment.solve.child.exact import search_exactly
from allotment.solve.child.glpk_problem import WHOLE_WITHIN, GlpkProblem
from allotment.solve.child.task import Report, Send, Task

_SEARCH_LINE = re.compile(r"\+\s*\d+: (>>>>>|mip =).*<=\s+(\S+)")


def run(task: Task, send: Send) -> Report:
    work = _Run(task, send)
    # GLPK keeps no reference to the hook. It holds the GIL too, so the hook is also where other threads get to run.
    hook = work.heard
    glp.glp_term_hook(hook)
    problem = GlpkProblem(task.matrix, task.seconds)
    try:
        return work.report(problem)
    finally:
        glp.glp_term_hook(None)
        glp.glp_delete_prob(problem.handle)


class _Run:
    def __init__(self, task: Task, send: Send) -> None:
        self.task, self.send = task, send
        self.bound: float | None = None
        self.searching: GlpkProblem | None = None

    def report(self, problem: GlpkProblem) -> Report:
        task, handle = self.task, problem.handle
        if task.basis is not None:
            problem.start_from(task.basis, task.start or {})
        else:
            glp.glp_adv_basis(handle, 0)
        if task.exact and not task.relaxed:
            return search_exactly(problem, task.start, self.send)
        status = problem.relax_exactly() if task.exact else problem.relax(task.tactics.dual)
        if status != "optimal":
            return Report("infeasible" if status == "infeasible" else "stopped" if status == "stopped" else "failed")
        self.bound, values = glp.glp_get_obj_val(handle), problem.values()
        if task.relaxed or not problem.fractional(values):
            return Report(
                "optimal", values, self.bound, prices=problem.prices(), basis=problem.basis() if task.relaxed else None
            )
        self.send(Report("searching", None, self.bound))
        root, best = problem.basis(), task.start
        if task.tactics.dive and (found := dive(problem, self._worth(best) + 1e-6)) is not None:
            if self._worth(found) >= task.enough:
                return Report("stopped", found, self.bound)
            self.send(Report("searching", best := found, self.bound))
        for column, whole in enumerate(task.matrix.whole, 1):
            if whole:
                glp.glp_set_col_kind(handle, column, glp.GLP_IV)
        known = best is not None and self._teach(problem, best)
        problem.start_from(root, values)
        if problem.relax(dual=True) != "optimal":
            return Report("stopped", None, self.bound)
        return self._search(problem, known)

    def _worth(self, values: dict[int, float] | None) -> float:
        return -math.inf if values is None else sum(self.task.matrix.gains[n] * value for n, value in values.items())

    def _teach(self, problem: GlpkProblem, values: dict[int, float]) -> bool:
        """GLPK starts only from an answer of its own, so it is made to find this one."""
        whole = [column for column, whole in enumerate(self.task.matrix.whole) if whole]
        for column in whole:
            problem.limit(column, *[round(values.get(column, 0))] * 2)
        found = problem.relax(dual=True) == "optimal" and glp.glp_intopt(problem.handle, self._options(problem)) == 0
        for column in whole:
            problem.free(column)
        return found and bool(glp.glp_mip_status(problem.handle) == glp.GLP_OPT)

    def _options(self, problem: GlpkProblem) -> Any:
        options = glp.glp_iocp()
        glp.glp_init_iocp(options)
        options.out_frq, options.out_dly, options.tm_lim = 250, 250, problem.milliseconds
        # By default the objective's tolerance is so wide that a large total hides a small term.
        options.tol_obj, options.tol_int = 1e-11, WHOLE_WITHIN
        return options

    def _search(self, problem: GlpkProblem, known: bool) -> Report:
        options, tactics = self._options(problem), self.task.tactics
        options.use_sol = int(known)
        options.br_tech = glp.GLP_BR_FFV if tactics.in_order else glp.GLP_BR_PCH
        options.bt_tech = glp.GLP_BT_DFS if tactics.in_order else glp.GLP_BT_BLB
        options.gmi_cuts = options.mir_cuts = options.cov_cuts = int(tactics.cuts)
        self.searching = problem
        code = glp.glp_intopt(problem.handle, options)
        status = glp.glp_mip_status(problem.handle)
        if code == 0 and status == glp.GLP_NOFEAS:
            return Report("infeasible")
        if code == 0 and status == glp.GLP_OPT:
            return Report("optimal", problem.values(), glp.glp_mip_obj_val(problem.handle))
        values = problem.values() if status == glp.GLP_FEAS else None
        return Report("stopped" if code == glp.GLP_ETMLIM else "failed", values, self.bound)

    def heard(self, line: str) -> None:
        if glp.glp_at_error():
            print(line, end="", file=sys.stderr, flush=True)
        elif self.searching and (match := _SEARCH_LINE.match(line)):
            if match[2][-1].isdigit():
                # The log has ten digits.
                self.bound = float(match[2]) + 1e-9 * abs(float(match[2]))
            self.send(Report("searching", self.searching.values() if match[1] == ">>>>>" else None, self.bound))
