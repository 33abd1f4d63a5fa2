"""Labelled points on two axes. The drawing is laid out in percentages, so its text keeps its size on a phone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from allotment.report.charts.frame import percent

# Shares of the drawing: the margin inside it, and the room that a letter and a line take on a phone.
_MARGIN, _LETTER, _LINE = 0.07, 0.026, 0.055


@dataclass(frozen=True)
class Axis:
    """`marks` word each value that a point has. As many are shown as there is room for."""

    title: str
    marks: dict[float, str]

    def at(self, value: float) -> float:
        low, high = min(self.marks), max(self.marks)
        return 0.5 if low == high else _MARGIN + (1 - 2 * _MARGIN) * (value - low) / (high - low)

    def spaced(self, gap: float) -> Iterator[tuple[float, str]]:
        taken: list[float] = []
        for value in (min(self.marks), max(self.marks), *sorted(self.marks)):
            if all(abs(self.at(value) - other) >= gap for other in taken):
                taken.append(self.at(value))
                yield taken[-1], escape(self.marks[value])

    @property
    def letters(self) -> int:
        return max(map(len, self.marks.values()))


@dataclass(frozen=True)
class Point:
    """`about` shows under the pointer, and stands in for a label that has no room."""

    x: float
    y: float
    label: str
    about: str
    hollow: bool = False


@dataclass(frozen=True)
class Scatter:
    title: str
    across: Axis
    up: Axis
    points: Sequence[Point]

    def __html__(self) -> str:
        shapes = "".join([*self._grid(), *self._points()])
        return (
            f'<div class="scatter" style="--marks:{self.up.letters + 2}ch"><p>↑ {escape(self.up.title)}</p>'
            f'<svg role="img" aria-label="{escape(self.title)}"><rect width="100%" height="100%"/>{shapes}</svg>'
            f'<p class="across">{escape(self.across.title)} →</p></div>'
        )

    def _grid(self) -> Iterator[str]:
        for share, text in self.across.spaced(_LETTER * (self.across.letters + 1)):
            x = percent(share)
            yield f'<line x1="{x}" x2="{x}" y2="100%"/>'
            yield f'<text x="{x}" y="100%" dy="16" text-anchor="middle">{text}</text>'
        for share, text in self.up.spaced(_LINE):
            y = percent(1 - share)
            yield f'<line y1="{y}" y2="{y}" x2="100%"/><text x="-6" y="{y}" dy="4" text-anchor="end">{text}</text>'

    def _points(self) -> Iterator[str]:
        labels: list[tuple[float, float, float]] = []
        for point in sorted(self.points, key=lambda point: point.hollow):
            x, y = self.across.at(point.x), 1 - self.up.at(point.y)
            width, label = _LETTER * (len(point.label) + 1), ""
            for side in (-1, 1):
                left, top = x - width * (x > 0.5), y + side * _LINE / 2
                if all(
                    abs(top - at) >= _LINE * 0.9 or left >= end or left + width <= start for start, end, at in labels
                ):
                    labels.append((left, left + width, top))
                    anchor = 'dx="-7" text-anchor="end"' if x > 0.5 else 'dx="7"'
                    place = f'x="{percent(x)}" y="{percent(y)}" dy="{4 + 11 * side}" {anchor}'
                    label = f"<text {place}>{escape(point.label)}</text>"
                    break
            yield (
                f'<g class="point{" hollow" * point.hollow}"><title>{escape(point.about)}</title>'
                f'<circle cx="{percent(x)}" cy="{percent(y)}" r="5"/>{label}</g>'
            )
