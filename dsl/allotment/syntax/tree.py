"""The syntax tree. A node's kind is its rule or label in the grammar, or NAME, NUMBER or TEXT for a word."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from allotment.basics.source import Span

# A statement or a table's line that could not be parsed. Its parts are the names that it seems to declare,
# and for a statement, its first word before them.
UNPARSED = "unparsed"
_ONE_WORD = ("name", "reference_type")


@dataclass(frozen=True, eq=False)
class Node:
    kind: str
    parts: tuple[Node, ...]
    span: Span
    # Of a word. It differs from the span's text only where the parser has made a repair.
    spelling: str | None = None

    @property
    def text(self) -> str:
        """As written; for a TEXT, what stands between the quotes, on one line."""
        if self.kind != "TEXT":
            return self.spelling or (self.parts[0].text if self.kind in _ONE_WORD else self.span.text)
        inside = self.span.text[1:-1].replace("\u00a0", " ")
        return " ".join(inside.split()) if "\n" in inside else inside

    def __getitem__(self, index: int) -> Node:
        return self.parts[index]

    def all(self, *kinds: str) -> list[Node]:
        return [part for part in self.parts if part.kind in kinds]

    def find(self, *kinds: str) -> Node | None:
        return next((part for part in self.parts if part.kind in kinds), None)

    def inside(self, kind: str) -> Node | None:
        """The first part of the clause of that kind: the condition of a `where`, say."""
        clause = self.find(kind)
        return None if clause is None else clause[0]

    def walk(self) -> Iterator[Node]:
        yield self
        for part in self.parts:
            yield from part.walk()
