"""Blocks on a grid of places and time. A block may take several places at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import NamedTuple

from allotment.report.charts.frame import framed, percent

# Pixels. The style sheet gives the labels of the places the same height.
_LANE = 20


class Block(NamedTuple):
    """`places` are positions in the timetable's places, in order. `start` and `end` are in columns, whole or not."""

    label: str
    text: str
    places: tuple[int, ...]
    start: float
    end: float
    wrong: bool = False


@dataclass(frozen=True)
class Timetable:
    """Only the places that hold a block get a row. With `ruled`, a column's label marks its start, as on a clock."""

    title: str
    heading: str
    places: Sequence[str]
    columns: Sequence[str]
    blocks: Sequence[Block]
    ruled: bool = False

    def __html__(self) -> str:
        labels = "".join(f"<span>{escape(column)}</span> " for column in self.columns)
        axis = f'<div class="axis{" ruled" if self.ruled else ""}">{labels}</div>'
        # On paper the head is repeated, so that every page says which sheet it is of.
        again = f'<th class="again" scope="colgroup" colspan="2">{escape(self.title)}<tr>'
        head = f'{again}<th scope="col">{escape(self.heading)}<th scope="col">{axis}'
        return framed("timetable", self.title, head, self._rows(), f"--columns:{len(self.columns)}")

    def _rows(self) -> Iterator[str]:
        """A row for each place, or for neighbours that a block joins."""
        lanes = _lanes(self.blocks)
        pieces: dict[int, list[tuple[Block, int, int]]] = {place: [] for place in sorted(lanes)}
        order = {place: position for position, place in enumerate(pieces)}
        for place in pieces:
            for lane, blocks in enumerate(lanes[place]):
                for block in blocks:
                    if height := _height(block, place, order, lanes):
                        pieces[place].append((block, lane, height))
        band: list[int] = []
        reach = 0
        for place, own in pieces.items():
            band.append(place)
            reach = max([reach - 1, *(height - 1 for _, _, height in own)])
            if not reach:
                yield self._row([(self.places[one], len(lanes[one]), pieces[one]) for one in band])
                band = []

    def _row(self, band: list[tuple[str, int, list[tuple[Block, int, int]]]]) -> str:
        labels, shapes, texts, top = [], [], [], 0
        for name, depth, pieces in band:
            deep = f' style="height:{depth * _LANE}px"' if depth > 1 else ""
            labels.append(f"<div{deep}>{escape(name)}</div>")
            for block, lane, height in pieces:
                shapes.append(self._shape(block, top + lane, height))
                texts.append(block.text)
            top += depth
        said = escape("; ".join(dict.fromkeys(texts)))
        drawing = f'<svg height="{top * _LANE}" role="img" aria-label="{said}">{"".join(shapes)}</svg>'
        return f'<tr><th scope="row">{"".join(labels)}<td>{drawing}'

    def _shape(self, block: Block, top: int, height: int) -> str:
        """An inner SVG cuts off a label that is too long for it."""
        joined, count = len(block.places) > 1, len(self.columns)
        kind = ' class="wrong"' if block.wrong else ' class="joined"' if joined else ""
        label = "! " * block.wrong + "+ " * joined + block.label
        return (
            f'<svg{kind} x="{percent(block.start / count)}" y="{top * _LANE + 1}" '
            f'width="{percent((block.end - block.start) / count)}" height="{height * _LANE - 2}">'
            f'<title>{escape(block.text)}</title><rect width="100%" height="100%"/>'
            f'<text x="3" y="13">{escape(label)}</text></svg>'
        )


def _lanes(blocks: Sequence[Block]) -> dict[int, list[list[Block]]]:
    """Blocks that overlap in one place go one below the other, so that none is hidden."""
    lanes: dict[int, list[list[Block]]] = {}
    for block in sorted(blocks, key=lambda block: block.start):
        for place in block.places:
            own = lanes.setdefault(place, [])
            for lane in own:
                if lane[-1].end <= block.start:
                    lane.append(block)
                    break
            else:
                own.append([block])
    return lanes


def _height(block: Block, place: int, order: dict[int, int], lanes: dict[int, list[list[Block]]]) -> int:
    """A block is one shape over neighbouring places of one lane each: its height at the first, and 0 at the rest."""
    if len(block.places) == 1 or any(len(lanes[one]) > 1 for one in block.places):
        return 1
    runs = groupby(enumerate(block.places), key=lambda pair: order[pair[1]] - pair[0])
    return {run[0][1]: len(run) for run in (list(run) for _, run in runs)}.get(place, 0)
