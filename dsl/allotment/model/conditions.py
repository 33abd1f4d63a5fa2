"""Lowers `for each …: CONDITION` and `overall: CONDITION`."""

from __future__ import annotations

from allotment.basics.values import Empty, Value
from allotment.formulas.formula import Frame
from allotment.model.algebra import is_amount, is_plain, settled
from allotment.model.linear import Linear, linear
from allotment.model.sentences import Lowering
from allotment.model.symbolic import blaming
from allotment.policy.expressions import And, Expression, If, Operation, Or
from allotment.policy.operations import COMPARISONS, OPERATIONS, Undefined
from allotment.policy.policy import Holds
from allotment.policy.schema import NUMBER


def lower_holds(work: Lowering, sentence: Holds) -> None:
    for about, frame, applies in work.symbolic.groups(sentence.grouping, work.sorter.everything):
        work.about(*about)
        with work.noting():
            if work.hard:
                _must_hold(work, sentence.condition, frame, applies)
            else:
                work.misses.append(work.circuit.when(applies, _miss(work, sentence.condition, frame)))


def _compares_numbers(condition: Expression) -> str | None:
    if isinstance(condition, Operation) and condition.name in COMPARISONS and condition.operands[0].type == NUMBER:
        return condition.name
    return None


def _must_hold(work: Lowering, condition: Expression, frame: Frame, when: Linear) -> None:
    """Comparisons at the top become rows of their own, which need no flag."""
    if not settled(when):
        return
    symbolic, circuit, operands = work.symbolic, work.circuit, condition.operands
    if isinstance(condition, And) and condition.counts and operands[0].counts:
        for operand in operands:
            _must_hold(work, operand, frame, when)
    elif isinstance(condition, If | Or) and condition.counts:
        first = symbolic.flag(operands[0], frame)
        if isinstance(condition, If):
            _must_hold(work, operands[1], frame, circuit.all_of((when, first)))
        _must_hold(work, operands[-1], frame, circuit.all_of((when, 1 - first)))
    elif (sign := _compares_numbers(condition)) and all(
        map(is_amount, sides := [symbolic.value(side, frame) for side in operands])
    ):
        lead = linear(sides[0]) - linear(sides[1])
        for side in {"is": (lead, -lead), ">=": (lead,), ">": (lead,)}.get(sign, (-lead,)):
            work.program.keep_nonnegative(-circuit.in_steps(-side) - 1 if sign in ("<", ">") else side, when)
    else:
        work.program.keep_nonnegative(symbolic.flag(condition, frame) - when)


def _miss(work: Lowering, condition: Expression, frame: Frame) -> Linear:
    sign, algebra = _compares_numbers(condition), work.algebra
    if sign is None:
        return 1 - work.symbolic.flag(condition, frame)

    def amount(left: Value, right: Value) -> Value:
        if not (is_amount(left) and is_amount(right)):
            if OPERATIONS[sign](*(side if is_plain(side) else 0 for side in (left, right))):
                return 0
            if not isinstance(left, Empty) and not isinstance(right, Empty):
                raise Undefined("would be missed by an unlimited amount")
            return 1
        over = linear(right) - left if sign.startswith(">") else linear(left) - right
        if sign in ("<", ">"):
            over = work.circuit.floor(over) + 1
        return work.circuit.largest((-over if sign == "is" else 0, over))

    sides = [work.symbolic.value(side, frame) for side in condition.operands]
    return linear(blaming(condition, frame, algebra.lifted, amount, *sides))
