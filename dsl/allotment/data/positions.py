"""Which columns of a sheet a declaration reads."""

from __future__ import annotations

from allotment.basics.messages import Mistakes, mistake
from allotment.basics.phrases import counted, did_you_mean, listed, quoted
from allotment.data.findings import cited
from allotment.data.headers import folded, is_pattern, starred
from allotment.data.layout import Layout, column_letters
from allotment.policy.schema import Headers


def positions_of(headers: Headers, layout: Layout) -> dict[int, str]:
    """Each position, counted from 0, with its header, or for a pattern the part that `*` stands for."""
    if headers.form == "range":
        first, last = (_position(name, headers, layout) for name in headers.names)
        if first > last:
            text = f'The column "{layout.header(first)}" stands after "{layout.header(last)}" in this file.'
            raise mistake(text, layout.at(layout.header_row), "In the spec, name the leftmost column first.")
        return {position: _label(position, layout) for position in range(first, last + 1)}
    found: dict[int, str] = {}
    for name in headers.names:
        if is_pattern(headers, name):
            found |= _matching(str(name), headers, layout)
        else:
            position = _position(name, headers, layout)
            found[position] = _label(position, layout)
    return found


def positions_named(name: str, layout: Layout) -> list[int]:
    wanted = folded(name)
    found = [position for position, names in enumerate(layout.names) if wanted in map(folded, names)]
    if len(found) > 1:
        found = [position for position in found if name in layout.names[position]] or found
    if len(found) > 1:
        # Cells merged sideways give twin columns, or an empty one, and then it does not matter which is read.
        contents = {tuple(cells): p for p in reversed(found) if any(cells := layout.cells(p))}
        return sorted(contents.values()) or found[:1]
    return found


def repeated_header(found: list[int], layout: Layout) -> Mistakes:
    letters = listed(map(column_letters, found))
    text = f'Columns {letters} have the same header, "{layout.header(found[0])}", so it is unclear which to read.'
    return mistake(text, layout.at(layout.header_row, found[0]), "Rename or delete all but one of them.")


def _label(position: int, layout: Layout) -> str:
    return layout.header(position) if layout.names[position] else ""


def _matching(pattern: str, headers: Headers, layout: Layout) -> dict[int, str]:
    found = {}
    for position, names in enumerate(layout.names):
        if star := next(filter(None, (starred(pattern, name) for name in names)), None):
            found[position] = star
    if not found:
        raise _missing(f"No column has a header like {cited(pattern)}.", pattern, headers, layout)
    return found


def _position(name: str | int, headers: Headers, layout: Layout) -> int:
    if isinstance(name, int):
        if not 1 <= name <= len(layout.names):
            text = f"The spec reads column {name}, but this table has {counted(len(layout.names), 'column')}."
            raise mistake(text, layout.at(layout.header_row), "Columns are counted from 1.")
        return name - 1
    found = positions_named(name, layout)
    if not found:
        raise _missing(f"There is no column {cited(name)}.", name, headers, layout)
    if len(found) > 1:
        raise repeated_header(found, layout)
    return found[0]


def _missing(text: str, name: str, headers: Headers, layout: Layout) -> Mistakes:
    known = [names[0] for names in layout.names if names]
    longer = [header for header in known if folded(name) in folded(header)]
    otherwise = f'Did you mean "{longer[0]}"?' if len(longer) == 1 else f"The headers are {quoted(known, most=12)}."
    mend = f"{did_you_mean(name, known, otherwise)} The spec asks for it in line {headers.span.place.line}"
    mend += ', where you can add: from column "its header".' if headers.implied else "."
    return mistake(text, layout.at(layout.header_row), mend)
