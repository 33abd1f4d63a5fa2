"""Compares the scores of two assignments, priority by priority and within the tolerance."""

from __future__ import annotations

from collections.abc import Sequence

from allotment.basics.values import UNLIMITED, Number, Value
from allotment.model.program import Stage
from allotment.solve.outcome import RELATIVE_TOLERANCE, TOLERANCE, Outcome

# As whole numbers, so that rounding never decides a gap that is just at the tolerance.
_PARTS, _RELATIVE_PARTS = round(1 / TOLERANCE), round(1 / RELATIVE_TOLERANCE)


def lead(merit: Sequence[Value], other: Sequence[Value]) -> int:
    """1 if the first is better, -1 if it is worse, and 0 for a tie."""
    for one, two in zip(merit, other, strict=True):
        gap = abs(one - two)
        if gap * _PARTS >= 1 and gap * _RELATIVE_PARTS >= min(abs(one), abs(two)):
            return 1 if one > two else -1
    return 0


def merit_of(outcome: Outcome) -> list[Number]:
    """Of an outcome whose assignment keeps the rules."""
    assert outcome.evaluation is not None and outcome.evaluation.merit is not None
    return outcome.evaluation.merit


def ceiling(outcome: Outcome, stages: Sequence[Stage]) -> list[Number]:
    """The merit that, by this outcome's account, no assignment can beat. An audit says nothing about that."""
    merit, bound = merit_of(outcome), outcome.bound
    if outcome.status == "optimal":
        return merit
    known: list[Number] = []
    for index, stage in enumerate(stages[: len(merit)]):
        if bound and (stage.priority, stage.step) == (bound.priority, bound.step):
            counts_down = stage.step is not None and any(gain < 0 for gain in stage.objective.terms.values())
            known = merit[:index] + ([] if bound.bound is None else [-bound.bound if counts_down else bound.bound])
    return known + [UNLIMITED] * (len(merit) - len(known))
