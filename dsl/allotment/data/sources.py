"""Opens each file once, and picks the sheet that a declaration means."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, TypeVar

from allotment.basics.messages import Message, Mistakes, Place, mistake
from allotment.basics.phrases import did_you_mean, quoted
from allotment.data.decoding import codec_named, decode
from allotment.data.delimited import DelimitedText
from allotment.data.files import OLD_OFFICE_MARK, ZIP_MARK, read_file
from allotment.data.headers import count_found, find_header_row, folded
from allotment.data.sheets import Sheet
from allotment.data.tables import InputFile
from allotment.policy.schema import DataFile, Headers

if TYPE_CHECKING:
    from allotment.data.workbooks import Workbook

_Key = TypeVar("_Key")
_Kept = TypeVar("_Kept")
_STATE_ENCODING = 'Save the file as "CSV UTF-8", or state its encoding after its name in the spec: encoding "…".'


def open_file(
    file: InputFile, encoding: str | None, warnings: list[Message], how_to_mend: str = _STATE_ENCODING
) -> DelimitedText | Workbook:
    """Goes by the content, since files are often saved with the wrong ending."""
    if file.content.startswith((ZIP_MARK, OLD_OFFICE_MARK)):
        from allotment.data.workbooks import Workbook

        return Workbook(file)
    start = file.content[:200].lstrip(b"\xef\xbb\xbf \r\n\t").lower()
    if start.startswith((b"%pdf-", b"{\\rtf", b"<!doctype", b"<html", b"<?xml", b"<table")):
        mend = "Open it in Excel or LibreOffice, and save it as .xlsx or CSV."
        raise mistake("This file is a web page or a document, not a table.", Place(file.name), mend)
    text, notes = decode(file, encoding, how_to_mend)
    warnings.extend(notes)
    return DelimitedText(file.name, text)


def headers_found(sheet: Sheet, wanted: Sequence[Headers]) -> int:
    top = find_header_row(sheet.rows, wanted)
    return 0 if top is None else count_found(sheet.rows[top], wanted)


class Sources:
    def __init__(self, folder: Path, replaced: Mapping[str, Path]) -> None:
        self._folder = folder
        self._replaced = replaced
        self._read: dict[str, InputFile | Mistakes] = {}
        self._opened: dict[tuple[Path, str | None], DelimitedText | Workbook | Mistakes] = {}
        self.files: dict[str, InputFile] = {}
        self.warnings: list[Message] = []

    def sheet(self, names: Sequence[str], declared: DataFile, wanted: Sequence[Headers]) -> Sheet:
        """`names` are what the table or grid is called, its plural first."""
        replacement = self._replaced.get(names[0])
        if declared.encoding is not None and codec_named(declared.encoding) is None:
            mend = 'Usual ones are "utf-8", "windows-1252", "mac-roman", "shift-jis", "windows-874" and "windows-1256".'
            raise mistake(f'There is no encoding called "{declared.encoding}".', declared.span.place, mend)
        # A spec that was written on Windows must also work elsewhere.
        path = replacement or self._folder / declared.path.replace("\\", "/")
        name = str(path) if replacement else declared.path
        named_at = None if replacement else declared.span.place
        file = _once(self._read, os.path.normpath(path.absolute()), lambda: read_file(path, name, named_at))
        self.files[names[0]] = file
        key = (file.path, declared.encoding)
        opened = _once(self._opened, key, lambda: open_file(file, declared.encoding, self.warnings))
        if isinstance(opened, DelimitedText):
            return opened.sheet(wanted)
        if declared.sheet is not None:
            if sheet := _sheet_named(opened, [declared.sheet]):
                return sheet
            if replacement is None:
                hint = did_you_mean(declared.sheet, opened.names, f"Its sheets are {quoted(opened.names)}.")
                raise mistake(f'"{name}" has no sheet "{declared.sheet}".', declared.span.place, hint)
        return _sheet_named(opened, [*names, PurePath(declared.path).stem]) or _only_fit(opened, names[0], wanted)


def _once(kept: dict[_Key, _Kept | Mistakes], key: _Key, make: Callable[[], _Kept]) -> _Kept:
    """A failure is kept too, so that all the tables of a file share one message."""
    if key not in kept:
        try:
            kept[key] = make()
        except Mistakes as mistakes:
            kept[key] = mistakes
    found = kept[key]
    if isinstance(found, Mistakes):
        raise found
    return found


def _sheet_named(workbook: Workbook, names: Sequence[str]) -> Sheet | None:
    for name in names:
        matching = [name] if name in workbook.names else [n for n in workbook.names if folded(n) == folded(name)]
        if len(matching) == 1:
            return workbook.sheet(matching[0])
    return None


def _only_fit(workbook: Workbook, table: str, wanted: Sequence[Headers]) -> Sheet:
    sheets = workbook.filled_sheets()
    found = [headers_found(sheet, wanted) for sheet in sheets]
    best = [sheet for sheet, count in zip(sheets, found, strict=True) if count == max(found)]
    if len(best) > 1:
        names = [sheet.place.sheet or "" for sheet in best]
        raise mistake(
            f'It is unclear which sheet holds "{table}": {quoted(names, "or")}.',
            workbook.place,
            f'Name it in the spec, after the file: sheet "{names[0]}". Or rename that sheet to "{table}".',
        )
    return best[0]
