"""Reads an assignment from a file: one of ours, or one made by hand."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from allotment.basics.messages import Message, Mistakes, has_mistakes, mistake, warning
from allotment.basics.phrases import listed, quoted
from allotment.basics.values import Row
from allotment.data.cells import check_not_error, reference_reader
from allotment.data.csv_text import unguarded
from allotment.data.delimited import DelimitedText
from allotment.data.findings import BadCell, Findings
from allotment.data.keys import RESHAPED, KeyIndex
from allotment.data.layout import Layout, column_letters, lay_out
from allotment.data.lists import ListReader
from allotment.data.positions import positions_named, repeated_header
from allotment.data.sheets import Sheet
from allotment.data.sources import headers_found, open_file
from allotment.data.tables import InputFile, Placement, Table
from allotment.policy.schema import Headers, row_of


class Place(NamedTuple):
    """By keys, since the rows may be gone."""

    target: str
    slot: str | None


@dataclass
class Earlier:
    """An assignment made when the data was different. `places` has every subject that it names, placed or not.

    `placements` lacks those whose target is gone, which makes their subjects `displaced`, and has None for a slot that
    is gone. `gone` has the keys of the subjects that are no longer there.
    """

    placements: list[Placement] = field(default_factory=list)
    places: dict[Row, list[Place]] = field(default_factory=dict)
    displaced: set[Row] = field(default_factory=set)
    gone: list[str] = field(default_factory=list)


# What a cell names: rows, and the keys of those that are gone. None after a mistake.
_Named = tuple[Any, ...] | None
_IF_GONE = ("Its rows are ignored.", "Whoever had it must move, and is not counted.", "Its placements need another.")


def read_assignment(
    file: InputFile, subjects: Table, targets: Table, slots: Table | None
) -> tuple[list[Placement], list[Message]]:
    """The placements in file order, with all mistakes and warnings. Never raises for a bad file."""
    tables = [subjects, targets] if slots is None else [subjects, targets, slots]
    placements, _, messages = _read(file, tables, may_be_gone=False)
    return placements, messages


def read_earlier(file: InputFile, tables: list[Table]) -> tuple[Earlier, list[Message]]:
    """`tables` are the subjects, the targets and any slots. A key that is not among them is only a warning."""
    placements, named, messages = _read(file, tables, may_be_gone=True)
    earlier = Earlier(places={subject: [] for subject in named if isinstance(subject, Row)})
    earlier.gone = [subject for subject in named if isinstance(subject, str)]
    for subject, target, slot in (placement for placement in placements if placement.subject in earlier.places):
        earlier.places[subject].append(Place(_key(target), _key(slot) if slot else None))
        if isinstance(target, Row):
            earlier.placements.append(Placement(subject, target, slot if isinstance(slot, Row) else None))
        else:
            earlier.displaced.add(subject)
    if not earlier.places and tables[0].by_key and not has_mistakes(messages):
        text = f'"{file.name}" names none of the {tables[0].declaration.name}, so there is nothing to stay near.'
        messages.append(Message(text, None, "Give the assignment.csv of the earlier run."))
    return earlier, messages


def _key(named: Row | str) -> str:
    return named if isinstance(named, str) else named.key


def _read(file: InputFile, tables: list[Table], may_be_gone: bool) -> tuple[list[Placement], list[Any], list[Message]]:
    """Also gives each subject that is named."""
    wanted = [Headers("several", _names(table), table.declaration.span) for table in tables]
    messages: list[Message] = []
    try:
        opened = open_file(file, None, messages, 'Save the file as "CSV UTF-8" or as an .xlsx workbook.')
        sheet = opened.sheet(wanted) if isinstance(opened, DelimitedText) else _pick(opened.filled_sheets(), wanted)
        findings = Findings(sheet.place)
        layout = lay_out(sheet, wanted, findings, tables[0].by_key)
        positions = _positions(tables, layout, sheet, findings)
    except Mistakes as mistakes:
        return [], [], messages + mistakes.messages
    columns = [
        _rows_named(table, position, layout, findings, if_gone if may_be_gone else None)
        for table, position, if_gone in zip(tables, positions, _IF_GONE, strict=False)
    ]
    placements = _placements(tables, positions, columns, layout, findings)
    named = dict.fromkeys(subject for cell in columns[0] for subject in cell or ())
    return placements, list(named), messages + findings.messages()


def _names(table: Table) -> tuple[str, str]:
    return table.declaration.singular, table.declaration.name


def _pick(sheets: list[Sheet], wanted: list[Headers]) -> Sheet:
    """The first of the sheets that have the most of the columns."""
    return max(sheets, key=lambda sheet: sum(headers_found(sheet, [headers]) > 0 for headers in wanted))


def _positions(tables: list[Table], layout: Layout, sheet: Sheet, findings: Findings) -> list[int]:
    named: list[int | None] = []
    for singular, plural in map(_names, tables):
        found = positions_named(singular, layout) or positions_named(plural, layout)
        if len(found) > 1:
            raise repeated_header(found, layout)
        named.append(found[0] if found else None)
    if None not in named:
        return [position for position in named if position is not None]

    singulars = [table.declaration.singular for table in tables]
    place, mend = layout.at(layout.header_row), f"Head the columns {quoted(singulars)}."
    missing = [name for name, position in zip(singulars, named, strict=True) if position is None]
    spare = [p for p, names in enumerate(layout.names) if p not in named and (names or any(layout.cells(p)))]
    if len(spare) < len(missing):
        raise mistake(f"There is no column {quoted(missing, 'or')}.", place, mend)
    taken = listed(f"column {column_letters(p)} as the {name}" for p, name in zip(spare, missing, strict=False))
    findings.add(warning(f"There is no column headed {quoted(missing, 'or')}, so this reads {taken}.", place, mend))
    positions = [spare.pop(0) if position is None else position for position in named]
    if len(missing) == len(tables):
        _keep_headerless_row(tables, positions, layout, sheet)
    return positions


def _keep_headerless_row(tables: list[Table], positions: list[int], layout: Layout, sheet: Sheet) -> None:
    """What was taken for headers or a title is data if it names a subject or a target."""
    indexes = [KeyIndex(table) for table in tables[:2]]
    for number in range(layout.header_row, 0, -1):
        row = sheet.rows[number - 1]
        for index, position in zip(indexes, positions, strict=False):
            with suppress(BadCell, IndexError):
                index.find(unguarded(row[position]))
                layout.rows.insert(0, row)
                layout.numbers.insert(0, number)
                layout.names = [()] * len(layout.names)
                break


def _rows_named(table: Table, position: int, layout: Layout, findings: Findings, if_gone: str | None) -> list[_Named]:
    """For each row of the file. With `if_gone`, which says what follows from it, an unknown key is a warning."""
    index, cells = KeyIndex(table), layout.cells(position)
    distinct = [text for text in dict.fromkeys(cells) if text]
    find = reference_reader(index, distinct, layout.delimiter)
    find_several = ListReader(row_of(table.declaration.name), distinct, layout.delimiter, lambda _: index, False)

    def read(text: str) -> tuple[Row, ...] | BadCell:
        reshaped = None
        for spelling in (unguarded(text), text):
            try:
                return (find(spelling),)
            except BadCell as bad:
                reshaped = bad if bad.kind == RESHAPED else None
        try:
            check_not_error(text)
            return find_several(text)
        except BadCell as bad:
            return reshaped or bad

    def with_gone(text: str) -> tuple[Row | str, ...]:
        """A cell is a list only if some of it is still known, since a key may hold a comma."""
        members = {part: read(part) for part in map(str.strip, re.split(r"[;,|\n]", text)) if part}
        if all(isinstance(found, BadCell) for found in members.values()):
            return (unguarded(text),)
        return tuple(
            one for part, found in members.items() for one in ((part,) if isinstance(found, BadCell) else found)
        )

    parsed = {"": (), **{text: read(text) for text in distinct}}
    named: list[_Named] = []
    for number, text in zip(layout.numbers, cells, strict=True):
        found = parsed[text]
        if isinstance(found, BadCell) and if_gone and found.kind == "unknown key":
            gone = BadCell("gone", f"{found.text} {if_gone}", "If it is only misspelled, correct it.")
            findings.cell(table.declaration.name, gone, number, layout.header(position), text, "warning")
            named.append(with_gone(text))
            continue
        if isinstance(found, BadCell):
            findings.cell(table.declaration.name, found, number, layout.header(position), text)
        named.append(None if isinstance(found, BadCell) else found)
    return named


def _placements(
    tables: list[Table], positions: list[int], columns: list[list[_Named]], layout: Layout, findings: Findings
) -> list[Placement]:
    singulars = [table.declaration.singular for table in tables]
    first_rows: dict[Placement, int] = {}
    for number, *cells in zip(layout.numbers, *columns, strict=True):
        if None in cells or not cells[1]:
            continue
        if () in cells:
            blank = cells.index(())
            text = f"This row names a {singulars[1]} but no {singulars[blank]}."
            bad = BadCell("blank", text, "Fill in the cell, or delete the row.")
            findings.cell(singulars[blank], bad, number, layout.header(positions[blank]), "")
            continue
        if sum(len(cell) > 1 for cell in cells) > 1:
            bad = BadCell("two lists", "This row has lists in two columns.", "Give each placement a row of its own.")
            findings.cell("", bad, number, None, "")
            continue
        for rows in product(*cells):
            placement = Placement(*rows)
            if placement in first_rows and isinstance(placement.subject, Row):
                text = f"This placement is already in row {first_rows[placement]}, and counts once."
                findings.cell("", BadCell("repeat", text), number, None, placement.subject.key, "warning")
            first_rows.setdefault(placement, number)
    return list(first_rows)
