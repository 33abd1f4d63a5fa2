"""The goals, wishes and measures of two runs side by side, as plain data. Differences are worked out exactly."""

from __future__ import annotations

from allotment.basics.values import Fraction, Value
from allotment.explain.differences import paired
from allotment.report.record import Record, plain
from allotment.report.run import Run

_Rows = dict[tuple[str, ...], Value]


def side_by_side(before: Value, after: Value) -> Record:
    """Only two finite numbers have a difference. `percent` is of the size of the first, so zero has none."""
    difference = after - before if {type(before), type(after)} <= {int, Fraction} else None
    percent = Fraction(100 * difference) / abs(before) if difference is not None and before else None
    return {"before": plain(before), "after": plain(after), "difference": plain(difference), "percent": plain(percent)}


def goal_records(first: Run, second: Run) -> list[Record]:
    old, new = ({f.goal.name: f for f in run.evaluation.goals} if run.evaluation else {} for run in (first, second))
    records = []
    for name, before, after in paired(old, new):
        directions = {found.goal.direction for found in (before, after) if found}
        direction = directions.pop() if len(directions) == 1 else None
        figures = side_by_side(before and before.value, after and after.value)
        records.append({"name": name, "direction": direction, **figures})
    return records


def wish_records(first: Run, second: Run) -> list[Record]:
    """The figures are by how much each is missed."""
    old, new = (
        {f.name: f.missed_by for f in run.evaluation.wishes} if run.evaluation else {} for run in (first, second)
    )
    return [{"name": name, **side_by_side(before, after)} for name, before, after in paired(old, new)]


def measure_records(first: Run, second: Run) -> list[Record]:
    """A measure that the runs group in different ways stands once for each."""
    records = []
    for (name, headings), before, after in paired(_measures(first), _measures(second)):
        rows = list(paired(before or {}, after or {}))
        if headings:
            by_group = [{"group": list(group), **side_by_side(*values)} for group, *values in rows]
            records.append({"name": name, "by": list(headings), "rows": by_group})
        else:
            records.append({"name": name, **side_by_side(*rows[0][1:])})
    return records


def _measures(run: Run) -> dict[tuple[str, tuple[str, ...]], _Rows]:
    measures = run.evaluation.measures if run.evaluation else []
    return {(found.measure.name, found.headings): {row.group: row.value for row in found.rows} for found in measures}
