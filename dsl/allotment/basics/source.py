"""The text of a spec, and stretches of it that travel through every stage."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.messages import Place


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    text: str


@dataclass(frozen=True, slots=True)
class Span:
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def words(self) -> str:
        """The text on one line."""
        return " ".join(self.text.split())

    @property
    def place(self) -> Place:
        """The first line of the span."""
        text = self.source.text
        line_start = text.rfind("\n", 0, self.start) + 1
        line_end = end if (end := text.find("\n", self.start)) >= 0 else len(text)
        return Place(
            self.source.name,
            line=text.count("\n", 0, self.start) + 1,
            column=self.start - line_start + 1,
            length=max(1, min(self.end, line_end) - self.start),
            excerpt=text[line_start:line_end].rstrip(),
        )

    def __repr__(self) -> str:
        return repr(self.text)
