"""A matrix loaded into GLPK, and its relaxation."""

from __future__ import annotations

import ctypes
import math
import time
from array import array
from typing import Any

import swiglpk as glp

from allotment.solve.child.task import Basis, Matrix

WHOLE_WITHIN = 1e-7
_LONGEST_MILLISECONDS = 2**31 - 2


class GlpkProblem:
    """Columns and rows are counted from 0 here, and from 1 in GLPK."""

    def __init__(self, matrix: Matrix, seconds: float) -> None:
        self.matrix, self.deadline = matrix, time.monotonic() + seconds
        self.handle = handle = glp.glp_create_prob()
        glp.glp_set_obj_dir(handle, glp.GLP_MAX)
        glp.glp_add_cols(handle, len(matrix.gains))
        for column, gain in enumerate(matrix.gains):
            self.free(column)
            glp.glp_set_obj_coef(handle, column + 1, gain)
        # GLPK wants at least one row.
        glp.glp_add_rows(handle, max(1, len(matrix.row_low)))
        rows = array("i")
        for row, (low, high) in enumerate(zip(matrix.row_low, matrix.row_high, strict=True), 1):
            glp.glp_set_row_bnds(handle, row, _kind_of_limits(low, high), low, high)
            rows.extend([row] * (matrix.starts[row] - matrix.starts[row - 1]))
        columns = array("i", [column + 1 for column in matrix.columns])
        glp.glp_load_matrix(handle, len(rows), _from_one(rows), _from_one(columns), _from_one(matrix.entries))
        glp.glp_scale_prob(handle, glp.GLP_SF_GM | glp.GLP_SF_EQ | glp.GLP_SF_2N | glp.GLP_SF_SKIP)

    @property
    def milliseconds(self) -> int:
        return int(min(max(1, 1000 * (self.deadline - time.monotonic())), _LONGEST_MILLISECONDS))

    def limit(self, column: int, low: float, high: float) -> None:
        glp.glp_set_col_bnds(self.handle, column + 1, _kind_of_limits(low, high), low, high)

    def free(self, column: int) -> None:
        self.limit(column, self.matrix.column_low[column], self.matrix.column_high[column])

    def relax(self, dual: bool, most_steps: int | None = None) -> str:
        """Gives a Report's status."""
        options = glp.glp_smcp()
        glp.glp_init_smcp(options)
        options.out_frq, options.tm_lim = 250, self.milliseconds
        options.it_lim = most_steps or options.it_lim
        if dual:
            options.meth, options.r_test = glp.GLP_DUALP, glp.GLP_RT_FLIP
        code = glp.glp_simplex(self.handle, options)
        if code not in (0, glp.GLP_ETMLIM, glp.GLP_EITLIM):
            glp.glp_std_basis(self.handle)
            options.meth = glp.GLP_PRIMAL
            code = glp.glp_simplex(self.handle, options)
        return self._status(code)

    def relax_exactly(self) -> str:
        """In rational arithmetic, from where floating point got to."""
        self.relax(dual=True, most_steps=10 * (len(self.matrix.gains) + len(self.matrix.row_low)))
        options = glp.glp_smcp()
        glp.glp_init_smcp(options)
        options.tm_lim = self.milliseconds
        code = glp.glp_exact(self.handle, options)
        if code not in (0, glp.GLP_ETMLIM):
            glp.glp_std_basis(self.handle)
            code = glp.glp_exact(self.handle, options)
        return "stopped" if time.monotonic() > self.deadline else self._status(code)

    def _status(self, code: int) -> str:
        if code:
            return "stopped" if code in (glp.GLP_ETMLIM, glp.GLP_EITLIM) else "failed"
        return {glp.GLP_OPT: "optimal", glp.GLP_NOFEAS: "infeasible"}.get(glp.glp_get_status(self.handle), "failed")

    def values(self) -> dict[int, float]:
        """Of the relaxation until a column is declared whole, and of the best whole answer after."""
        return {column: value for column, value in enumerate(glp.get_col_primals(self.handle)) if value}

    def fractional(self, values: dict[int, float]) -> list[int]:
        whole = self.matrix.whole
        return [
            column for column, value in values.items() if whole[column] and abs(value - round(value)) > WHOLE_WITHIN
        ]

    def prices(self) -> list[float]:
        return [glp.glp_get_row_dual(self.handle, row + 1) for row in range(len(self.matrix.row_low))]

    def basis(self) -> Basis:
        handle = self.handle
        columns = [n for n in range(len(self.matrix.gains)) if glp.glp_get_col_stat(handle, n + 1) == glp.GLP_BS]
        states = (glp.glp_get_row_stat(handle, row + 1) for row in range(len(self.matrix.row_low)))
        return Basis(columns, {row: state == glp.GLP_NU for row, state in enumerate(states) if state != glp.GLP_BS})

    def start_from(self, basis: Basis, values: dict[int, float]) -> None:
        glp.glp_std_basis(self.handle)
        for column, value in values.items():
            if value >= self.matrix.column_high[column] - WHOLE_WITHIN:
                glp.glp_set_col_stat(self.handle, column + 1, glp.GLP_NU)
        for column in basis.columns:
            glp.glp_set_col_stat(self.handle, column + 1, glp.GLP_BS)
        for row, upper in basis.rows.items():
            glp.glp_set_row_stat(self.handle, row + 1, glp.GLP_NU if upper else glp.GLP_NL)


def _kind_of_limits(low: float, high: float) -> Any:
    if low == -math.inf:
        return glp.GLP_FR if high == math.inf else glp.GLP_UP
    return glp.GLP_LO if high == math.inf else glp.GLP_FX if low == high else glp.GLP_DB


def _from_one(numbers: array[Any]) -> Any:
    """A copy that GLPK can read, which counts from 1. swiglpk's own converters return garbage."""
    copy = (glp.intArray if numbers.typecode == "i" else glp.doubleArray)(len(numbers) + 1)
    ctypes.memmove(int(copy.this) + numbers.itemsize, numbers.buffer_info()[0], len(numbers) * numbers.itemsize)
    return copy
