"""The order in which the model meets rows, which is what decides between equally good assignments.

It is drawn from the seed and each row's key alone, so neither an early row nor an early name gains by it.
"""

from __future__ import annotations

from collections.abc import Iterable
from hashlib import blake2b

from allotment.basics.values import Row


def drawn(rows: Iterable[Row], seed: int) -> list[Row]:
    return sorted(rows, key=lambda row: blake2b(f"{seed}:{row.table}:{row.key}".encode(), digest_size=12).digest())
