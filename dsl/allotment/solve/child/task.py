"""What passes between the parent and the solver's process."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

# The process writes this before its first report. Whatever comes earlier was printed as Python started.
READY = b"allotment solver ready\n"
# The argument that tells the process that it will be the one to build Pyomo models.
BUILDS = "builds"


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


NO_MATRIX = Matrix(*(array(code) for code in "dddbddiid"))  # type: ignore[arg-type]


class Basis(NamedTuple):
    """The columns in a simplex basis, and as many rows that are held at a limit: for each, whether it is the upper."""

    columns: list[int]
    rows: dict[int, bool]


class Tactics(NamedTuple):
    """How GLPK goes about it. `dual` is the simplex method. `in_order` branches on the first column, depth first."""

    dual: bool = False
    cuts: bool = False
    in_order: bool = False
    dive: bool = False


class Task(NamedTuple):
    """`start` is a known answer, by column. With `relaxed`, no column need be whole.

    A column outside the `basis` starts where `start` has it. `exact` asks for rational arithmetic. While
    there is a `draft`, the matrix is still to be made from it. The search may end at an answer that is worth `enough`.
    """

    solver: str
    matrix: Matrix
    seconds: float
    tactics: Tactics = Tactics()
    start: dict[int, float] | None = None
    basis: Basis | None = None
    relaxed: bool = False
    exact: bool = False
    enough: float = math.inf
    draft: Any = None


class Report(NamedTuple):
    """`values` holds the columns that are not 0, if there is a new answer. Only the last report is not `searching`.

    `prices`, one for each row, come when the optimum is that of the relaxation.
    """

    status: Literal["searching", "optimal", "infeasible", "stopped", "failed"]
    values: dict[int, float] | None = None
    bound: float | None = None
    prices: list[float] | None = None
    basis: Basis | None = None


Send = Callable[[Report], None]
