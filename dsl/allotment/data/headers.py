"""Matches the headers that a spec names with those of a file, and finds the row that holds them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from unicodedata import normalize

from allotment.data.sheets import tidy
from allotment.policy.schema import Headers

_GAP = r"[\s_\-‐-―−]"
_GAPS = re.compile(_GAP)
_PLAIN_LETTERS = str.maketrans("‘’“”İı", "''\"\"ii")
_ROWS_SEARCHED = 30


def folded(header: str) -> str:
    """What is left of a header without letter case, spaces, hyphens and underscores."""
    return _GAPS.sub("", normalize("NFKC", tidy(header)).translate(_PLAIN_LETTERS).casefold())


def starred(pattern: str, header: str) -> str | None:
    """The part of a header that stands where the pattern has its first `*`, or None if it does not match."""
    parts = _parts(pattern)
    first = parts[0].match(header)
    if first is None:
        return None
    # Part by part, as one expression with many stars could take exponential time.
    stars, start = [], first.end()
    for part in parts[1:]:
        found = part.search(header, start)
        if found is None:
            return None
        stars.append(header[start : found.start()])
        start = found.end()
    return stars[0].strip().strip("_") or None


@lru_cache(maxsize=256)
def _parts(pattern: str) -> list[re.Pattern[str]]:
    alike = {"'": "['‘’]", '"': '["“”]'}
    parts = [
        f"{_GAP}*+".join(alike.get(letter) or re.escape(letter) for letter in _GAPS.sub("", part))
        for part in tidy(pattern).translate(_PLAIN_LETTERS).split("*")
    ]
    if parts[0]:
        parts[0] = f"{_GAP}*+{parts[0]}{_GAP}*+"
    parts[-1] += r"\Z"
    return [re.compile(part, re.IGNORECASE) for part in parts]


def is_pattern(headers: Headers, name: str | int) -> bool:
    """Only `from columns` has patterns: forms mark a required question with a star."""
    return headers.form == "several" and isinstance(name, str) and "*" in name


def count_found(row: Sequence[str], wanted: Sequence[Headers]) -> int:
    """How many of the wanted names this row holds."""
    cells = {folded(cell) for cell in row}
    return sum(
        any(starred(name, cell) for cell in row) if is_pattern(headers, name) else folded(name) in cells
        for headers in wanted
        for name in headers.names
        if isinstance(name, str)
    )


def filled_width(row: Sequence[str]) -> int:
    width = len(row)
    while width and not row[width - 1]:
        width -= 1
    return width


def find_header_row(rows: Sequence[Sequence[str]], wanted: Sequence[Headers]) -> int | None:
    """The first row with the most wanted names; without any, the first that is too wide to be a title."""
    filled = list(islice((index for index, row in enumerate(rows) if any(row)), _ROWS_SEARCHED))
    if not filled:
        return None
    names = sum(isinstance(name, str) for headers in wanted for name in headers.names)
    best, most = filled[0], 0
    for index in filled if names else ():
        if (found := count_found(rows[index], wanted)) > most:
            best, most = index, found
        if found == names:
            break
    if most:
        return best
    # Different cells are counted, because a merged title fills its whole row.
    widths = [len(set(rows[index]) - {""}) for index in filled]
    usual = sorted(widths)[len(widths) // 2]
    for index, width in zip(filled, widths, strict=True):
        corner_is_blank = not rows[index][0] and filled_width(rows[index]) == len(rows[index]) == 2
        if width > 2 or width * 2 > usual or corner_is_blank:
            return index
    return filled[0]
