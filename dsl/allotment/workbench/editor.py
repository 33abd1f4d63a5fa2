"""The rule file's editor, and the marks in it. Its other half is editor.js."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from importlib.resources import files

from nicegui import ui

from allotment.api.editing import Outline, keywords
from allotment.basics.messages import Message
from allotment.report.record import Record


class Editor:
    def __init__(self, text: str, on_save: Callable[[], None]) -> None:
        ui.add_head_html(f"<script>{files(__package__).joinpath('editor.js').read_text(encoding='utf-8')}</script>")
        self.field = ui.codemirror(text, indent="  ", line_wrapping=True, keymap={"Mod-s": on_save}).classes("rules")
        self._call("window.rules = ruleEditor", self.field.id, keywords(), text)

    @property
    def text(self) -> str:
        return str(self.field.value)

    def note_saved(self, text: str) -> None:
        """Closing the page warns while the text differs from this."""
        self._call("rules.saved", text)

    def go_to(self, line: int) -> None:
        self._call("rules.goTo", line)

    def mark(self, text: str, outline: Outline, messages: list[Message], conflict: Record | None) -> None:
        """The browser drops marks that were worked out for another text than it has by now."""
        self._call("rules.learn", outline.names, outline.columns)
        self._call(
            "rules.mark", text, [*_of_messages(messages), *(_of_conflict(outline, conflict) if conflict else ())]
        )

    def _call(self, function: str, *arguments: object) -> None:
        self.field.client.run_javascript(f"void ({function}(...{json.dumps(arguments)}))")


def line_of(message: Message) -> int | None:
    """In the spec. A table's lines have no excerpt."""
    return message.place.line if message.place and message.place.excerpt is not None else None


def _of_messages(messages: list[Message]) -> Iterator[Record]:
    for message in messages:
        if (place := message.place) and (line := line_of(message)):
            title = f"{message.text} {message.mend or ''}".strip()
            yield _stretch(line, place.column or 1, place.length or 1, message.severity, title)


def _of_conflict(outline: Outline, conflict: Record) -> Iterator[Record]:
    spans = [outline.clauses[name][1] for name in conflict["rules"] if name in outline.clauses]
    for span in spans or ([outline.assign] if outline.assign else []):
        for number, line in enumerate(span.text.rstrip().split("\n"), span.place.line or 1):
            yield _stretch(number, 1, len(line), "conflict", conflict["summary"])


def _stretch(line: int, column: int, length: int, kind: str, title: str) -> Record:
    return {"line": line, "column": column, "length": length, "kind": kind, "title": title}
