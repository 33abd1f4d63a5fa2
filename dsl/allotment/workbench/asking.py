"""Who missed which choice in a run, and why."""

from __future__ import annotations

from pathlib import Path

from nicegui import ui

import allotment
from allotment.api.editing import Choices
from allotment.basics.messages import Mistakes
from allotment.report.record import Record
from allotment.workbench.working import aside, show_messages

_MISSED = """
<q-td :props="props">
  <q-btn v-for="one in props.row.missed" :key="one.key" :label="one.label" dense flat no-caps color="primary"
    @click="$parent.$emit('ask', [props.row.subject, one.key])" />
</q-td>"""


class Asking:
    def __init__(self, folder: Path, record: Record, choices: list[Choices]) -> None:
        self._folder = folder
        self._question: tuple[str, str] | None = None
        subjects, targets = (record["assign"][role]["singular"].capitalize() for role in ("subjects", "targets"))
        ui.label("Click a missed choice to learn why, or name any pair.").classes("aside")
        with ui.row().classes("items-center"):
            subject, target = (ui.input(label).props("outlined dense") for label in (subjects, targets))
            ui.button("Ask why", on_click=lambda: self._ask(subject.value or "", target.value or "")).props("outline")
        self._answer = ui.column().classes("w-full").props("role=status")
        labels = {"subject": subjects, "got": "Got", "missed": "Missed"}
        columns = [{"name": name, "field": name, "label": label, "align": "left"} for name, label in labels.items()]
        rows = [_row(one) for one in sorted(choices, key=lambda one: not one.missed)]
        table = ui.table(columns=columns, rows=rows, row_key="subject", pagination=15)
        table.props("dense flat bordered wrap-cells").classes("w-full").add_slot("body-cell-missed", _MISSED)
        table.on("ask", lambda event: self._ask(*event.args))
        subject.on_value_change(lambda change: table.set_filter(change.value or ""))

    async def _ask(self, subject: str, target: str) -> None:
        self._question = subject, target
        self._answer.clear()
        with self._answer:
            ui.label(f"Working out why {subject} did not get {target}…").classes("aside")
        text, messages = None, []
        try:
            text = (await aside(lambda: allotment.why(self._folder, subject, target))).text
        except Mistakes as mistakes:
            messages = mistakes.messages
        if self._question == (subject, target) and not self._answer.is_deleted:
            self._answer.clear()
            with self._answer:
                show_messages(messages)
                if text:
                    ui.label(text).classes("answer")


def _row(choices: Choices) -> Record:
    return {
        "subject": choices.subject,
        "got": ", ".join(_ranked(*pair) for pair in choices.got.items()) or "nothing",
        "missed": [{"key": key, "label": _ranked(key, rank)} for key, rank in choices.missed.items()],
    }


def _ranked(key: str, rank: int | None) -> str:
    return key if rank is None else f"{key} (choice {rank})"
