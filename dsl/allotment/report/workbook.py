"""Listings as a workbook that is ready to print and hand round."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from allotment.report.listings import Cell, Listing
from allotment.report.sheet_rows import with_rows

# Excel's own limits, the rows less one for the headings.
_MOST_ROWS = 1_048_575
_LONGEST_NAME = 31


def workbook_bytes(title: str, listings: Sequence[Listing]) -> bytes:
    stream = io.BytesIO()
    book = Workbook(stream, {"in_memory": True})
    book.set_properties({"title": "".join(filter(str.isprintable, title))})
    names: set[str] = set()
    sheets = []
    for listing in listings:
        for start in range(0, max(len(listing.rows), 1), _MOST_ROWS):
            sheet = book.add_worksheet(_free_name(f"By {listing.by}", names))
            sheets.append(listing.rows[start : start + _MOST_ROWS])
            _lay_out(book, sheet, listing.headings, sheets[-1])
    book.close()
    return with_rows(stream.getvalue(), sheets)


def _free_name(wanted: str, taken: set[str]) -> str:
    name = wanted[:_LONGEST_NAME]
    if name.lower() in taken:
        name = f"{wanted[: _LONGEST_NAME - 5]} ({len(taken) + 1})"
    taken.add(name.lower())
    return name


def _lay_out(book: Any, sheet: Any, headings: list[str], rows: list[list[Cell]]) -> None:
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
    # Formatted as text, a key stays text even after someone edits its cell.
    text = book.add_format({"num_format": "@"})
    number = book.add_format({"align": "left"})
    for column, name in enumerate(headings):
        cells = {row[column] for row in rows} - {None}
        width = max([len(name) + 2, *map(len, map(str, cells))])
        holds_numbers = int in set(map(type, cells))
        sheet.set_column(column, column, min(width + 3, 60), number if holds_numbers else text)
        sheet.write_string(0, column, name, heading)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(headings) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(0)
    sheet.set_footer("&L&A&R&P / &N")
