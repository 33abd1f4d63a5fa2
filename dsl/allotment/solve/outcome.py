"""What a solve is asked for, and what it gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from allotment.basics.values import Number
from allotment.evaluate.findings import Evaluation

Status = Literal["optimal", "feasible", "impossible", "unknown", "valid", "broken"]

# Scores closer than the larger of these two are equal.
TOLERANCE = 1e-6
RELATIVE_TOLERANCE = 1e-9


def tolerance(score: Number) -> float:
    return max(TOLERANCE, RELATIVE_TOLERANCE * abs(float(score)))


@dataclass(frozen=True)
class Progress:
    """`best` and `bound` are scores of the priority at hand, where they are known."""

    stage: str
    best: float | None = None
    bound: float | None = None


@dataclass(frozen=True)
class Options:
    """`deadline` is on the clock of time.monotonic. `without` names reductions that are not to be used."""

    deadline: float
    seed: int = 0
    solver: str = "glpk"
    jobs: int = 1
    without: frozenset[str] = frozenset()
    progress: Callable[[Progress], None] | None = None


@dataclass(frozen=True)
class Bound:
    """The first priority whose proof is unfinished: what was reached, and what no assignment can beat, if known.

    For `top choices` and `bottom choices`, `step` names the count at which the proof stopped, and both are of that.
    """

    priority: int
    reached: float
    bound: float | None
    step: str | None = None


@dataclass(frozen=True)
class Outcome:
    """`evaluation` is there for `optimal` and `feasible`, and `bound` for `feasible`."""

    status: Status
    evaluation: Evaluation | None = None
    bound: Bound | None = None
    reductions: list[str] = field(default_factory=list)
    interrupted: bool = False
