"""The values of the language. Numbers are exact: whole, or fractions; only `unlimited` is a float."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

from allotment.basics.messages import Place

if TYPE_CHECKING:
    from fractions import Fraction as Fraction
else:
    from quicktions import Fraction  # the standard class, compiled: about ten times as fast

UNLIMITED = math.inf

Number: TypeAlias = "int | Fraction | float"
# A Number, str, bool, date, TimeSpan, Row, Empty, or a tuple of these for a list. The checker has proved which.
Value: TypeAlias = Any


@dataclass(frozen=True, slots=True, order=True)
class TimeSpan:
    """Minutes after midnight. The end is not part of the span, so spans that touch do not overlap."""

    start: int
    end: int

    def __str__(self) -> str:
        return f"{self.start // 60:02}:{self.start % 60:02}-{self.end // 60:02}:{self.end % 60:02}"


class Row:
    """One row of a table. `index` is its position there; `number` is the row as a spreadsheet numbers it."""

    __slots__ = ("cells", "index", "key", "number", "table")

    def __init__(self, table: str, key: str, index: int, number: int | None, cells: dict[str, Value]) -> None:
        self.table = table
        self.key = key
        self.index = index
        self.number = number
        self.cells = cells

    def __repr__(self) -> str:
        return f"<{self.table} {self.key}>"


def keys_by_table(rows: Iterable[Row]) -> dict[str, list[str]]:
    keys: dict[str, list[str]] = {}
    for row in rows:
        keys.setdefault(row.table, []).append(row.key)
    return keys


class Empty:
    """No value. `place` is the blank cell, or with `lacks`, the file that has no row or cell for those rows."""

    __slots__ = ("lacks", "place")

    def __init__(self, place: Place | None = None, lacks: tuple[Row, ...] = ()) -> None:
        self.place = place
        self.lacks = lacks

    def __repr__(self) -> str:
        return "<empty>"


# The rank of an unranked target compares as worse than every number. Arithmetic turns it into NO_RANK, which does not.
UNRANKED = Empty()
NO_RANK = Empty()


def simplest(number: Number) -> Number:
    """A whole fraction as an int, which is faster and prints plainly."""
    return number.numerator if type(number) is Fraction and number.denominator == 1 else number


def exact_number(digits: str) -> int | Fraction:
    """Of decimal digits. Never hand Fraction a string: quicktions 1.24 corrupts memory on one of a single character."""
    above, below = Decimal(digits).as_integer_ratio()
    return above if below == 1 else Fraction(above, below)


def json_number(number: Number) -> int | float:
    whole = simplest(number)
    return whole if isinstance(whole, int) else float(whole)


def shown(value: Value) -> str:
    """A value as a reader of messages and reports should see it."""
    if isinstance(value, str):
        return value
    if isinstance(value, Row):
        return value.key
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Empty):
        return "unranked" if value is UNRANKED else "empty"
    if isinstance(value, tuple):
        return "; ".join(map(shown, value)) or "none"
    if isinstance(value, TimeSpan | date):
        return str(value)
    if abs(value) == UNLIMITED:
        return "unlimited" if value > 0 else "-unlimited"
    number = json_number(value)
    if isinstance(number, int):
        return str(number)
    return f"{number:.6f}".rstrip("0").rstrip(".") if abs(number) >= 1e-4 else f"{number:.3g}"


def sort_key(value: Value) -> Value:
    """Orders values of one type: rows as in their file, the rest by value."""
    return value.index if isinstance(value, Row) else value
