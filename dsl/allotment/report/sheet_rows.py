"""Puts rows into the sheets of a finished workbook.

XlsxWriter makes a dozen calls for each cell, and a large run has half a million cells. Here a value's markup is made
once for its column. Text goes in as an inline string, which can be neither a formula nor a link.
"""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from html import escape
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter.utility import xl_col_to_name

from allotment.report.listings import Cell

_LONGEST_TEXT = 32_767
# What XML cannot hold is written as _xHHHH_, and so is the underscore of any text that already looks like that.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_COLUMNS = re.compile(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"')


def with_rows(workbook: bytes, sheets: Sequence[list[list[Cell]]]) -> bytes:
    """Each sheet of `workbook` has only its headings so far, and a format for each column."""
    rows_by_part = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in enumerate(sheets, 1)}
    stream = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(stream, "w") as new:
        for part in old.infolist():
            content = old.read(part)
            if rows := rows_by_part.get(part.filename):
                content = _filled(content.decode(), rows).encode()
            new.writestr(part, content, ZIP_DEFLATED, compresslevel=3)
    return stream.getvalue()


def _filled(sheet: str, rows: list[list[Cell]]) -> str:
    styles = [style for first, last, style in _COLUMNS.findall(sheet) for _ in range(int(first), int(last) + 1)]
    numbers = [str(number) for number in range(2, len(rows) + 2)]
    columns = []
    for column, (style, cells) in enumerate(zip(styles, zip(*rows, strict=True), strict=True)):
        letter, markup = xl_col_to_name(column), {cell: _markup(cell) for cell in set(cells)}
        columns.append(
            [f'<c r="{letter}{n}" s="{style}"{markup[cell]}' for n, cell in zip(numbers, cells, strict=True)]
        )
    body = "".join(f'<row r="{n}">{"".join(cells)}</row>' for n, *cells in zip(numbers, *columns, strict=True))
    extent = f'<dimension ref="A1:{xl_col_to_name(len(styles) - 1)}{numbers[-1]}"/>'
    head, tail = re.sub("<dimension [^>]*>", extent, sheet).split("</sheetData>")
    return f"{head}{body}</sheetData>{tail}"


def _markup(cell: Cell) -> str:
    """What follows a cell's place and style."""
    if cell is None:
        return "/>"
    if isinstance(cell, int):
        return f"><v>{cell}</v></c>"
    if cell.isalnum() and len(cell) <= _LONGEST_TEXT:
        return f' t="inlineStr"><is><t>{cell}</t></is></c>'
    text = escape(_UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", cell[:_LONGEST_TEXT]), quote=False)
    padded = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
    return f' t="inlineStr"><is><t{padded}>{text}</t></is></c>'
