"""Surveys the sheets of an .ods workbook."""

from __future__ import annotations

import re
from xml.parsers.expat import ParserCreate

from allotment.basics.messages import Place
from allotment.data.sheets import UNSAVED_FORMULA, check_size, error_text
from allotment.data.survey import Survey

_CELLS = ("table:table-cell", "table:covered-table-cell")


def survey_ods(content: bytes, file: str) -> dict[str, Survey]:
    sheets = _Sheets(file)
    parser = ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = sheets.start, sheets.end
    parser.CharacterDataHandler = sheets.text
    parser.Parse(content, True)
    return sheets.surveys


class _Sheets:
    def __init__(self, file: str) -> None:
        self.surveys: dict[str, Survey] = {}
        self._place = Place(file)
        self._survey = Survey()
        self._row = self._column = 0
        self._rows_alike = 1
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._has_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._text, self._has_paragraph = attributes, [], False
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "table:table-row":
            self._column, self._rows_alike = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            name = attributes.get("table:name", "")
            self._row, self._place = 0, Place(self._place.file, sheet=name)
            self._survey = self.surveys[name] = Survey()

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            alike = int(self._cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._note(range(self._row, self._row + self._rows_alike), range(self._column, self._column + alike))
            self._column += alike
        elif tag == "table:table-row":
            self._row += self._rows_alike
        elif tag == "office:annotation":
            self._text, self._has_paragraph = [], False

    def _note(self, rows: range, columns: range) -> None:
        survey = self._survey
        survey.reach(rows[-1], columns[-1])
        check_size(self._place, survey.height, survey.height * survey.width)
        if (shown := self._shown()) is not None:
            survey.shown.update({(row, column): shown for row in rows for column in columns})
        down = int(self._cell.get("table:number-rows-spanned", 1)) - 1
        across = int(self._cell.get("table:number-columns-spanned", 1)) - 1
        if down or across:
            survey.merged += [((row, columns[0]), (row + down, columns[0] + across)) for row in rows]

    def _shown(self) -> str | None:
        cell, text = self._cell, "".join(self._text).strip()
        looks_wrong = "table:formula" in cell and re.fullmatch(r"#\S+[!?]|#N/A|Err:\d+", text)
        if looks_wrong or cell.get("calcext:value-type") == "error":
            return error_text(text)
        if "office:value-type" not in cell:
            # LibreOffice saves a formula that gives "" with an empty paragraph and no type.
            return None if self._has_paragraph else UNSAVED_FORMULA
        is_padded = text.startswith("0") and text.lstrip("0") == cell.get("office:value")
        return text if is_padded else None
