"""The sheets of an .xlsx, .xls or .ods workbook -> rows of text, in spellings that can be read in only one way."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from allotment.basics.limits import MOST_UNPACKED_BYTES
from allotment.basics.messages import Mistakes, Place, mistake
from allotment.data.files import ZIP_MARK
from allotment.data.sheets import Sheet, StoredNumber, check_size, tidy
from allotment.data.survey import Survey, locked
from allotment.data.survey_ods import survey_ods
from allotment.data.survey_xls import survey_xls
from allotment.data.survey_xlsx import XlsxSurveyor
from allotment.data.tables import InputFile


class Workbook:
    def __init__(self, file: InputFile) -> None:
        self.place = Place(file.name)
        with self._unreadable_as_mistake():
            self._survey = _surveyor(file)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self._visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        self._sheets: dict[str, Sheet] = {}

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            place = Place(self.place.file, sheet=name)
            with self._unreadable_as_mistake():
                self._sheets[name] = Sheet(place, self._rows(name, place))
        return self._sheets[name]

    def filled_sheets(self) -> list[Sheet]:
        sheets = [sheet for sheet in map(self.sheet, self._visible) if any(map(any, sheet.rows))]
        if not sheets:
            raise mistake("This workbook is empty.", self.place, "A table needs at least a row of headers.")
        return sheets

    def _rows(self, name: str, place: Place) -> list[list[str]]:
        survey = self._survey(name)
        check_size(place, survey.height, survey.height * survey.width)
        sheet = self._book.get_sheet_by_name(name)
        rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        for (row, column), text in survey.shown.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = text
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or survey.merged:
            if top < len(rows) and left < len(rows[top]):
                for cells in rows[top : bottom + 1]:
                    cells[left : right + 1] = [rows[top][left]] * len(cells[left : right + 1])
        return rows

    @contextmanager
    def _unreadable_as_mistake(self) -> Iterator[None]:
        try:
            yield
        except PasswordError:
            raise locked(self.place.file) from None
        except (Mistakes, KeyboardInterrupt, SystemExit):
            raise
        except BaseException:  # damage shows as all kinds of errors, and a panic in calamine is not an Exception
            mend = "Open it in Excel or LibreOffice, and save it as .xlsx or CSV."
            raise mistake("This file is not a workbook that can be read, or it is damaged.", self.place, mend) from None


def _surveyor(file: InputFile) -> Callable[[str], Survey]:
    """Calamine loads all sheets of an .xls or .ods file on opening it, so those are surveyed at once."""
    if not file.content.startswith(ZIP_MARK):
        return survey_xls(file.content, file.name).__getitem__
    archive = ZipFile(io.BytesIO(file.content))
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        text = f"Unpacked, this workbook is larger than the limit of {MOST_UNPACKED_BYTES / 1e6:g} MB."
        raise mistake(text, Place(file.name), "Copy the sheets that the policy needs into a new workbook.")
    if "content.xml" in archive.namelist():
        return survey_ods(archive.read("content.xml"), file.name).__getitem__
    return XlsxSurveyor(archive).survey


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return tidy(cell).strip()
    if isinstance(cell, float):
        if cell.is_integer() and abs(cell) < 1e16:
            return str(int(cell))
        return StoredNumber(repr(cell)) if abs(cell) < float("inf") else "#NUM!"
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else f"{cell.date()} {_text(cell.time())}"
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        # A time is stored as a fraction of a day, so 08:30 may come back a hair short.
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(cell)
