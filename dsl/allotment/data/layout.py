"""Parts a sheet into its headers and its rows of data, leaving out titles, blank rows and totals."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from operator import itemgetter

from allotment.basics.messages import Place, mistake, warning
from allotment.data.findings import BadCell, Findings, cited
from allotment.data.headers import count_found, filled_width, find_header_row, folded
from allotment.data.numbers import NumberReader
from allotment.data.sheets import Sheet, check_size
from allotment.policy.schema import Headers

_TOTAL = re.compile(r"((grand )?totals?|sum|summe|gesamt|totaal|totale|toplam|合計|合计|รวม|المجموع|итого):?", re.I)
_MARK_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}


@dataclass
class Layout:
    """`names[i]` are all the headers of column i: a form's export has several. `numbers` are the rows' own."""

    place: Place
    header_row: int
    names: list[tuple[str, ...]]
    rows: list[list[str]]
    numbers: list[int]
    delimiter: str | None

    def header(self, position: int) -> str:
        return self.names[position][0] if self.names[position] else column_letters(position)

    def cells(self, position: int) -> list[str]:
        try:
            return list(map(itemgetter(position), self.rows))
        except IndexError:
            return [row[position] if position < len(row) else "" for row in self.rows]

    def at(self, row: int, position: int | None = None) -> Place:
        header = None if position is None else self.header(position)
        return Place(self.place.file, sheet=self.place.sheet, row=row, header=header)


def column_letters(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def lay_out(sheet: Sheet, wanted: Sequence[Headers], findings: Findings, keys: Container[str] = ()) -> Layout:
    """A row that is called by one of `keys` is never taken for a total."""
    top = find_header_row(sheet.rows, wanted)
    if top is None:
        mend = "A table needs a row of headers, even when it has no other rows."
        raise mistake(f"This {'file' if sheet.delimiter else 'sheet'} is empty.", sheet.place, mend)
    header = sheet.rows[top]
    if any(map(any, sheet.rows[:top])) and not count_found(header, wanted):
        text = "This row was taken for the headers, and what stands above it for a title."
        findings.add(warning(text, replace(sheet.place, row=top + 1), "If that is wrong, give every column a header."))
    below = _further_header_rows(header, sheet.rows[top + 1 : top + 3])
    if not below and _explains_headers(sheet.rows[top + 1 : top + 20]):
        below = [sheet.rows[top + 1]]
        text = "This row was taken for a second row of headers, and left out."
        findings.add(warning(text, replace(sheet.place, row=top + 2), "Delete it to be rid of this warning."))
    start = top + 1 + len(below)
    # Files that were pasted together repeat their headers.
    repeat = header if filled_width(header) > 1 else None
    numbers = [n for n, row in enumerate(sheet.rows[start:], start + 1) if any(row) and row != repeat]
    rows = [sheet.rows[number - 1] for number in numbers]
    layout = Layout(sheet.place, top + 1, _names(header, below), rows, numbers, sheet.delimiter)
    check_size(sheet.place, len(rows), len(rows) * len(layout.names))
    if rows and next(filter(None, rows[-1])) not in keys:
        _leave_out_total(layout, findings)
    _warn_of_footnote(layout, findings)
    if sheet.delimiter:
        _check_widths(layout, sheet.delimiter, findings)
    return layout


def _further_header_rows(header: list[str], below: list[list[str]]) -> list[list[str]]:
    """The second and third header rows of a form's export."""
    for count, row in enumerate(below, 1):
        if any(cell.startswith('{"ImportId"') for cell in row):
            return below[:count]
    if not below:
        return []
    second = below[0]
    echoes = sum(
        bool(a) and not a[0].isdigit() and folded(a) == folded(b) for a, b in zip(header, second, strict=False)
    )
    answer_kinds = not any(second[:1]) and not {"Response", "Open-Ended Response"}.isdisjoint(second)
    return [second] if echoes >= 2 or answer_kinds or (echoes and _is_merged_over(header, second)) else []


def _explains_headers(rows: list[list[str]]) -> bool:
    """Whether the first row holds units in brackets, or a form's questions, where the next rows do not."""

    def explains(row: list[str]) -> bool:
        cells = [cell for cell in row if cell]
        units = all(cell[0] + cell[-1] in ("()", "[]") for cell in cells)
        questions = sum(cell.endswith("?") and " " in cell for cell in cells)
        return bool(cells) and (units or (questions * 2 >= len(cells) and not any(c[0].isdigit() for c in cells)))

    return len(rows) > 1 and explains(rows[0]) and not any(map(explains, rows[1:]))


def _is_merged_over(header: list[str], second: list[str]) -> bool:
    """One heading that spans several columns, each with a heading of its own below it."""
    width = min(len(header), len(second))
    return any(header[i] and header[i] == header[i + 1] and second[i] != second[i + 1] for i in range(width - 1))


def _names(header: list[str], below: list[list[str]]) -> list[tuple[str, ...]]:
    names = []
    heading = ""
    for first, second in zip_longest(header, below[0] if below else (), fillvalue=""):
        heading = first or heading
        second = "" if second.startswith('{"ImportId"') else second
        both = f"{heading} {second}" if heading and second and folded(heading) != folded(second) else ""
        names.append(tuple(dict.fromkeys(" ".join(name.split()) for name in (first, second, both) if name)))
    return names


def _leave_out_total(layout: Layout, findings: Findings) -> None:
    """A last row called "Total" is left out only when it does add up, since it could be a name."""
    if len(layout.rows) < 2 or not _TOTAL.fullmatch(label := next(filter(None, layout.rows[-1]))):
        return
    if any(_adds_up(layout.cells(position), layout.delimiter) for position in range(len(layout.names))):
        layout.rows.pop()
        text = f"The row {cited(label)} adds up the rows above it, and was left out."
        findings.add(warning(text, layout.at(layout.numbers.pop())))
        return
    text = f"The row {cited(label)} was read like any other."
    findings.add(warning(text, layout.at(layout.numbers[-1]), "If it is a total, delete it."))


def _adds_up(cells: list[str], delimiter: str | None) -> bool:
    read = NumberReader(cells, False, delimiter)
    try:
        total, parts = float(read(cells[-1])), [float(read(cell)) for cell in cells[:-1] if cell]
    except BadCell:
        return False
    # The total may have been rounded for show.
    return len(parts) > 1 and abs(sum(parts) - total) * 1000 < abs(total)


def _warn_of_footnote(layout: Layout, findings: Findings) -> None:
    if len(layout.rows) > 1 and layout.numbers[-1] > layout.numbers[-2] + 1:
        first, *rest = filter(None, layout.rows[-1])
        if not rest and first.count(" ") >= 2:
            text = f"{cited(first)} stands apart below the table, and was read as one of its rows."
            findings.add(warning(text, layout.at(layout.numbers[-1]), "If it is a note, delete it."))


def _check_widths(layout: Layout, delimiter: str, findings: Findings) -> None:
    """A delimiter inside a cell that is not in quotes pushes the rest of the row into the wrong columns."""
    width = len(layout.names)
    long = [index for index, row in enumerate(layout.rows) if len(row) > width]
    named = filled_width([names[0] if names else "" for names in layout.names])
    mend = (
        f"If a cell holds a {_MARK_NAMES.get(delimiter, cited(delimiter))}, put that cell in quotation marks. "
        "If there is a further column, give it a header."
    )
    bad = BadCell("long row", "This row has more cells than there are headers.", mend)
    for index in long:
        row = layout.rows[index]
        if any(row[named:]):
            findings.cell("", bad, layout.numbers[index], None, next(filter(None, row[named:])))
            findings.pass_over(layout.numbers[index])
        elif len(long) * 2 < len(layout.rows):
            findings.cell("", bad, layout.numbers[index], None, "", "warning")
