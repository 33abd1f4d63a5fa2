"""The sentences about groups: `takes`, `twice`, `for each` and `overall`."""

from __future__ import annotations

import math
from dataclasses import replace

from allotment.basics.phrases import counted, listed
from allotment.basics.values import UNLIMITED, Empty, Number, Row
from allotment.data.tables import Placement
from allotment.evaluate.findings import Breach, Load, SentenceFinding
from allotment.evaluate.moments import widened
from allotment.evaluate.pairs import limits_in_words, rows_of
from allotment.evaluate.reasons import reason
from allotment.evaluate.tally import Occasion, Tally
from allotment.formulas.formula import Frame, NoValue
from allotment.policy.expressions import Constant, Expression, Grouping, Operation
from allotment.policy.operations import COMPARISONS
from allotment.policy.policy import Holds, Takes, Twice, Wish
from allotment.policy.schema import NUMBER


def judge_takes(tally: Tally, sentence: Takes, finding: SentenceFinding) -> None:
    quantity, assign = sentence.quantity, tally.case.policy.assign
    unit = sentence.unit or assign.subjects
    distances: dict[tuple[str, tuple[Row, ...]], Number] = {}
    # Most targets are idle at most moments, and an idle one keeps any plain upper limit.
    plain = quantity.least is None and isinstance(quantity.most, Constant) and quantity.most.value >= 0
    busy_only = plain and sentence.grouping.at_a_time and sentence.grouping.where is None
    for occasion in tally.occasions(sentence.grouping, tally.everything, busy_only):
        held = [placement for placement, _ in tally.picked(sentence.counted, occasion.frame)]
        least, most = (
            open_end if limit is None else tally.formulas.limit(limit)(occasion.frame)
            for limit, open_end in ((quantity.least, 0), (quantity.most, UNLIMITED))
        )
        count = len(held)
        _note_load(tally, sentence.grouping, occasion, finding, (count, least, most), held)
        if least <= count <= most or (sentence.or_none and not count):
            continue
        lowest, highest = _whole(least, up=True), _whole(most, up=False)
        distance = max(lowest - count, 0) + max(count - highest, 0)
        if sentence.or_none:
            distance = min(distance, count) if lowest <= highest else count
        if distance == UNLIMITED and isinstance(finding.clause, Wish):
            limit = quantity.least if least == UNLIMITED else quantity.most
            assert limit is not None
            raise NoValue("would be missed by an unlimited amount", limit, occasion.frame)
        keys = listed(p.target.key if unit is assign.targets else p.subject.key for p in held)
        takes = counted(count, unit.singular, unit.name) + (f" ({keys})" if keys else "")
        allowed = limits_in_words(least, most) + (" or none" if sentence.or_none else "")
        clash = occasion
        if occasion.moment and count > most:
            clash = replace(occasion, moment=widened(tally.case, occasion.moment, [p.subject for p in held]))
        text = f"{tally.label(sentence.grouping, clash)} has {takes}, but the limit is {allowed}"
        # One clash may last over several moments. A wish is missed at each, but it is told once.
        breach = (text, _rows(occasion, held))
        distances[breach] = distances.get(breach, 0) + distance
    finding.breaches += (Breach(text, distance, rows) for (text, rows), distance in distances.items())


def _whole(limit: Number, up: bool) -> Number:
    return limit if abs(limit) == UNLIMITED else math.ceil(limit) if up else math.floor(limit)


def judge_twice(tally: Tally, sentence: Twice, finding: SentenceFinding) -> None:
    for occasion in tally.occasions(sentence.grouping, tally.everything, only_open=True):
        if (count := len(occasion.placements)) > 1:
            text = f"{tally.label(sentence.grouping, occasion)} come together {count} times"
            finding.breaches.append(Breach(text, count - 1, _rows(occasion, occasion.placements)))


def judge_holds(tally: Tally, sentence: Holds, finding: SentenceFinding) -> None:
    condition = sentence.condition
    for occasion in tally.occasions(sentence.grouping, tally.everything):
        holds = tally.formulas.condition(condition)(occasion.frame)
        sides = _compared(tally, condition, occasion.frame)
        if sides and any(side.counts for side in condition.operands):
            _note_load(tally, sentence.grouping, occasion, finding, _standing(condition, *sides), occasion.placements)
        if holds:
            continue
        amount = _amount(*sides) if sides else 1
        if amount == UNLIMITED and isinstance(finding.clause, Wish):
            raise NoValue("would be missed by an unlimited amount", condition, occasion.frame)
        text = f"{tally.label(sentence.grouping, occasion)}: {reason(tally.formulas, condition, occasion.frame)}"
        rows = _rows(occasion, occasion.placements if sentence.grouping.groups else [])
        finding.breaches.append(Breach(text.removesuffix(": "), amount, rows))


def _compared(tally: Tally, condition: Expression, frame: Frame) -> tuple[str, Number, Number] | None:
    """The sign and the sides, if the condition is one comparison of two numbers."""
    if not (
        isinstance(condition, Operation) and condition.name in COMPARISONS and condition.operands[0].type == NUMBER
    ):
        return None
    left, right = (tally.formulas.value(side)(frame) for side in condition.operands)
    return None if isinstance(left, Empty) or isinstance(right, Empty) else (condition.name, left, right)


def _amount(sign: str, left: Number, right: Number) -> Number:
    """A strict comparison is missed by the whole units that it takes to get past the limit."""
    if UNLIMITED in (abs(left), abs(right)):
        return UNLIMITED
    distance = max(left - right, right - left)
    return math.floor(distance) + 1 if sign in ("<", ">") else distance


def _standing(condition: Expression, sign: str, left: Number, right: Number) -> tuple[Number, Number, Number]:
    turned = not condition.operands[0].counts
    value, limit = (right, left) if turned else (left, right)
    from_above = sign == "is" or sign.startswith(">" if turned else "<")
    return value, (limit if sign == "is" or not from_above else -UNLIMITED), (limit if from_above else UNLIMITED)


def _note_load(
    tally: Tally,
    grouping: Grouping,
    occasion: Occasion,
    finding: SentenceFinding,
    standing: tuple[Number, Number, Number],
    held: list[Placement],
) -> None:
    if held or not grouping.at_a_time:
        value, least, most = standing
        clause = finding.clause
        no_floor = least == -UNLIMITED or (least == 0 and clause is not None and isinstance(clause.sentence, Takes))
        limits = (None if no_floor else least, None if most == UNLIMITED else most)
        finding.loads.append(
            Load(tally.label(grouping, occasion), occasion.values, occasion.moment, value, *limits, held)
        )


def _rows(occasion: Occasion, placements: list[Placement]) -> tuple[Row, ...]:
    own = [value for value in occasion.values if isinstance(value, Row)]
    return tuple(dict.fromkeys((*own, *rows_of(*placements))))
