"""What passes between the parent and the solver's process."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import Literal, NamedTuple


class Matrix(NamedTuple):
    """A problem to maximize. Row r has the entries from starts[r] up to starts[r + 1]. Open limits are infinite."""

    gains: array[float]
    column_low: array[float]
    column_high: array[float]
    whole: array[int]
    row_low: array[float]
    row_high: array[float]
    starts: array[int]
    columns: array[int]
    entries: array[float]


class Task(NamedTuple):
    """`start` is a known answer, by column. With `relaxed`, no column need be whole and the prices are wanted too."""

    solver: str
    matrix: Matrix
    seconds: float
    start: dict[int, float] | None = None
    relaxed: bool = False


class Report(NamedTuple):
    """`values` holds the columns that are not 0, if there is a new answer. Only the last report is not `searching`."""

    status: Literal["searching", "optimal", "infeasible", "stopped", "failed"]
    values: dict[int, float] | None = None
    bound: float | None = None
    detail: str = ""


Send = Callable[[Report], None]
