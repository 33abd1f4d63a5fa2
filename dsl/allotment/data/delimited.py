"""Text with commas, semicolons or tabs between its cells -> rows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from allotment.basics.limits import MOST_ROWS
from allotment.basics.messages import Place, mistake
from allotment.data.headers import count_found, filled_width, find_header_row
from allotment.data.sheets import Sheet, check_size, tidy
from allotment.policy.schema import Headers

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_SAMPLE_ROWS = 60
_SAMPLE_CHARACTERS = 200_000


class DelimitedText:
    def __init__(self, name: str, text: str) -> None:
        self._place = Place(name)
        self._text = tidy(text)
        self._stated = None
        if (line := _SEP_LINE.match(self._text)) and line[1] not in '" ':
            # Excel does not show this line, so it has no row number.
            self._stated, self._text = line[1], self._text[line.end() :]
        self._sheets: dict[str, Sheet] = {}

    def sheet(self, wanted: Sequence[Headers]) -> Sheet:
        delimiter = self._stated or self._likeliest_delimiter(wanted)
        if delimiter not in self._sheets:
            self._sheets[delimiter] = Sheet(self._place, self._rows(delimiter), delimiter)
        return self._sheets[delimiter]

    def _likeliest_delimiter(self, wanted: Sequence[Headers]) -> str:
        """Counting marks is not enough, since lists hold semicolons and numbers commas. The headers tell."""
        sample = self._text[:_SAMPLE_CHARACTERS]

        def fit(delimiter: str) -> tuple[int, bool, float, int]:
            rows: list[list[str]] = []
            with suppress(csv.Error):
                for row in islice(_reader(sample, delimiter), _SAMPLE_ROWS):
                    rows.append([cell.strip() for cell in row])
            top = find_header_row(rows, wanted)
            if top is None:
                return 0, False, 0, 0
            header, body = rows[top], [row for row in rows[top:] if any(row)]
            fitting = sum(filled_width(row) <= len(header) for row in body) / len(body)
            divides = len(header) > 1 and sum(len(row) > 1 for row in body) * 2 > len(body)
            return count_found(header, wanted), divides, fitting - top / 10, len(header)

        present = [mark for mark in _DELIMITERS if mark in sample]
        # One mark that is absent stands for a file of a single column.
        absent = [mark for mark in _DELIMITERS if mark not in sample][:1]
        return max(present + absent, key=fit)

    def _rows(self, delimiter: str) -> list[list[str]]:
        check_size(self._place, 0, self._text.count(delimiter))
        text = self._text.rstrip("\n " + delimiter)
        rows: list[list[str]] = []
        strip = str.strip
        try:
            for row in islice(_reader(text, delimiter), MOST_ROWS + 1):
                rows.append(list(map(strip, row)))
        except csv.Error:
            raise mistake(
                f"A cell here is longer than the limit of {csv.field_size_limit():,} characters.",
                Place(self._place.file, row=len(rows) + 1),
                'Look for a quotation mark (") that opens a cell and is never closed.',
            ) from None
        check_size(self._place, len(rows), 0)
        if '"' in text and len(rows) <= text.count("\n") + 1:
            self._check_quotes(text, delimiter)
        return rows

    def _check_quotes(self, text: str, delimiter: str) -> None:
        """A quotation mark that is never closed would silently swallow the rows below it."""
        mark = re.escape(delimiter)
        cell = re.compile(rf'(?<![^{mark}\n]) *+"((?:[^"]++|"")*+)("?) *+([^{mark}\n]?)')
        inner_breaks = 0
        for match in cell.finditer(text):
            breaks = match[1].count("\n")
            if not match[2] or (breaks and match[3]):
                raise mistake(
                    'A quotation mark (") opens a cell in this row and is not closed.',
                    Place(self._place.file, row=text.count("\n", 0, match.start()) - inner_breaks + 1),
                    "Close it or delete it, in a text editor such as Notepad.",
                )
            inner_breaks += breaks


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
