"""A run on the page: its verdict, any conflict with its repairs, the report, and what changed."""

from __future__ import annotations

from pathlib import Path

from nicegui import ui

from allotment.api.comparing import CompareResult
from allotment.api.results import Result
from allotment.report import comparison_words, wording
from allotment.report.record import Record
from allotment.report.run_folder import REPORT, WORKBOOK
from allotment.workbench.runs import address_of
from allotment.workbench.trials import Trial

_LINES_SHOWN = 6


def show_result(result: Result, folder: Path, trial: Trial) -> None:
    record = result.record()
    ui.label(f"{result.status.capitalize()}. {wording.verdict(record)}").classes("heading verdict")
    for line in filter(None, (wording.bound(record), trial.words and f"Tried: {trial.words}.")):
        ui.label(line)
    if result.conflict:
        _conflict(result.conflict)
    with ui.row():
        if WORKBOOK in record["outputs"]:
            ui.link("Download the workbook", address_of(folder, WORKBOOK)).props("download")
        ui.link("Open the report in a tab", address_of(folder, REPORT), new_tab=True)
        ui.label(f"Kept in {folder}").classes("aside")
    _frame(folder, "Report")


def show_changes(comparison: CompareResult, folder: Path) -> None:
    ui.label(comparison_words.headline(comparison.record())).classes("heading changes")
    _frame(folder, "Changes")


def _conflict(conflict: Record) -> None:
    with ui.column().classes("conflict"):
        ui.label(conflict["summary"]).classes("heading")
        _first(conflict["statements"])
        ui.label(wording.about_repairs(conflict)).classes("heading")
        for repair in conflict["repairs"]:
            ui.label(f"{repair['summary']}:")
            _first([change["text"] for change in repair["changes"]])


def _first(lines: list[str]) -> None:
    for line in wording.first_of(lines, _LINES_SHOWN):
        ui.label(line).classes("pl-4")


def _frame(folder: Path, title: str) -> None:
    ui.element("iframe").props(f'src="{address_of(folder, REPORT)}" title="{title}"').classes("report")
