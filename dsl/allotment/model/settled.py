"""Drops the other placements of a subject whose every place a `require` rule decides."""

from __future__ import annotations

from allotment.basics.values import Row
from allotment.data.tables import Placement
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SUBJECT, TARGET
from allotment.policy.policy import NoReverse, Require

SETTLED_SUBJECTS = "settled subjects"


def without_settled(case: Case, allowed: list[Placement]) -> list[Placement]:
    policy = case.policy
    sentences = [*(rule.sentence for rule in policy.rules), *(wish.sentence for wish in policy.wishes)]
    # A claim to a target, or a wish for one, needs its value even where the placement cannot be made.
    needs_all = any(isinstance(one, NoReverse) for one in sentences) or any(
        isinstance(wish.sentence, Require) for wish in policy.wishes
    )
    if policy.assign.slots or needs_all:
        return allowed
    required: dict[Row, set[Row]] = {}
    for condition in (one.condition for one in sentences if isinstance(one, Require)):
        holds = case.formulas.condition(condition)
        for subject, targets in case.pairs(case.narrowing.where(condition, True), condition.span):
            try:
                required.setdefault(subject, set()).update(t for t in targets if holds({SUBJECT: subject, TARGET: t}))
            except NoValue:
                return allowed
    settled = {s: targets for s, targets in required.items() if targets and len(targets) == case.quantity[s, None][1]}
    return [one for one in allowed if one[0] not in settled or one[1] in settled[one[0]]] if settled else allowed
