"""A cell that holds a list. Semicolons and line breaks always part members; a comma may also belong to one."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cached_property

from allotment.basics.values import Value
from allotment.data.cells import Indexes, Reader, check_not_error, value_reader
from allotment.data.findings import BadCell, cited
from allotment.data.sheets import StoredNumber
from allotment.policy.schema import Type

_BREAK = re.compile("[;\n；؛]")
_COMMA = re.compile("[,，、،]")
_MOST_COMMAS_IN_A_MEMBER = 5


def _split(text: str, mark: re.Pattern[str]) -> list[str]:
    if type(text) is StoredNumber:
        return [text]
    return [member for part in mark.split(text) if (member := part.strip())]


class ListReader:
    """`spread` means that the list comes from several columns, where a cell is usually one member."""

    def __init__(
        self, member: Type, column: Collection[str], delimiter: str | None, indexes: Indexes, spread: bool
    ) -> None:
        self._member = member
        self._column = column
        self._spread = spread
        self._known: dict[str, Value] = {}
        self._is_free_text = member.kind == "text" and not member.options
        self.doubts: dict[str, BadCell] = {}
        index = indexes(member.table) if member.table else None
        names = index.table.by_key if index else member.options or ()
        self._names_hold_breaks = any(map(_BREAK.search, names))
        self._names_hold_marks = self._names_hold_breaks or member.kind == "date" or any(map(_COMMA.search, names))
        typed_keys = index is not None and any(key.type.kind != "text" for key in index.table.declaration.keys)
        members = self._all_members() if typed_keys or member.kind in ("number", "date") else ()
        self._read: Reader = value_reader(member, members, delimiter, indexes)

    def __call__(self, text: str) -> tuple[Value, ...]:
        if self._names_hold_breaks:
            return self._regroup(text, re.compile(f"{_BREAK.pattern}|{_COMMA.pattern}"))
        mark = ";" if ";" in text or self._is_free_text or self._names_hold_marks else ","
        try:
            return tuple(map(self._known.__getitem__, map(str.strip, text.split(mark))))
        except KeyError:
            parts = _split(text, _BREAK)
            return tuple(value for part in parts for value in self._members(part, alone=len(parts) == 1))

    def _all_members(self) -> list[str]:
        members = []
        for text in self._column:
            for part in _split(text, _BREAK):
                try:
                    members += self._split_numbers(part) if self._member.kind == "number" else _split(part, _COMMA)
                except BadCell:
                    continue
        return members

    @cached_property
    def _between_breaks(self) -> set[str]:
        """The members of those cells that are parted by semicolons or line breaks."""
        return {part for text in self._column if _BREAK.search(text) for part in _split(text, _BREAK)}

    @cached_property
    def _commas_part_numbers(self) -> bool:
        return any(", " in text or text.count(",") > 1 for text in self._column if not _BREAK.search(text))

    def _one(self, text: str) -> Value:
        if text not in self._known:
            check_not_error(text)
            value = self._read(text)
            if _COMMA.search(text) or _BREAK.search(text) or self._member.kind == "number":
                return value
            self._known[text] = value
        return self._known[text]

    def _members(self, part: str, alone: bool) -> tuple[Value, ...]:
        if not _COMMA.search(part):
            return (self._one(part),)
        if self._member.kind == "number":
            return tuple(map(self._one, self._split_numbers(part)))
        if not self._is_free_text:
            return self._regroup(part, _COMMA)
        if self._spread or not alone or part in self._between_breaks:
            return (part,)
        if self._between_breaks:
            text = f"{cited(part)} was split at its commas, though other cells in this column use semicolons."
            self.doubts[part] = BadCell("mixed marks", text, "If it is one item, put a semicolon after it.")
        return tuple(_split(part, _COMMA))

    def _split_numbers(self, part: str) -> list[str]:
        if "," not in part or ", " in part:
            return _split(part, re.compile(", "))
        thousands = re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", part)
        if self._spread or (part in self._between_breaks and (thousands or not self._member.whole)):
            return [part]
        if not thousands and (self._member.whole or "." in part or self._commas_part_numbers):
            return _split(part, _COMMA)
        if self._between_breaks and not self._commas_part_numbers:
            return [part]
        mend = "Put semicolons between the numbers of a list, and after a number that stands alone."
        raise BadCell("unclear list", f"{cited(part)} may be one number or several.", mend)

    def _regroup(self, text: str, mark: re.Pattern[str]) -> tuple[Value, ...]:
        """Splits at every mark, but keeps together the longest run of pieces that is itself a member."""
        cuts = [-1, *(match.start() for match in mark.finditer(text)), len(text)]
        values: list[Value] = []
        start = 0
        longest = _MOST_COMMAS_IN_A_MEMBER + 1 if self._names_hold_marks else 1
        while start < len(cuts) - 1:
            for end in range(min(start + longest, len(cuts) - 1), start, -1):
                piece = text[cuts[start] + 1 : cuts[end]].strip()
                try:
                    values += [self._one(piece)] if piece else []
                    break
                except BadCell:
                    if end == start + 1:
                        raise
            start = end
        return tuple(values)
