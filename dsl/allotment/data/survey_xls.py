"""Surveys the sheets of an .xls workbook: records in a stream, inside a compound file ([MS-XLS] and [MS-CFB])."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from struct import unpack_from

from allotment.basics.messages import Place, mistake
from allotment.data.sheets import check_size
from allotment.data.survey import Survey, locked

_BEGIN, _END, _SHEET, _PASSWORD, _FORMULA, _BOOL_OR_ERROR, _MANY_NUMBERS = 0x809, 0xA, 0x85, 0x2F, 0x6, 0x205, 0xBD
_OTHER_CELLS = (0x203, 0x27E, 0xFD, 0x204, 0xD6)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_EXCEL_97 = 0x600
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def survey_xls(content: bytes, file: str) -> dict[str, Survey]:
    stream = _workbook_stream(content, file)
    if unpack_from("<H", stream, 4)[0] != _EXCEL_97:
        raise mistake("This workbook is in the format of Excel 95 or earlier.", Place(file), "Save it as .xlsx.")
    surveys = {}
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise locked(file)
        if kind == _SHEET:
            start, length, wide = unpack_from("<I2xBB", body)
            name = body[8 : 8 + length * 2].decode("utf-16-le") if wide & 1 else body[8 : 8 + length].decode("latin-1")
            survey = surveys[name] = _survey(stream, start)
            check_size(Place(file, sheet=name), survey.height, survey.height * survey.width)
    return surveys


def _survey(stream: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, body in _records(stream, start):
        if kind in (_FORMULA, _BOOL_OR_ERROR, _MANY_NUMBERS) or kind in _OTHER_CELLS:
            row, column = unpack_from("<HH", body)
            survey.reach(row, unpack_from("<H", body, len(body) - 2)[0] if kind == _MANY_NUMBERS else column)
            if kind == _BOOL_OR_ERROR and body[7]:
                survey.shown[row, column] = _ERRORS.get(body[6], "#ERROR!")
            elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
                survey.shown[row, column] = _ERRORS.get(body[8], "#ERROR!")
    return survey


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one part of the stream, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _workbook_stream(content: bytes, file: str) -> bytes:
    size = 1 << min(unpack_from("<H", content, 30)[0], 12)
    sectors = content[size:]
    directory_at, small_table_at, more_at = unpack_from("<I8xI4xI", content, 48)
    table_sectors = list(_numbers(content[76:512]))
    while more_at < _LAST_SECTOR and len(table_sectors) * size <= len(content) + 109 * size:
        *further, more_at = _numbers(sectors[more_at * size : (more_at + 1) * size])
        table_sectors += further
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in table_sectors if n < _LAST_SECTOR))

    directory = _chain(sectors, size, table, directory_at)
    streams: dict[str, tuple[int, int]] = {}
    for at in range(0, len(directory) - 127, 128):
        name = directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        streams.setdefault(name, unpack_from("<II", directory, at + 116))
    if "EncryptedPackage" in streams:
        raise locked(file)
    start, length = streams.get("Workbook") or streams["Book"]
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, table, start)[:length]
    small_sectors = _chain(sectors, size, table, unpack_from("<I", directory, 116)[0])
    return _chain(small_sectors, _SMALL_SECTOR, _numbers(_chain(sectors, size, table, small_table_at)), start)[:length]


def _numbers(content: bytes) -> tuple[int, ...]:
    return unpack_from(f"<{len(content) // 4}I", content)


def _chain(sectors: bytes, size: int, following: Sequence[int], at: int) -> bytes:
    parts: dict[int, bytes] = {}
    while at < _LAST_SECTOR:
        if at in parts:
            raise ValueError("the sectors form a loop")
        parts[at] = sectors[at * size : (at + 1) * size]
        at = following[at]
    return b"".join(parts.values())
