"""Bars on one scale: a row for each thing, and a column for each slot, run or other series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, TypeAlias

from allotment.basics.values import Number
from allotment.report.charts.frame import framed, percent

Tone: TypeAlias = Literal["plain", "strong", "faint", "wrong"]


@dataclass(frozen=True)
class Bar:
    """`text` stands beside the bar, and must say all that the drawing and its tone do.

    `most` is drawn as a box for the bar to fill, and `least` as a mark for it to reach.
    """

    value: Number
    text: str
    tone: Tone = "plain"
    least: Number | None = None
    most: Number | None = None


@dataclass(frozen=True)
class Bars:
    """`headings` has one for the labels, and then one for each series. A bar is None where a series has no value."""

    title: str
    headings: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Bar | None]]]

    @property
    def key(self) -> str:
        """How to read the limits that are drawn."""
        bars = [bar for _, series in self.rows for bar in series if bar]
        box = "A box shows the most that is allowed." * any(bar.most is not None for bar in bars)
        mark = "A mark shows the least that is needed." * any(bar.least is not None for bar in bars)
        return f"{box} {mark}".strip()

    def __html__(self) -> str:
        bars = [bar for _, series in self.rows for bar in series if bar]
        ends = [float(end) for bar in bars for end in (bar.value, bar.least, bar.most) if end is not None]
        scale = _Scale(min([0, *ends]), max([0, *ends]))
        rows = (
            f'<tr><th scope="row">{escape(label)}' + "".join(_cell(bar, scale) for bar in series)
            for label, series in self.rows
        )
        head = "".join(f'<th scope="col">{escape(heading)}' for heading in self.headings)
        longest = max((len(bar.text) for bar in bars), default=0)
        kind = "bars" if len(self.headings) == 2 else "bars several"
        label = max((len(label) for label, _ in self.rows), default=0)
        return framed(
            kind, self.title, head, rows, f"--label:{label + 3}ch;--text:{longest}ch;--series:{len(self.headings) - 1}"
        )


@dataclass(frozen=True)
class _Scale:
    low: float
    high: float

    def share(self, length: Number) -> float:
        return float(length) / (self.high - self.low or 1)

    def at(self, value: Number) -> str:
        return percent(self.share(float(value) - self.low))

    def from_zero(self, value: Number) -> str:
        return f'x="{self.at(min(value, 0))}" width="{percent(abs(self.share(value)))}"'


def _cell(bar: Bar | None, scale: _Scale) -> str:
    if bar is None:
        return "<td>–"
    shapes = f'<rect class="value" {scale.from_zero(bar.value)} y="3" height="12"/>'
    if bar.most is not None:
        shapes += f'<rect class="most" {scale.from_zero(bar.most)} y="2.5" height="13"/>'
    if bar.least is not None:
        shapes += f'<line class="least" x1="{scale.at(bar.least)}" x2="{scale.at(bar.least)}" y2="18"/>'
    drawing = f'<svg height="18" aria-hidden="true">{shapes}</svg>'
    return f'<td><div class="bar {bar.tone}">{drawing}<span>{escape(bar.text)}</span></div>'
