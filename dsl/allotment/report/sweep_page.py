"""The report of a sweep: its table, each pair of goals against each other, and each figure run by run."""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from allotment.basics.phrases import counted, listed
from allotment.report.charts.bars import Bar, Bars
from allotment.report.charts.scatter import Axis, Point, Scatter
from allotment.report.page import render
from allotment.report.provenance import Changes, Search
from allotment.report.sweep_table import Column, SweepTable

_MOST_PAIRS = 10
_STATUSES = {"mistake": "with a mistake", "unknown": "out of time"}


def sweep_page(title: str, table: SweepTable, changes: Changes, search: Search) -> bytes:
    differing = [aim for aim in table.aims if len({tuple(merit) for merit in aim.merits if merit is not None}) > 1]
    pairs = list(combinations(differing, 2))
    return render(
        "sweep.html",
        title=title,
        table=table,
        summary=summary(table),
        listed=lambda numbers: listed(map(str, numbers)),
        trade_offs=[chart for pair in pairs[:_MOST_PAIRS] if (chart := _trade_off(table, *pair))],
        pairs_left_out=max(0, len(pairs) - _MOST_PAIRS),
        bars=[bars for column in table.figures if (bars := _bars(table, column))],
        changes=changes,
        search=search,
    )


def summary(table: SweepTable) -> str:
    statuses = Counter(run.status for run in table.runs)
    counts = listed(f"{count:,} {_STATUSES.get(status, status)}" for status, count in statuses.items())
    return f"{counted(len(table.runs), 'run')}: {counts}."


def _trade_off(table: SweepTable, across: Column, up: Column) -> Scatter | None:
    (x_axis, xs), (y_axis, ys) = _axis(across), _axis(up)
    together: dict[tuple[float, float], list[int]] = {}
    for index in sorted(xs.keys() & ys.keys()):
        together.setdefault((xs[index], ys[index]), []).append(index)
    points = [
        Point(
            *place,
            listed((_short_name(table, index) for index in runs), most=3),
            "\n".join([*(table.runs[i].label for i in runs), *(f"{c.name}: {c.texts[runs[0]]}" for c in (across, up))]),
            hollow=all(table.beaten[index] for index in runs),
        )
        for place, runs in together.items()
    ]
    return Scatter(f"{up.name} against {across.name}", x_axis, y_axis, points) if points else None


def _short_name(table: SweepTable, index: int) -> str:
    return table.runs[index].settings[table.varied[0]] if len(table.varied) == 1 else str(index + 1)


def _axis(aim: Column) -> tuple[Axis, dict[int, float]]:
    """With each run's place on it. Counts by rank have an order but no size, so they stand at even steps."""
    known = {index: merit for index, merit in enumerate(aim.merits) if merit is not None}
    if any(isinstance(value, list) for value in aim.values):
        order = sorted(set(map(tuple, known.values())))
        places = {index: float(order.index(tuple(merit))) for index, merit in known.items()}
        marks = dict.fromkeys(places.values(), "") | {0.0: "worst", len(order) - 1.0: "best"}
        return Axis(f"{aim.name} (in order, not to scale)", marks), places
    places = {index: float(aim.values[index]) for index in known}
    better = "higher" if aim.direction == "maximize" else "lower"
    return Axis(f"{aim.name} ({better} is better)", {at: aim.texts[index] for index, at in places.items()}), places


def _bars(table: SweepTable, column: Column) -> Bars | None:
    bars = [
        Bar(value, text + ", beaten" * bool(beaten), "faint" if beaten else "plain")
        if type(value) in (int, float)
        else None
        for value, text, beaten in zip(column.values, column.texts, table.beaten, strict=True)
    ]
    rows = [(", ".join(run.settings.values()), [bar]) for run, bar in zip(table.runs, bars, strict=True)]
    return Bars(column.name, [", ".join(table.varied), column.name], rows) if any(bars) else None
