"""Finds the row that a cell names."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from unicodedata import normalize

from allotment.basics.phrases import did_you_mean, quoted
from allotment.basics.values import Row, Value, shown
from allotment.data.findings import BadCell, cited
from allotment.data.sheets import tidy
from allotment.data.tables import Table

# The kind of a cell that cannot be read because of a mistake elsewhere, which has its own message.
ALREADY_TOLD = "already told"

# The kind of a key that a spreadsheet has taken for an amount, and shown in another way.
RESHAPED = "reshaped key"

_PLAIN_MARKS = str.maketrans("‘’“”‐‑–—İı", "''\"\"----ii")
_POINT_ZERO = re.compile(r"(?<![^/])(-?\d+)\.0+(?![^/])")
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?e\+\d+")
_IN_THOUSANDS = re.compile(r"\d{1,3}([,. ']\d{3})+")
# Suggestions compare a text with every key, so very long tables go without.
_MOST_KEYS_SEARCHED = 20_000


def loose(key: str) -> str:
    """A key without letter case, padding, or the `.0` that programs add to whole numbers."""
    if not key.isascii():
        key = normalize("NFKC", tidy(key)).translate(_PLAIN_MARKS)
    elif key.isalnum():
        return key.lower()
    key = " ".join(key.casefold().split())
    if "/" in key:
        key = re.sub(" ?/ ?", "/", key)
    return _POINT_ZERO.sub(r"\1", key) if ".0" in key else key


class KeyIndex:
    """`complete` is false when some keys could not be read: an unknown key then proves nothing."""

    def __init__(self, table: Table, complete: bool = True) -> None:
        self.table = table
        self.complete = complete

    @cached_property
    def _by_loose_key(self) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {}
        for key, row in self.table.by_key.items():
            found.setdefault(loose(key), []).append(row)
        return found

    @cached_property
    def _by_unpadded_key(self) -> dict[str, Row]:
        return {key.lstrip("0"): rows[0] for key, rows in self._by_loose_key.items() if key.isdecimal()}

    def find(self, text: str, read_key: Callable[[str], Value] | None = None) -> Row:
        """`read_key` reads a key that is a number, a date or the like, however it is spelled."""
        if (row := self.table.by_key.get(str(text))) is not None:
            return row
        rows = self._by_loose_key.get(loose(text), [])
        if len(rows) == 1:
            return rows[0]
        if rows:
            unclear = f"{cited(text)} could be {quoted((row.key for row in rows), 'or')}."
            raise BadCell("unclear key", unclear, "Write it exactly as the key is written.")
        if read_key is not None:
            try:
                with suppress(KeyError):
                    return self.table.by_key[shown(read_key(text))]
            except BadCell as bad:
                if bad.kind.startswith(("unclear", "mixed")):
                    raise
        raise self._unknown(text)

    def _unknown(self, text: str) -> BadCell:
        if not self.complete:
            return BadCell(ALREADY_TOLD, "")
        declaration = self.table.declaration
        where = f"in {self.table.place}" if declaration.file else "that the spec lists"
        unknown = f"{cited(text)} is not one of the {declaration.name} {where}."
        digits = loose(text)
        if digits.isdecimal() and (row := self._by_unpadded_key.get(digits.lstrip("0"))):
            damaged = "this file" if len(digits) < len(row.key) else self.table.place.file
            return BadCell(
                "dropped zeros",
                f'{unknown} There is "{row.key}": Excel seems to have dropped the leading zeros in {damaged}.',
                "Format that column as Text and put the zeros back, so that both files agree.",
            )
        as_text = "Format that column as Text, and write the keys in full."
        if _SCIENTIFIC.fullmatch(digits):
            return BadCell(RESHAPED, f"{unknown} Excel seems to have put it in scientific notation.", as_text)
        if _IN_THOUSANDS.fullmatch(digits) and (key := re.sub(r"\D", "", digits)) in self._by_loose_key:
            return BadCell(RESHAPED, f'{unknown} There is "{key}": Excel seems to have added separators.', as_text)
        return BadCell("unknown key", unknown, lambda: self._suggestion(text))

    def _suggestion(self, text: str) -> str:
        keys = self.table.by_key
        if not keys:
            return f"There are no {self.table.declaration.name} at all."
        known = f"They are {quoted(keys)}."
        return known if len(keys) > _MOST_KEYS_SEARCHED else did_you_mean(text[:200], keys, known) or known
