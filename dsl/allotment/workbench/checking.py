"""Checks again whenever the text, a trial or a file of data has changed, and shows what was found."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from nicegui import ui

import allotment
from allotment.api.editing import outline, tables_as_read
from allotment.basics.messages import Message, Mistakes, has_mistakes
from allotment.workbench.editor import Editor, line_of
from allotment.workbench.solving import Solved, Solving
from allotment.workbench.stamps import Stamps, stamps_of
from allotment.workbench.tables import Tables
from allotment.workbench.trials import Trial, Trials
from allotment.workbench.working import aside, show_messages


@dataclass
class Checking:
    """`outdated` is shown while the latest run is of something else than the page now holds."""

    spec: Path
    editor: Editor
    trials: Trials
    tables: Tables
    solving: Solving
    messages: ui.column
    outdated: ui.label
    _files: tuple[str, ...] = ()
    _checked: object = None

    async def look(self) -> None:
        wanted, solved = self.trials.of(self.editor.text), self.solving.latest
        if (wanted, solved and solved.folder, self._stamps()) == self._checked:
            return
        try:
            await self._check(wanted, solved)
        except Mistakes as mistakes:
            self._checked = wanted, solved and solved.folder, self._stamps()
            self._list(mistakes.messages)

    async def _check(self, wanted: Trial, solved: Solved | None) -> None:
        found = await aside(lambda: outline(wanted.text))
        self._files = tuple(found.files)
        self._checked = wanted, solved and solved.folder, self._stamps()
        trial = wanted.within(found)
        check = partial(allotment.check, text=trial.text, settings=trial.settings, without=trial.without)
        messages = (await aside(lambda: check(self.spec))).messages
        if self.editor.text != trial.text:
            self._checked = None
            return
        is_current = solved is not None and (solved.trial, solved.stamps) == (trial, self._stamps())
        self.outdated.visible = solved is not None and not is_current
        self.editor.mark(trial.text, found, messages, solved.result.conflict if solved and is_current else None)
        self._list(messages)
        self.trials.show(found)
        self.tables.show(await aside(lambda: tables_as_read(self.spec, trial.text, trial.settings)))

    def _stamps(self) -> Stamps:
        return stamps_of(self.spec, self._files)

    def _list(self, messages: list[Message]) -> None:
        self.messages.clear()
        with self.messages:
            if not has_mistakes(messages):
                ui.label("No mistakes.").classes("message sound")
            for message, label in zip(messages, show_messages(messages), strict=True):
                if line := line_of(message):
                    label.classes("cursor-pointer").on("click", partial(self.editor.go_to, line))
