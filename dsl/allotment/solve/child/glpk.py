"""Runs one task on GLPK."""

from __future__ import annotations

import ctypes
import math
import re
import time
from array import array
from typing import Any

import swiglpk as glp

from allotment.solve.child.task import Matrix, Report, Send, Task

_SEARCH_LINE = re.compile(r"\+\s*\d+: (>>>>>|mip =).*<=\s+(\S+)")
_LONGEST_MILLISECONDS = 2**31 - 2


def run(task: Task, send: Send) -> Report:
    problem = glp.glp_create_prob()
    try:
        return _Run(problem, task, send).report()
    finally:
        glp.glp_term_hook(None)
        glp.glp_delete_prob(problem)


class _Run:
    def __init__(self, problem: Any, task: Task, send: Send) -> None:
        self.problem, self.task, self.send = problem, task, send
        self.deadline = time.monotonic() + task.seconds
        self.bound: float | None = None
        self.searching = False
        # GLPK keeps no reference to the hook. It holds the GIL too, so the hook is also where other threads get to run.
        self.hook = self._heard
        glp.glp_term_hook(self.hook)

    def report(self) -> Report:
        problem = self.problem
        _load(problem, self.task.matrix)
        glp.glp_scale_prob(problem, glp.GLP_SF_GM | glp.GLP_SF_EQ | glp.GLP_SF_2N | glp.GLP_SF_SKIP)
        glp.glp_adv_basis(problem, 0)
        if stopped := self._relax():
            return stopped
        self.bound = glp.glp_get_obj_val(problem)
        for column, whole in enumerate(self.task.matrix.whole, 1):
            if whole:
                glp.glp_set_col_kind(problem, column, glp.GLP_IV)
        return self._search()

    def _relax(self) -> Report | None:
        """Solves the relaxation, and gives a report only if the search cannot go on from there."""
        options = glp.glp_smcp()
        glp.glp_init_smcp(options)
        options.out_frq, options.tm_lim = 250, self._milliseconds()
        code = glp.glp_simplex(self.problem, options)
        if code not in (0, glp.GLP_ETMLIM):
            glp.glp_std_basis(self.problem)
            code = glp.glp_exact(self.problem, options)
        status = glp.glp_get_status(self.problem)
        if code == 0 and status in (glp.GLP_OPT, glp.GLP_NOFEAS):
            return None if status == glp.GLP_OPT else Report("infeasible")
        return Report("stopped") if code == glp.GLP_ETMLIM else Report("failed", detail=f"simplex gave code {code}")

    def _search(self) -> Report:
        options = glp.glp_iocp()
        glp.glp_init_iocp(options)
        options.out_frq, options.out_dly, options.tm_lim = 250, 250, self._milliseconds()
        options.tol_obj, options.tol_int = 1e-11, 1e-7
        options.br_tech = glp.GLP_BR_PCH
        self.searching = True
        code = glp.glp_intopt(self.problem, options)
        status = glp.glp_mip_status(self.problem)
        if code == 0 and status == glp.GLP_NOFEAS:
            return Report("infeasible")
        if code == 0 and status == glp.GLP_OPT:
            return Report("optimal", self._values(), glp.glp_mip_obj_val(self.problem))
        values = self._values() if status == glp.GLP_FEAS else None
        return Report("stopped" if code == glp.GLP_ETMLIM else "failed", values, self.bound, f"search gave code {code}")

    def _heard(self, line: str) -> None:
        if self.searching and (match := _SEARCH_LINE.match(line)):
            if match[2][-1].isdigit():
                # The log has ten digits.
                self.bound = float(match[2]) + 1e-9 * abs(float(match[2]))
            self.send(Report("searching", self._values() if match[1] == ">>>>>" else None, self.bound))

    def _values(self) -> dict[int, float]:
        return {column: value for column, value in enumerate(glp.get_col_primals(self.problem)) if value}

    def _milliseconds(self) -> int:
        return int(min(max(1, 1000 * (self.deadline - time.monotonic())), _LONGEST_MILLISECONDS))


def _load(problem: Any, matrix: Matrix) -> None:
    glp.glp_set_obj_dir(problem, glp.GLP_MAX)
    glp.glp_add_cols(problem, len(matrix.gains))
    for column, (gain, low, high) in enumerate(
        zip(matrix.gains, matrix.column_low, matrix.column_high, strict=True), 1
    ):
        glp.glp_set_col_bnds(problem, column, _kind_of_limits(low, high), low, high)
        glp.glp_set_obj_coef(problem, column, gain)
    # GLPK wants at least one row.
    glp.glp_add_rows(problem, max(1, len(matrix.row_low)))
    rows = array("i")
    for row, (low, high) in enumerate(zip(matrix.row_low, matrix.row_high, strict=True), 1):
        glp.glp_set_row_bnds(problem, row, _kind_of_limits(low, high), low, high)
        rows.extend([row] * (matrix.starts[row] - matrix.starts[row - 1]))
    columns = array("i", [column + 1 for column in matrix.columns])
    glp.glp_load_matrix(problem, len(rows), _from_one(rows), _from_one(columns), _from_one(matrix.entries))


def _kind_of_limits(low: float, high: float) -> Any:
    if low == -math.inf:
        return glp.GLP_FR if high == math.inf else glp.GLP_UP
    return glp.GLP_LO if high == math.inf else glp.GLP_FX if low == high else glp.GLP_DB


def _from_one(numbers: array[Any]) -> Any:
    """A copy that GLPK can read, which counts from 1. swiglpk's own converters return garbage."""
    copy = (glp.intArray if numbers.typecode == "i" else glp.doubleArray)(len(numbers) + 1)
    ctypes.memmove(int(copy.this) + numbers.itemsize, numbers.buffer_info()[0], len(numbers) * numbers.itemsize)
    return copy
