"""Reads a matrix whose rows and columns are headed by the keys of two tables."""

from __future__ import annotations

from dataclasses import replace

from allotment.basics.messages import mistake
from allotment.basics.values import Row
from allotment.data.cells import Indexes, reference_reader
from allotment.data.columns import ColumnReader
from allotment.data.findings import BadCell, Findings, cited
from allotment.data.keys import ALREADY_TOLD
from allotment.data.layout import Layout, column_letters, lay_out
from allotment.data.positions import positions_of
from allotment.data.sheets import Sheet
from allotment.data.table_reader import repeated_key
from allotment.data.tables import Grid
from allotment.policy.schema import Column, GridDeclaration, Headers, row_of


def grid_headers(declaration: GridDeclaration) -> list[Headers]:
    return [headers for headers in (declaration.row_header, declaration.column_headers) if headers]


def read_grid(declaration: GridDeclaration, sheet: Sheet, indexes: Indexes, findings: Findings) -> Grid:
    layout = lay_out(sheet, grid_headers(declaration), findings)
    reader = ColumnReader(layout, indexes, findings)
    # A table need not start in column A.
    used = [p for p, names in enumerate(layout.names) if names or any(layout.cells(p))]
    key_at = {used[0]: ""} if declaration.row_header is None else positions_of(declaration.row_header, layout)
    if declaration.column_headers is None:
        labels = {p: layout.header(p) if layout.names[p] else "" for p in used}
    else:
        labels = positions_of(declaration.column_headers, layout)
    labels = {position: label for position, label in labels.items() if position not in key_at}
    if not labels and (targets := indexes(declaration.columns)) and targets.table.rows:
        mend = f"Each of the {declaration.columns} needs a column of its own, with its key as the header."
        raise mistake("This grid has only one column.", layout.at(layout.header_row), mend)

    headers = declaration.row_header or Headers("one", (1,), declaration.span)
    keys = reader.values(Column("rows", row_of(declaration.rows), headers, declaration.span, key=True), key_at)
    columns = _column_keys(declaration, labels, layout, indexes, findings)
    values = reader.each(replace(declaration.cells, name="cells"), list(columns.values()))

    grid = Grid(declaration, {}, sheet.place)
    first_rows: dict[Row, int] = {}
    lines = zip(*values, strict=True) if values else [()] * len(keys)
    for key, number, line in zip(keys, layout.numbers, lines, strict=True):
        if not isinstance(key, Row):
            continue
        if (first := first_rows.setdefault(key, number)) != number:
            index = indexes(declaration.rows)
            bad = repeated_key(index.table.declaration.singular if index else "key", key.key, first, number)
            findings.cell("rows", bad, number, layout.header(next(iter(key_at))), key.key)
        grid.cells[key] = dict(zip(columns, line, strict=True))
    return grid


def _column_keys(
    declaration: GridDeclaration, labels: dict[int, str], layout: Layout, indexes: Indexes, findings: Findings
) -> dict[Row, int]:
    find = reference_reader(indexes(declaration.columns), labels.values(), layout.delimiter)
    columns: dict[Row, int] = {}
    for position, label in labels.items():
        try:
            if not label:
                if not any(layout.cells(position)):
                    continue
                text = f"Column {column_letters(position)} has values but no header."
                raise BadCell("no header", text, f"Head it with one of the {declaration.columns}, or delete it.")
            if (first := columns.setdefault(find(label), position)) != position:
                text = (
                    f"{cited(label)} heads both column {column_letters(first)} and column {column_letters(position)}."
                )
                raise BadCell("repeated column", text, "Keep one of the two columns.")
        except BadCell as bad:
            if bad.kind != ALREADY_TOLD:
                findings.cell("columns", bad, layout.header_row, layout.header(position), label)
    return columns
