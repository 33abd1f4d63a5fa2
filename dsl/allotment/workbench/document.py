"""Keeps the editor's text and the file on disk in step, and never loses either."""

from __future__ import annotations

from pathlib import Path

from nicegui import ui

from allotment.basics.messages import Mistakes
from allotment.workbench.editor import Editor
from allotment.workbench.saving import SpecFile
from allotment.workbench.working import show_messages


class Document:
    def __init__(self, spec: Path, bar: ui.row) -> None:
        """Raises Mistakes if the file cannot be read."""
        self._file = SpecFile(spec)
        with bar:
            ui.label(spec.name).classes("heading")
            ui.button("Save", on_click=self._save).props("outline")
            self._state = ui.label("Saved").classes("aside saved")
        with ui.row().classes("message warning items-center") as self._clash:
            ui.label("The file has changed on disk.")
            mine = ui.button("Download my text", on_click=lambda: ui.download.content(self.editor.text, spec.name))
            theirs = ui.button("Drop my edits and load it", on_click=self._reload)
            for button in (mine, theirs):
                button.props("outline dense")
        self._clash.visible = False
        self._trouble = ui.column().classes("w-full gap-0 not-saved")
        self.editor: Editor = Editor(self._file.text, self._save)
        self.editor.field.on_value_change(self._show_state)
        ui.timer(1, self._watch)

    def _show_state(self) -> None:
        self._state.text = "Saved" if self.editor.text == self._file.text else "Not saved"

    def _watch(self) -> None:
        self._clash.visible = self._file.changed_on_disk()

    def _save(self) -> None:
        try:
            self._file.save(self.editor.text)
        except Mistakes as mistakes:
            self._refuse(mistakes)
        else:
            self._in_step()

    def _reload(self) -> None:
        try:
            self._file.reload()
        except Mistakes as mistakes:
            self._refuse(mistakes)
        else:
            self.editor.field.value = self._file.text
            self._in_step()

    def _refuse(self, mistakes: Mistakes) -> None:
        self._trouble.clear()
        with self._trouble:
            show_messages(mistakes.messages)

    def _in_step(self) -> None:
        self._trouble.clear()
        self._clash.visible = False
        self.editor.note_saved(self._file.text)
        self._show_state()
