"""The order in which the model meets rows and values, which is what decides between equally good assignments.

It is drawn from the seed and each row's key alone, so neither an early row nor an early name gains by it.
"""

from __future__ import annotations

from collections.abc import Iterable
from hashlib import blake2b
from typing import TypeVar

from allotment.basics.values import Row, Value, shown

T = TypeVar("T")


def drawn(values: Iterable[T], seed: int) -> list[T]:
    """Rows, or values of one type, such as the names that make groups."""
    return sorted(values, key=lambda value: _ticket(value, seed))


def _ticket(value: Value, seed: int) -> tuple[bytes, Value]:
    # Two numbers can be shown alike, and then their size decides.
    name, rest = (f"{value.table}:{value.key}", None) if isinstance(value, Row) else (shown(value), value)
    return blake2b(f"{seed}:{name}".encode(), digest_size=12).digest(), rest
