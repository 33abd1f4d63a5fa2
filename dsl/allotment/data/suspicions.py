"""Cells that can be read, but probably do not say what was meant."""

from __future__ import annotations

import re
from collections.abc import Collection

from allotment.data.findings import BadCell, cited
from allotment.data.keys import loose
from allotment.policy.schema import Column

_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d\d")
_STAND_INS = frozenset(("-", "--", "n/a", "na", "n.a.", "none", "null", "nan", "?"))
_SMALL_HOURS = re.compile(r"[1-6](?:[:.]\d\d)? ?[-–] ?\d\d?(?:[:.]\d\d)?")


def suspicious_texts(column: Column, texts: Collection[str]) -> dict[str, BadCell]:
    if column.type.kind == "time span":
        mend = "If it is in the afternoon, add PM or use the 24-hour clock."
        return {
            text: BadCell("small hours", f"{cited(text)} was read as starting before 7 in the morning.", mend)
            for text in filter(_SMALL_HOURS.fullmatch, texts)
        }
    if column.type.kind != "text" or column.type.options:
        return {}
    found = {}
    spellings: dict[str, str] = {}
    for text in map(str, texts):
        plain = loose(text)
        if (first := spellings.setdefault(plain, text)) != text:
            note = f"{cited(text)} and {cited(first)} are written almost alike, and count as different."
            found[text] = BadCell("near twins", note, "If they are the same, write them in the same way.")
        elif column.optional and plain in _STAND_INS:
            note = f"{cited(text)} was read as a value like any other, not as an empty cell."
            found[text] = BadCell("stand-in", note, "Where there is no value, leave the cell blank.")
        elif "E+" in text and _SHORTENED.fullmatch(text):
            note = f"{cited(text)} looks like a long number that Excel has shortened, losing its last digits."
            found[text] = BadCell("shortened", note, "Format the column as Text and enter the numbers again.")
    return found
