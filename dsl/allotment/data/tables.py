"""Typed tables, as every later stage sees them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from allotment.basics.messages import Place
from allotment.basics.values import Row, Value
from allotment.policy.schema import GridDeclaration, TableDeclaration


@dataclass(frozen=True)
class InputFile:
    """A file exactly as it was read. `name` is how messages call it."""

    name: str
    path: Path
    content: bytes


@dataclass
class Table:
    """Rows in file order, with a cell for each declared column.

    A reference cell holds the Row, a list cell a tuple (never Empty), and a blank optional cell an Empty with its
    place. A row's key is the text of its key cells, joined by " / " when there are several.
    """

    declaration: TableDeclaration
    rows: list[Row]
    by_key: dict[str, Row]
    place: Place
    headers: dict[str, str]

    def place_of(self, row: Row, column: str | None = None) -> Place:
        """`headers` gives the file's own header for each column's name: the first, if it has several."""
        if row.number is None:
            return self.place
        header = None if column is None else self.headers.get(column)
        return Place(self.place.file, sheet=self.place.sheet, row=row.number, header=header)


@dataclass
class Grid:
    """`cells[row][column]`. A missing row or column is absent; a blank cell is an Empty with its place."""

    declaration: GridDeclaration
    cells: dict[Row, dict[Row, Value]]
    place: Place


@dataclass
class Data:
    """`files` gives the file that each table and grid was read from, by its name."""

    tables: dict[str, Table]
    grids: dict[str, Grid]
    files: dict[str, InputFile]


class Placement(NamedTuple):
    subject: Row
    target: Row
    slot: Row | None = None
