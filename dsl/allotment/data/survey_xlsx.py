"""Surveys a sheet of an .xlsx workbook."""

from __future__ import annotations

import posixpath
import re
from xml.etree.ElementTree import Element, fromstring
from xml.parsers.expat import ParserCreate
from zipfile import ZipFile

from allotment.basics.limits import MOST_CELLS, MOST_ROWS
from allotment.data.sheets import UNSAVED_FORMULA, error_text
from allotment.data.survey import Position, Survey

_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")


class XlsxSurveyor:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = self._xml("xl/workbook.xml")
        targets = {link.get("Id"): link.get("Target", "") for link in self._xml("xl/_rels/workbook.xml.rels")}
        self._parts = {
            sheet.get("name"): posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
            for sheet in book.iterfind(".//{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and link in targets
        }
        self._never_calculated = any(c.get("fullCalcOnLoad") in ("1", "true") for c in book.iterfind("{*}calcPr"))
        self._padded_styles = self._find_padded_styles()

    def _read(self, part: str) -> bytes:
        return self._archive.read(self._members[part.lower()])

    def _xml(self, part: str) -> Element:
        return fromstring(self._read(part))

    def _find_padded_styles(self) -> dict[str, int]:
        """The styles that show 7 as 00007, with their number of digits."""
        if "xl/styles.xml" not in self._members:
            return {}
        styles = self._xml("xl/styles.xml")
        codes = {form.get("numFmtId"): form.get("formatCode", "") for form in styles.iterfind("{*}numFmts/*")}
        used = [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*")]
        return {str(number): len(code) for number, code in enumerate(used) if re.fullmatch("0{2,30}", code)}

    def survey(self, name: str) -> Survey:
        xml = self._read(self._parts[name])
        if not self._padded_styles and (survey := _plain_survey(xml)):
            return survey
        cells = _Cells(self._padded_styles)
        parser = ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = cells.start, cells.end
        parser.CharacterDataHandler = cells.text
        parser.Parse(xml, True)
        # Programs that cannot calculate save 0 for every formula, and ask Excel to work them out on opening.
        if self._never_calculated and not cells.has_other_results:
            cells.survey.shown.update(dict.fromkeys(cells.zero_results, UNSAVED_FORMULA))
        return cells.survey


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _plain_survey(xml: bytes) -> Survey | None:
    """Most sheets have no formula, no error and a modest size, which shows without parsing them."""
    if b"<sheetData" not in xml or any(sign in xml for sign in (b"<f>", b"<f ", b"<f/", b'"e"', b"'e'", b"<c>")):
        return None
    columns = re.findall(rb'<c r="([A-Z]{1,3})', xml)
    rows = re.findall(rb'<c r="[A-Z]{1,3}(\d{1,7})"', xml)
    if len(rows) != xml.count(b"<c "):
        return None
    width = max((_column_number(letters.decode()) + 1 for letters in set(columns)), default=0)
    height = max(map(int, set(rows)), default=0)
    return Survey(height, width) if height <= MOST_ROWS and height * width <= MOST_CELLS else None


class _Cells:
    def __init__(self, padded_styles: dict[str, int]) -> None:
        self.survey = Survey()
        self.zero_results: list[Position] = []
        self.has_other_results = False
        self._padded_styles = padded_styles
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._has_formula = self._in_value = False
        self._value: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._has_formula, self._value = attributes, False, None
            self._column += 1
            if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                self._row, self._column = int(reference[2]) - 1, _column_number(reference[1])
        elif tag in ("v", "is"):
            self._in_value, self._value = True, ""
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = (self._value or "") + text

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("v", "is"):
            self._in_value = False
        elif tag == "c" and (self._has_formula or self._value is not None):
            self._note(self._value, self._cell.get("t", "n"), (self._row, self._column))

    def _note(self, value: str | None, kind: str, position: Position) -> None:
        self.survey.reach(*position)
        if kind == "e":
            self.survey.shown[position] = error_text(value or "")
        elif self._has_formula and (value is None or (not value and kind != "str")):
            self.survey.shown[position] = UNSAVED_FORMULA
        elif value and kind == "n" and value.isdecimal() and self._cell.get("s") in self._padded_styles:
            self.survey.shown[position] = value.zfill(self._padded_styles[self._cell["s"]])
        if self._has_formula and (kind, value) == ("n", "0"):
            self.zero_results.append(position)
        elif self._has_formula:
            self.has_other_results = True
