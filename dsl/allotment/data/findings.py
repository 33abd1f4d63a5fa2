"""Gathers what is wrong with cells, so that the same mistake in many rows becomes one message."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal

from allotment.basics.messages import Message, Place
from allotment.basics.phrases import counted, listed

# Up to this many different values with one kind of mistake get a message, and a suggestion, each.
_TOLD_APART = 4
_ROWS_NAMED = 3


class BadCell(Exception):
    """`kind` says which mistakes are the same. A `mend` that is costly to work out may be a function."""

    def __init__(self, kind: str, text: str, mend: str | Callable[[], str | None] | None = None) -> None:
        self.kind = kind
        self.text = text
        self.mend = mend


def cited(text: str) -> str:
    """The user's text in quotes, on one line and of a readable length."""
    line = " ".join(text.split())
    return f'"{line if len(line) <= 80 else line[:77] + "…"}"'


Severity = Literal["mistake", "warning"]
_Occurrence = tuple[int, str | None, str, BadCell]


class Findings:
    """The messages about one table."""

    def __init__(self, place: Place) -> None:
        self._place = place
        self._messages: list[Message] = []
        self._cells: dict[tuple[str, str, Severity], list[_Occurrence]] = {}
        self._passed_over: set[int] = set()

    def pass_over(self, row: int) -> None:
        """Says no more about a row whose cells are in the wrong columns."""
        self._passed_over.add(row)

    def add(self, *messages: Message) -> None:
        self._messages.extend(messages)

    def cell(
        self, column: str, bad: BadCell, row: int, header: str | None, value: str, severity: Severity = "mistake"
    ) -> None:
        """`column` is the declared column, which may be read from many headers."""
        if row not in self._passed_over:
            self._cells.setdefault((column, bad.kind, severity), []).append((row, header, value, bad))

    def each_cell(self) -> Iterator[tuple[str, Message]]:
        """A message for every cell, however many are alike, after its declared column. Mends are left out."""
        for (column, _, severity), occurrences in self._cells.items():
            for row, header, value, bad in occurrences:
                place = replace(self._place, row=row, header=header, value=str(value))
                yield column, Message(bad.text, place, None, severity)

    def messages(self) -> list[Message]:
        found = list(self._messages)
        for (_, _, severity), occurrences in self._cells.items():
            occurrences.sort(key=lambda occurrence: occurrence[0])
            by_text: dict[str, list[_Occurrence]] = {}
            for occurrence in occurrences:
                by_text.setdefault(occurrence[3].text, []).append(occurrence)
            groups = by_text.values() if len(by_text) <= _TOLD_APART else [occurrences]
            found.extend(self._message(group, severity) for group in groups)
        return sorted(found, key=lambda message: (message.place and message.place.row) or 0)

    def _message(self, occurrences: list[_Occurrence], severity: Severity) -> Message:
        row, header, value, bad = occurrences[0]
        others: dict[int, str] = {}
        for other_row, _, other_value, _ in occurrences:
            if other_row != row:
                others.setdefault(other_row, other_value)
        text = bad.text
        if others:
            named = [
                f"{number} ({cited(other)})" if other != value else str(number)
                for number, other in list(others.items())[:_ROWS_NAMED]
            ]
            among = "among them " if len(others) > _ROWS_NAMED else "the other is " if len(others) == 1 else "also "
            rows = "row" if len(named) == 1 else "rows"
            text += f" This is so in {counted(len(others) + 1, 'row')}: {among}{rows} {listed(named)}."
        place = replace(self._place, row=row, header=header, value=str(value))
        return Message(text, place, bad.mend() if callable(bad.mend) else bad.mend, severity, len(others) + 1)
