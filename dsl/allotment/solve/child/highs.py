"""Runs one task on HiGHS, which is an optional extra."""

from __future__ import annotations

import math
from typing import Any

import highspy

from allotment.solve.child.task import Report, Send, Task


def run(task: Task, send: Send) -> Report:
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 1e-9}
    for name, value in {**options, "mip_feasibility_tolerance": 1e-7, "time_limit": max(task.seconds, 0.001)}.items():
        solver.setOptionValue(name, value)
    solver.passModel(_model(task))
    solver.cbMipImprovingSolution.subscribe(
        lambda event: send(
            Report("searching", _values(event.data_out.mip_solution), _known(event.data_out.mip_dual_bound))
        )
    )
    solver.run()
    status, found = solver.getModelStatus(), solver.getInfo()
    values = _values(solver.getSolution().col_value) if found.primal_solution_status == 2 else None
    if status == highspy.HighsModelStatus.kOptimal:
        prices = list(solver.getSolution().row_dual) if task.relaxed else None
        return Report("optimal", values, found.objective_function_value, prices=prices)
    # Every column has limits, so a model is never unbounded.
    if status in (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible):
        return Report("infeasible")
    bound = _known(found.mip_dual_bound) if any(task.matrix.whole) and not task.relaxed else None
    stopped = status == highspy.HighsModelStatus.kTimeLimit
    return Report("stopped" if stopped else "failed", values, bound)


def _model(task: Task) -> Any:
    matrix, model = task.matrix, highspy.HighsLp()
    model.num_col_, model.num_row_ = len(matrix.gains), len(matrix.row_low)
    model.sense_, model.col_cost_ = highspy.ObjSense.kMaximize, list(matrix.gains)
    model.col_lower_, model.col_upper_ = list(matrix.column_low), list(matrix.column_high)
    model.row_lower_, model.row_upper_ = list(matrix.row_low), list(matrix.row_high)
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_, model.a_matrix_.index_ = list(matrix.starts), list(matrix.columns)
    model.a_matrix_.value_ = list(matrix.entries)
    if not task.relaxed:
        kinds = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
        model.integrality_ = [kinds[whole] for whole in matrix.whole]
    return model


def _values(numbers: Any) -> dict[int, float]:
    return {column: float(value) for column, value in enumerate(numbers) if value}


def _known(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None
