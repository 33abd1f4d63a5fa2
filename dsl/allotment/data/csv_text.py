"""Keeps a spreadsheet from running a cell of our CSV files as a formula."""

from __future__ import annotations

import re

# Apostrophes already in front are matched too, so that the one we add can always be told from them.
_FORMULA = re.compile(r"['\s]*[-=+@＝＋－＠]|[\t\r]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def guarded(key: str) -> str:
    """The key, behind an apostrophe if it would otherwise start a formula."""
    return f"'{key}" if _FORMULA.match(key) and not _NEGATIVE_NUMBER.fullmatch(key) else key


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and guarded(cell[1:]) == cell else cell
