"""One record for every mistake and warning, whichever stage finds it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

_WIDEST_EXCERPT = 160


@dataclass(frozen=True, slots=True)
class Place:
    """Where to look: a stretch of a line in a spec, or a cell, row or column in a table."""

    file: str
    line: int | None = None
    column: int | None = None
    length: int | None = None
    excerpt: str | None = None
    sheet: str | None = None
    row: int | None = None
    header: str | None = None
    value: str | None = None

    def __str__(self) -> str:
        parts = [self.file]
        if self.sheet is not None:
            parts.append(f'sheet "{self.sheet}"')
        if self.line is not None:
            parts.append(f"line {self.line}")
        if self.row is not None:
            parts.append(f"row {self.row}")
        if self.header is not None:
            parts.append(f'column "{self.header}"')
        return ", ".join(parts)


@dataclass(frozen=True, slots=True)
class Message:
    """What is wrong, where, and how to mend it. `count` is how many rows share it; `place` is the first."""

    text: str
    place: Place | None = None
    mend: str | None = None
    severity: Literal["mistake", "warning"] = "mistake"
    count: int = 1

    def __str__(self) -> str:
        lines = [self.severity.capitalize() + (f" in {self.place}" if self.place else "") + f": {self.text}"]
        if (place := self.place) and place.excerpt is not None and place.column is not None:
            start = place.column - 1
            before, rest = place.excerpt[:start], place.excerpt[start:]
            before = before if len(before) <= _WIDEST_EXCERPT else "…" + before[-_WIDEST_EXCERPT // 2 :]
            rest = rest if len(rest) <= _WIDEST_EXCERPT else rest[:_WIDEST_EXCERPT] + "…"
            lines.append(f"  {place.line:>4} | {before}{rest}".expandtabs(1))
            lines.append(f"       | {' ' * _width(before)}{'^' * max(1, _width(rest[: place.length or 1]))}")
        if self.mend:
            lines.append(f"  {self.mend}")
        return "\n".join(lines)

    def record(self) -> dict[str, object]:
        where = {name: getattr(self.place, name, None) for name in Place.__slots__}
        return {"severity": self.severity, "message": self.text, "mend": self.mend, "count": self.count, **where}


def _width(text: str) -> int:
    """Columns on a terminal, so that the underline meets its place in any script."""
    from unicodedata import category, east_asian_width

    return sum(0 if category(c) in ("Mn", "Me", "Cf") else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def warning(text: str, place: Place | None = None, mend: str | None = None, count: int = 1) -> Message:
    return Message(text, place, mend, "warning", count)


class Mistakes(Exception):
    """The spec, the data or the command is wrong. `messages` may hold warnings beside the mistakes."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = list(messages)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.messages))


class Fault(Exception):
    """Something that is our fault and never the user's, such as the evaluator refusing a solver's answer."""


def mistake(text: str, place: Place | None = None, mend: str | None = None) -> Mistakes:
    return Mistakes(Message(text, place, mend))


def has_mistakes(messages: Iterable[Message]) -> bool:
    return any(message.severity == "mistake" for message in messages)
