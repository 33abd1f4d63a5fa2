"""What has been guessed, before it is put into words."""

from __future__ import annotations

from dataclasses import dataclass, field

from allotment.data.layout import Layout
from allotment.policy.schema import Type


@dataclass(frozen=True, eq=False)
class Page:
    """A text file, or a sheet of a workbook. `path` is as the spec will have it, and `used` are columns in use."""

    path: str
    title: str
    layout: Layout
    used: list[int]

    def texts(self, positions: list[int]) -> list[str]:
        """Each different text in these columns, with "" if a cell is blank."""
        return list(dict.fromkeys(text for position in positions for text in self.layout.cells(position)))


@dataclass(eq=False)
class GuessedColumn:
    """Without a type it cannot be read. `meant` is the table that most or all of its cells name."""

    positions: list[int]
    type: Type | None
    name: str = ""
    key: bool = False
    optional: bool = False
    are_choices: bool = False
    meant: GuessedTable | None = None
    note: str | None = None


@dataclass(eq=False)
class GuessedTable:
    """Without a page it is a `list` of its keys."""

    name: str
    singular: str
    page: Page | None
    keys: list[str] = field(default_factory=list)
    columns: list[GuessedColumn] = field(default_factory=list)
    note: str | None = None

    @property
    def has_key(self) -> bool:
        return self.page is None or any(column.key for column in self.columns)

    @property
    def owners(self) -> list[GuessedTable]:
        """The tables that its keys refer to."""
        return [column.meant for column in self.columns if column.key and column.meant]


@dataclass(eq=False)
class GuessedGrid:
    """Without a `pattern`, the headers are the keys themselves."""

    name: str
    page: Page
    rows: GuessedTable
    row_position: int
    columns: GuessedTable
    pattern: str | None
    cells: GuessedColumn


@dataclass
class Outline:
    tables: list[GuessedTable] = field(default_factory=list)
    grids: list[GuessedGrid] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
