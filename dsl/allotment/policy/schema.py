"""What a spec declares about its data: types, tables, grids and lists."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from allotment.basics.source import Span
from allotment.basics.values import Value

Kind = Literal["text", "number", "yes or no", "date", "time span", "row", "list", "anything"]


@dataclass(frozen=True)
class Type:
    """`table` is the plural name for a row, `member` the type in a list. Only `[]` is a list of anything."""

    kind: Kind
    table: str | None = None
    member: Type | None = None
    whole: bool = field(default=False, compare=False)
    options: tuple[str, ...] | None = field(default=None, compare=False)

    @property
    def single(self) -> Type:
        """The type of a member for a list, and the type itself otherwise."""
        return self.member or self


TEXT = Type("text")
NUMBER = Type("number")
WHOLE_NUMBER = Type("number", whole=True)
YES_OR_NO = Type("yes or no")
DATE = Type("date")
TIME_SPAN = Type("time span")


def row_of(table: str) -> Type:
    return Type("row", table)


def list_of(member: Type) -> Type:
    return Type("list", member=member.single)


@dataclass(frozen=True)
class Headers:
    """Which columns of a file to read. An int is a position, counted from 1.

    one: `from column "Header"`, `from column 1`, or no source at all (`implied`), with the column's own name.
    several: `from columns "Choice *"` or `from columns "Start", "End"`; any name may hold a `*`.
    range: `from columns "0" to "24"`, in file order.
    """

    form: Literal["one", "several", "range"]
    names: tuple[str | int, ...]
    span: Span
    implied: bool = False


@dataclass(frozen=True)
class Column:
    """`default` is None when there is none. A default reference is the text of its key; a list's is a tuple."""

    name: str
    type: Type
    headers: Headers
    span: Span
    key: bool = False
    optional: bool = False
    default: Value = None


@dataclass(frozen=True)
class DataFile:
    path: str
    sheet: str | None
    encoding: str | None
    span: Span


@dataclass(frozen=True)
class TableDeclaration:
    """A `table`, or with `values` and no file, a `list`: its one column is the key, named `value`."""

    name: str
    singular: str
    columns: dict[str, Column]
    span: Span
    file: DataFile | None = None
    values: tuple[Value, ...] | None = None

    @property
    def keys(self) -> list[Column]:
        return [column for column in self.columns.values() if column.key]

    @property
    def holds_pair_facts(self) -> bool:
        return bool(self.keys) and all(column.type.kind == "row" for column in self.keys)


@dataclass(frozen=True)
class GridDeclaration:
    """`rows` and `columns` are plural table names. The headers are None where the spec leaves them to the default."""

    name: str
    file: DataFile
    rows: str
    row_header: Headers | None
    columns: str
    column_headers: Headers | None
    cells: Column
    span: Span


@dataclass(frozen=True)
class Schema:
    """By plural name, in the order of the spec."""

    tables: dict[str, TableDeclaration]
    grids: dict[str, GridDeclaration]

    def table_named(self, name: str) -> TableDeclaration | None:
        return next((table for table in self.tables.values() if name in (table.name, table.singular)), None)
