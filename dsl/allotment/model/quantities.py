"""Lowers `each … takes` and `twice`."""

from __future__ import annotations

from allotment.basics.values import UNLIMITED, Empty, Value
from allotment.formulas.formula import Frame
from allotment.model.algebra import is_plain
from allotment.model.groups import POOL
from allotment.model.linear import Linear, count_of
from allotment.model.sentences import Lowering
from allotment.model.symbolic import blaming
from allotment.policy.expressions import PLACEMENT, TARGET, Constant, Current, Expression
from allotment.policy.operations import Undefined
from allotment.policy.policy import Takes, Twice

PEAK_MOMENTS = "peak moments"


def lower_twice(work: Lowering, sentence: Twice) -> None:
    for about, frame, _ in work.symbolic.groups(sentence.grouping, work.sorter.everything, filled_only=True):
        if len(frame[POOL]) > 1:
            work.about(*about)
            work.no_more_than(count_of(frame[POOL]), 1)


def lower_takes(work: Lowering, sentence: Takes) -> None:
    quantity = sentence.quantity
    peaks_only, whole_at = _peaks_suffice(work, sentence), _where_parts_suffice(work, sentence)
    for about, frame, applies in work.symbolic.groups(sentence.grouping, work.sorter.everything, peaks_only=peaks_only):
        if whole_at is not None and work.case.parts[frame[whole_at]]:
            continue
        with work.noting():
            counted = work.sorter.picked(sentence.counted, frame)
            least = 0 if quantity.least is None else _limit(work, quantity.least, frame)
            most = UNLIMITED if quantity.most is None else _limit(work, quantity.most, frame)
            least = least if type(least) is int else work.algebra.ceiling(least)
            most = most if type(most) is int else work.algebra.floor(most)
            if not counted and is_plain(least) and is_plain(most) and least <= 0 <= most:
                continue
            work.about(*about)
            if work.hard:
                _keep_within(work, count_of(counted), least, most, sentence.or_none, applies)
            else:
                distance = _distance(work, count_of(counted), least, most, sentence.or_none)
                miss = blaming(quantity.least or quantity.most, frame, work.algebra.number, distance)  # type: ignore[arg-type]
                work.misses.append(work.circuit.when(applies, miss))


def _peaks_suffice(work: Lowering, sentence: Takes) -> bool:
    """A fixed upper limit that holds when the most subjects are there holds when only some of them are."""
    grouping, quantity = sentence.grouping, sentence.quantity
    if not (work.hard and grouping.at_a_time and quantity.least is None) or PEAK_MOMENTS in work.without:
        return False
    if any(part and part.counts for part in (grouping.where, quantity.most)):
        return False
    if len(work.sorter.moments(True)[0]) < len(work.sorter.moments(False)[0]):
        work.program.reductions.add(PEAK_MOMENTS)
    return True


def _where_parts_suffice(work: Lowering, sentence: Takes) -> int | None:
    """One upper limit for all targets holds for a united one once it holds for its parts. Gives the target's group."""
    grouping, quantity = sentence.grouping, sentence.quantity
    if not (work.hard and work.case.parts and quantity.least is None and isinstance(quantity.most, Constant)):
        return None
    if grouping.where or grouping.agreements or (sentence.counted and not sentence.counted.reads <= PLACEMENT):
        return None
    members = ((group.position, group.member) for group in grouping.groups)
    return next((at for at, member in members if isinstance(member, Current) and member.position == TARGET), None)


def _limit(work: Lowering, limit: Expression, frame: Frame) -> Value:
    def present(value: Value) -> Value:
        if isinstance(value, Empty):
            raise Undefined(value)
        return value

    if not limit.counts:
        return work.case.formulas.limit(limit)(frame)
    return blaming(limit, frame, work.algebra.lifted, present, work.symbolic.value(limit, frame))


def _keep_within(work: Lowering, count: Linear, least: Value, most: Value, or_none: bool, applies: Linear) -> None:
    program, circuit, algebra = work.program, work.circuit, work.algebra
    if is_plain(least) and is_plain(most) and not applies.terms:
        if not or_none or least <= min(1, most):
            program.keep_between(count, 0 if or_none else least, max(most, 0) if or_none else most)
        elif least > min(most, len(count.terms)):
            program.keep_between(count, 0, 0)
        else:
            program.keep_between(count, 0, most)
            program.keep_nonnegative(count - least * circuit.any_placed(count.terms))
        return
    if or_none:
        applies = circuit.all_of((applies, circuit.any_placed(count.terms)))
    for sides in ((count, least), (most, count)):
        room = algebra.apply("-", *sides)
        program.keep_nonnegative(
            room if type(room) is Linear else algebra.flag(algebra.apply(">=", room, 0)) - 1, applies
        )


def _distance(work: Lowering, count: Linear, least: Value, most: Value, or_none: bool) -> Value:
    apply = work.algebra.apply
    distance = apply("+", apply("max", 0, apply("-", least, count)), apply("max", 0, apply("-", count, most)))
    if not or_none:
        return distance
    return work.algebra.choose(work.algebra.flag(apply("<=", least, most)), apply("min", distance, count), count)
