"""Where each group stands against the limits of a sentence."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from allotment.basics.values import UNLIMITED, Number
from allotment.evaluate.findings import Load, SentenceFinding
from allotment.policy.expressions import Operation, OverPlacements
from allotment.policy.policy import Holds, Takes
from allotment.report.wording import exact_figure

State: TypeAlias = Literal["too high", "too low", "at the upper limit", "at the lower limit", "exact", "within", "none"]
BREACHED: tuple[State, ...] = ("too high", "too low")
AT_LIMIT: tuple[State, ...] = ("at the upper limit", "at the lower limit", "exact")


class Standing(NamedTuple):
    """With `strict` the limit itself is not allowed, and with `or_none` a value of 0 always is."""

    value: Number
    least: Number | None = None
    most: Number | None = None
    strict: bool = False
    or_none: bool = False

    @property
    def state(self) -> State:
        value, least, most, strict, or_none = self
        if or_none and not value:
            return "none"
        if most is not None and (value > most or (strict and value == most)):
            return "too high"
        if least is not None and (value < least or (strict and value == least)):
            return "too low"
        if value == most:
            return "exact" if value == least else "at the upper limit"
        return "at the lower limit" if value == least else "within"

    @property
    def limits(self) -> str:
        least, most = (None if limit is None else exact_figure(limit) for limit in (self.least, self.most))
        if least and most:
            return f"exactly {most}" if least == most else f"{least} to {most}"
        if most:
            return f"{'below' if self.strict else 'at most'} {most}"
        return f"{'above' if self.strict else 'at least'} {least}" if least else ""

    def also(self, other: Standing) -> Standing:
        """Of the same count, under the limits of both."""
        floors = [one for one in (self, other) if one.least is not None]
        least = max((one.least for one in floors if one.least is not None), default=None)
        most = min((one.most for one in (self, other) if one.most is not None), default=None)
        return Standing(self.value, least, most, or_none=bool(floors) and all(one.or_none for one in floors))


def standings(finding: SentenceFinding) -> list[tuple[Load, Standing]]:
    match finding.clause.sentence if finding.clause else None:
        case Takes(or_none=or_none):
            return [(load, _of_count(load, or_none)) for load in finding.loads]
        case Holds(condition=Operation(name=sign, operands=(left, right))):
            strict, value = sign in ("<", ">"), left if left.counts else right
            if strict and isinstance(value, OverPlacements) and value.summary in ("count", "different"):
                return [(load, _of_strict_count(load)) for load in finding.loads]
            return [(load, _of_comparison(load, strict, left.counts and right.counts)) for load in finding.loads]
    return []


def _of_count(load: Load, or_none: bool) -> Standing:
    """A count of 2 is at the limit 2.5."""
    return Standing(load.value, _whole(load.least, math.ceil), _whole(load.most, math.floor), False, or_none)


def _of_comparison(load: Load, strict: bool, both_count: bool) -> Standing:
    """An empty group is at no limit merely because both sides are 0."""
    standing = Standing(load.value, load.least, load.most, strict)
    return standing._replace(or_none=both_count and not load.placements and standing.state in AT_LIMIT)


def _of_strict_count(load: Load) -> Standing:
    """Below 3 is at most 2."""
    return Standing(load.value, _whole(load.least, math.floor, 1), _whole(load.most, math.ceil, -1))


def _whole(limit: Number | None, rounded: Callable[[Number], int], step: int = 0) -> Number | None:
    return limit if limit is None or abs(limit) == UNLIMITED else rounded(limit) + step
