"""Which runs another beats on every goal. Weights and priorities play no part, since they are what a sweep varies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from allotment.basics.values import Number, Value
from allotment.explain.merits import lead

# More is better, and the first difference decides. None where there is nothing to compare.
Merit: TypeAlias = "list[Number] | None"


def merits(values: Sequence[Value], direction: str) -> list[Merit]:
    """Of one goal in each run. A value is a number, or the counts by rank and then the unranked."""
    longest = max((len(value) for value in values if isinstance(value, list)), default=0)

    def merit(value: Value) -> Merit:
        if isinstance(value, list):
            ranked = [*value[:-1], *[0] * (longest - len(value))]
            return ranked if direction == "maximize" else [-count for count in (value[-1], *reversed(ranked))]
        if isinstance(value, int | float):
            return [value if direction == "maximize" else -value]
        return None

    return list(map(merit, values))


def beaten_by(goals: Sequence[Sequence[Merit]], run: int) -> list[int]:
    """The runs that are at least as good as this one on every goal, and better on one. Each goal lists every run."""

    def beats(other: int) -> bool:
        leads = set()
        for goal in goals:
            theirs, own = goal[other], goal[run]
            if theirs is None or own is None or (ahead := lead(theirs, own)) < 0:
                return False
            leads.add(ahead)
        return 1 in leads

    return list(filter(beats, range(len(goals[0])))) if goals else []
