"""Solve and Stop, with the progress between them and the run after."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from threading import Event

from nicegui import ui

import allotment
from allotment.api.editing import choices_in, outline
from allotment.api.results import Result
from allotment.basics.messages import Mistakes
from allotment.report.wording import how_far
from allotment.solve.outcome import Progress
from allotment.workbench.asking import Asking
from allotment.workbench.results import show_changes, show_result
from allotment.workbench.runs import Runs
from allotment.workbench.stamps import Stamps, stamps_of
from allotment.workbench.trials import Trial
from allotment.workbench.working import aside, show_messages


@dataclass(frozen=True)
class Solved:
    trial: Trial
    stamps: Stamps
    result: Result
    folder: Path


@dataclass(frozen=True)
class Panels:
    """Where a run is shown. `trouble` says why there is no new one, and `reveal` turns to it and the result."""

    trouble: ui.column
    result: ui.column
    why: ui.column
    changes: ui.column
    reveal: Callable[[], object]


class Solving:
    def __init__(self, spec: Path, runs: Runs, trial: Callable[[], Trial], panels: Panels) -> None:
        self._spec, self._runs, self._trial, self._panels = spec, runs, trial, panels
        self.latest: Solved | None = None
        self._stop = Event()
        self._started: float | None = None
        self._progress = Progress("reading")
        self._status = ui.label().classes("aside progress")
        self._seconds = ui.number("Time limit, seconds", value=300, min=1).props("outlined dense").classes("w-36")
        self._solve_button = ui.button("Solve", on_click=self._solve)
        self._stop_button = ui.button("Stop", on_click=self._stop.set).props("outline")
        self._stop_button.disable()
        ui.timer(0.2, self._tick)
        ui.context.client.on_disconnect(self._stop.set)

    def _tick(self) -> None:
        if self._started is not None:
            doing = "stopping" if self._stop.is_set() else how_far(self._progress)
            self._status.text = f"{time.monotonic() - self._started:.0f} s, {doing}"

    async def _solve(self) -> None:
        if self._started is not None:
            return
        self._set_busy(True)
        self._panels.trouble.clear()
        trial, folder, seconds = self._trial(), self._runs.new_folder("run"), self._seconds.value or 0
        try:
            earlier, self.latest = self.latest, await aside(lambda: self._run(trial, folder, seconds))
            await self._show(self.latest, earlier)
        except Mistakes as mistakes:
            with self._panels.trouble:
                show_messages(mistakes.messages)
            self._panels.reveal()
        finally:
            self._set_busy(False)

    def _set_busy(self, is_busy: bool) -> None:
        self._stop.clear()
        self._started = time.monotonic() if is_busy else None
        self._progress, self._status.text = Progress("reading"), ""
        self._solve_button.set_enabled(not is_busy)
        self._stop_button.set_enabled(is_busy)

    def _run(self, wanted: Trial, folder: Path, seconds: float) -> Solved:
        found = outline(wanted.text)
        trial, stamps = wanted.within(found), stamps_of(self._spec, found.files)
        result = allotment.solve(
            self._spec,
            folder,
            text=trial.text,
            settings=trial.settings,
            without=sorted(trial.without),
            time_limit=seconds,
            stop=self._stop,
            progress=self._note,
        )
        return Solved(trial, stamps, result, folder)

    def _note(self, progress: Progress) -> None:
        self._progress = progress

    async def _show(self, solved: Solved, earlier: Solved | None) -> None:
        panels = self._panels
        for panel in (panels.result, panels.why, panels.changes):
            panel.clear()
        with panels.result:
            show_result(solved.result, solved.folder, solved.trial)
        panels.reveal()
        choices = await aside(lambda: choices_in(solved.folder)) if solved.result.ok else None
        with panels.why:
            if choices is None:
                ui.label("This run has no assignment to ask about.").classes("aside")
            else:
                Asking(solved.folder, solved.result.record(), choices)
        with panels.changes:
            if earlier is None:
                ui.label("Solve again to see what changed since this run.").classes("aside")
            else:
                out = self._runs.new_folder("changes")
                show_changes(await aside(lambda: allotment.compare(earlier.folder, solved.folder, out)), out)
