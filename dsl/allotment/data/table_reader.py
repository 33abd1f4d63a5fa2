"""Reads one declared table: its keys first, so that tables can refer to each other and to themselves."""

from __future__ import annotations

from allotment.basics.messages import Mistakes
from allotment.basics.values import Row, Value, shown
from allotment.data.cells import Indexes
from allotment.data.columns import UNREAD, ColumnReader
from allotment.data.findings import BadCell, Findings, cited
from allotment.data.keys import KeyIndex
from allotment.data.layout import lay_out
from allotment.data.positions import positions_of
from allotment.data.sheets import Sheet
from allotment.data.tables import Table
from allotment.policy.schema import Column, TableDeclaration


def listed_table(declaration: TableDeclaration) -> Table:
    """The table of a `list`."""
    values = {shown(value): value for value in declaration.values or ()}
    rows = [Row(declaration.name, key, i, None, {"value": value}) for i, (key, value) in enumerate(values.items())]
    return Table(declaration, rows, {row.key: row for row in rows}, declaration.span.place, {})


class TableReader:
    def __init__(self, declaration: TableDeclaration, sheet: Sheet, indexes: Indexes, findings: Findings) -> None:
        self._findings = findings
        self._layout = lay_out(sheet, [column.headers for column in declaration.columns.values()], findings)
        self._columns = ColumnReader(self._layout, indexes, findings)
        rows = [Row(declaration.name, "", index, number, {}) for index, number in enumerate(self._layout.numbers)]
        self.table = Table(declaration, rows, {}, sheet.place, {})

    def read_keys(self) -> KeyIndex:
        table = self.table
        columns = [self._read(column) for column in table.declaration.keys] or [self._layout.numbers]
        texts = [[None if value is UNREAD else shown(value) for value in values] for values in columns]
        keys = texts[0]
        if len(texts) > 1:
            keys = [None if None in parts else " / ".join(parts) for parts in zip(*texts, strict=True)]
        for row, key in zip(table.rows, keys, strict=True):
            if key is not None:
                row.key = key
                if (first := table.by_key.setdefault(key, row)) is not row:
                    self._report_repeat(first, row)
        return KeyIndex(table, complete=None not in keys)

    def read_other_columns(self) -> None:
        for column in self.table.declaration.columns.values():
            if not column.key:
                self._read(column)

    def _read(self, column: Column) -> list[Value]:
        try:
            positions = positions_of(column.headers, self._layout)
            self.table.headers[column.name] = self._layout.header(next(iter(positions)))
            values = self._columns.values(column, positions)
        except Mistakes as mistakes:
            self._findings.add(*mistakes.messages)
            values = [UNREAD] * len(self.table.rows)
        name = column.name
        for row, value in zip(self.table.rows, values, strict=True):
            row.cells[name] = value
        return values

    def _report_repeat(self, first: Row, again: Row) -> None:
        header = self.table.headers[self.table.declaration.keys[0].name]
        bad = repeated_key(self.table.declaration.singular, again.key, first.number or 0, again.number or 0)
        self._findings.cell("", bad, again.number or 0, header, again.key)


def repeated_key(singular: str, key: str, first: int, again: int) -> BadCell:
    text = f"The {singular} {cited(key)} is in both row {first} and row {again}."
    return BadCell("repeated key", text, "Keep one of the two rows. If a form was sent twice, delete the older answer.")
