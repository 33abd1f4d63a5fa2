"""Lays out the page: the rule file on the left, and all that follows from it on the right."""

from __future__ import annotations

from importlib.resources import files
from pathlib import Path

from nicegui import ui

from allotment.basics.messages import Mistakes
from allotment.workbench.checking import Checking
from allotment.workbench.document import Document
from allotment.workbench.runs import Runs
from allotment.workbench.solving import Panels, Solving
from allotment.workbench.tables import Tables
from allotment.workbench.trials import Trials
from allotment.workbench.working import show_messages

_TABS = ("Settings", "Tables", "Result", "Why", "Changes")


def open_page(spec: Path, runs: Runs) -> None:
    ui.add_css(files(__package__).joinpath("style.css").read_text(encoding="utf-8"))
    ui.colors(primary="#1f5a96")
    ui.button.default_props("no-caps unelevated")
    bar = ui.row().classes("bar")
    with ui.element().classes("halves"):
        left, right = ui.column().classes("half"), ui.column().classes("half")
    with left:
        try:
            document = Document(spec, bar)
        except Mistakes as mistakes:
            show_messages(mistakes.messages)
            return
        messages = ui.column().classes("messages").props("role=status")
    with right:
        tabs, panel = _tabs()
    with panel["Settings"]:
        trials = Trials()
    with panel["Tables"]:
        tables = Tables()
    with panel["Result"]:
        trouble = ui.column().classes("w-full gap-0 not-solved")
        outdated = ui.label("The rules, settings or data have changed since this run.").classes("message warning")
        outdated.visible = False
    of_run = [_awaiting_run(panel[name]) for name in ("Result", "Why", "Changes")]
    panels = Panels(trouble, of_run[0], of_run[1], of_run[2], lambda: tabs.set_value("Result"))
    with bar:
        ui.space()
        solving = Solving(spec, runs, lambda: trials.of(document.editor.text), panels)
    ui.timer(0.25, Checking(spec, document.editor, trials, tables, solving, messages, outdated).look)


def _tabs() -> tuple[ui.tabs, dict[str, ui.tab_panel]]:
    with ui.tabs().props("dense no-caps align=left").classes("w-full") as tabs:
        for name in _TABS:
            ui.tab(name)
    with ui.tab_panels(tabs, value=_TABS[0], animated=False).classes("panels"):
        return tabs, {name: ui.tab_panel(name) for name in _TABS}


def _awaiting_run(panel: ui.tab_panel) -> ui.column:
    with panel, ui.column().classes("of-run") as column:
        ui.label("Nothing has been solved yet.").classes("aside")
    return column
