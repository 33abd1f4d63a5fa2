"""The charts that a run's policy calls for."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.report.charts.bars import Bars
from allotment.report.run import Run
from allotment.report.views.choices import choices_chart, ranks_granted
from allotment.report.views.loads import LoadView, load_views
from allotment.report.views.times import TimesView, times_view


@dataclass(frozen=True)
class ChartsView:
    choices: Bars | None
    loads: list[LoadView]
    times: TimesView | None


def charts_view(run: Run) -> ChartsView | None:
    if (found := run.evaluation) is None or not found.placements:
        return None
    case = run.case
    choices = choices_chart({"placements": ranks_granted(case, found)}) if run.policy.ranking else None
    return ChartsView(choices, load_views(case, found), times_view(case, found))
