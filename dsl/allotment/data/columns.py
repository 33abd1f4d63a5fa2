"""Reads a declared column down all the rows of a sheet. Each distinct text is parsed once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from allotment.basics.messages import Message, Place, mistake, warning
from allotment.basics.phrases import quoted
from allotment.basics.values import Empty, Row, Value, shown
from allotment.data.cells import Indexes, Reader, check_not_error, value_reader
from allotment.data.findings import BadCell, Findings, Severity
from allotment.data.keys import ALREADY_TOLD
from allotment.data.layout import Layout
from allotment.data.lists import ListReader
from allotment.data.suspicions import suspicious_texts
from allotment.data.times import joined_span
from allotment.policy.schema import Column

# Stands for a cell that has a mistake. Data that holds one is never used.
UNREAD = Empty()
_BLANK = object()


@dataclass
class ColumnReader:
    layout: Layout
    indexes: Indexes
    findings: Findings

    def values(self, column: Column, labels: dict[int, str]) -> list[Value]:
        """A value for each row, from the one or several positions in `labels`."""
        layout, positions = self.layout, list(labels)
        if len(positions) == 1:
            return self.each(column, positions)[0]
        if column.type.kind == "list":
            self._warn_of_order(column, labels)
            parts = self._parse(column, positions, [layout.cells(p) for p in positions], (), spread=True)
            default = self._blank_value(column)
            return [tuple(chain.from_iterable(row)) or default for row in zip(*parts, strict=True)]
        if column.type.kind == "time span" and len(positions) == 2:
            spans = list(map(joined_span, *map(layout.cells, positions)))
            return self._parse(column, positions[:1], [spans], self._blank_value(column))[0]
        text = f'"{column.name}" holds one value, but would be read from {quoted(map(layout.header, positions))}.'
        raise mistake(text, column.headers.span.place, "Name one column, or declare it as a list.")

    def each(self, column: Column, positions: Sequence[int]) -> list[list[Value]]:
        """For each position, a value for each row."""
        return self._parse(column, positions, [self.layout.cells(p) for p in positions], self._blank_value(column))

    def _parse(
        self, column: Column, positions: Sequence[int], texts: list[list[str]], blank: Value, spread: bool = False
    ) -> list[list[Value]]:
        distinct = dict.fromkeys(chain.from_iterable(texts))
        has_blanks = "" in distinct
        distinct.pop("", None)
        kind, delimiter = column.type, self.layout.delimiter
        read: Reader
        if kind.kind == "list":
            read = ListReader(kind.single, distinct, delimiter, self.indexes, spread)
        else:
            read = value_reader(kind, distinct, delimiter, self.indexes)
        parsed: dict[str, Value] = {"": blank}
        bad: dict[str, BadCell] = {}
        for text in distinct:
            try:
                if text[0] in "#E":
                    check_not_error(text)
                parsed[text] = read(text)
            except BadCell as error:
                parsed[text] = () if kind.kind == "list" else UNREAD
                if error.kind != ALREADY_TOLD:
                    bad[text] = error.with_traceback(None)
        if has_blanks and blank is _BLANK and (column.key or not column.optional):
            parsed[""], bad[""] = UNREAD, _blank_mistake(column)
        doubts = read.doubts if isinstance(read, ListReader) else suspicious_texts(column, distinct)
        self._report(column, positions, texts, bad, "mistake")
        self._report(column, positions, texts, {t: d for t, d in doubts.items() if t not in bad}, "warning")
        values = [list(map(parsed.__getitem__, cells)) for cells in texts]
        if has_blanks and parsed[""] is _BLANK:
            return [self._with_empties(cells, position) for cells, position in zip(values, positions, strict=True)]
        return values

    def _with_empties(self, values: list[Value], position: int) -> list[Value]:
        file, sheet, header = self.layout.place.file, self.layout.place.sheet, self.layout.header(position)
        return [
            Empty(Place(file, None, None, None, None, sheet, number, header)) if value is _BLANK else value
            for value, number in zip(values, self.layout.numbers, strict=True)
        ]

    def _report(
        self, column: Column, positions: Sequence[int], texts: list[list[str]], bad: dict[str, BadCell], as_a: Severity
    ) -> None:
        for position, cells in zip(positions, texts, strict=True) if bad else ():
            header = self.layout.header(position)
            for number, text in zip(self.layout.numbers, cells, strict=True):
                if text in bad:
                    self.findings.cell(column.name, bad[text], number, header, text, as_a)

    def _blank_value(self, column: Column) -> Value:
        is_list, table = column.type.kind == "list", column.type.single.table
        if column.default is None:
            return () if is_list else _BLANK
        if table is None:
            return column.default
        keys = column.default if is_list else (column.default,)
        rows = tuple(self._default_row(column, table, shown(key)) for key in keys)
        return rows if is_list else rows[0]

    def _default_row(self, column: Column, table: str, key: str) -> Row | Empty:
        index = self.indexes(table)
        try:
            return index.find(key) if index else UNREAD
        except BadCell as bad:
            if bad.kind != ALREADY_TOLD:
                mend = bad.mend() if callable(bad.mend) else bad.mend
                self.findings.add(Message(f"The default {bad.text}", column.span.place, mend))
            return UNREAD

    def _warn_of_order(self, column: Column, labels: dict[int, str]) -> None:
        if column.headers.form != "several" or len(column.headers.names) > 1:
            return
        numbers = [int(label) for label in labels.values() if label.isdecimal() and len(label) < 10]
        if len(numbers) == len(labels) and numbers != sorted(numbers):
            headers = quoted(map(self.layout.header, labels))
            text = f'"{column.name}" is read from left to right, but its columns are not in order: {headers}.'
            mend = "Put the columns in the order of their numbers."
            self.findings.add(warning(text, self.layout.at(self.layout.header_row), mend))


def _blank_mistake(column: Column) -> BadCell:
    if column.key:
        return BadCell("blank", "This cell is blank, and every row needs a key.", "Fill it in, or delete the row.")
    mend = (
        f'Fill it in, or add ", optional" or a default to "{column.name}" in line {column.span.place.line} of the spec.'
    )
    return BadCell("blank", "This cell is blank.", mend)
