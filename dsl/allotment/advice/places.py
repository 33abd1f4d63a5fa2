"""Fewer places than subjects."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product

from allotment.basics.messages import Message, warning
from allotment.basics.phrases import counted
from allotment.basics.values import UNLIMITED, Empty, Number, Value
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SLOT, SUBJECT, TARGET
from allotment.policy.policy import Takes


def too_few_places(case: Case) -> Iterator[Message]:
    """Of the rule that leaves the fewest."""
    subjects = case.policy.assign.subjects
    if not case.targets and case.subjects:
        table = case.data.tables[case.policy.assign.targets.name]
        yield warning(f"There are no {table.declaration.name}, so nobody can be placed.", table.place, "Add some rows.")
        return
    limits = [(_places(case, r.sentence), r) for r in case.policy.rules if isinstance(r.sentence, Takes)]
    places, rule = min(limits, key=lambda limit: limit[0], default=(UNLIMITED, None))
    if rule is None or places == UNLIMITED:
        return
    needed = sum(least for least, _ in case.quantity.values())
    given = f'The rule "{rule.name}" leaves {counted(int(places), "place")} in all'
    if places < needed < UNLIMITED:
        text = f"{given}, but the {subjects.name} need {needed:,}, so no assignment can keep the rules."
        yield warning(text, rule.span.place, 'Add places, or write "at most" in the "assign" line.')
    elif places < len(case.subjects):
        wanting = len({subject for (subject, _), (_, most) in case.quantity.items() if most > 0})
        if places < wanting:
            number = counted(wanting, subjects.singular, subjects.name)
            text = f"{given} for {number}, so at least {wanting - places:,} will go without."
            yield warning(text, rule.span.place, "If that is not meant, add places.")


def _places(case: Case, sentence: Takes) -> Number:
    """The sum of the upper limits, where each placement counts against one of them; otherwise unlimited."""
    grouping, most = sentence.grouping, sentence.quantity.most
    members = [group.member for group in grouping.groups]
    if (
        most is None
        or most.counts
        or sentence.counted
        or grouping.at_a_time
        or (grouping.where and grouping.where.counts)
    ):
        return UNLIMITED
    if any(SUBJECT in member.reads or member.type.member for member in members):
        return UNLIMITED
    formulas = case.formulas
    limits: dict[tuple[Value, ...], Number] = {}
    for target, slot in product(case.targets, case.slots):
        try:
            values = tuple(formulas.value(member)({TARGET: target, SLOT: slot}) for member in members)
            frame = {group.position: value for group, value in zip(grouping.groups, values, strict=True)}
            if Empty in map(type, values) or (grouping.where and not formulas.condition(grouping.where)(frame)):
                return UNLIMITED
            limit = max(formulas.limit(most)(frame), 0)
        except NoValue:
            return UNLIMITED
        if limit == UNLIMITED:
            return UNLIMITED
        limits[values] = math.floor(limit)
    return sum(limits.values())
