"""Lowers expressions that hold counts and totals."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import TypeVar

from allotment.basics.values import Value
from allotment.formulas.formula import Frame, NoValue
from allotment.model.algebra import Algebra, settled
from allotment.model.circuit import ALWAYS, NEVER, Circuit
from allotment.model.groups import POOL, Sorter
from allotment.model.linear import Linear, count_of, total
from allotment.policy.expressions import (
    And,
    Curve,
    Expression,
    Grouping,
    If,
    Operation,
    Or,
    Otherwise,
    OverGroups,
    OverPlacements,
)
from allotment.policy.operations import Undefined, is_empty
from allotment.policy.schema import YES_OR_NO

T = TypeVar("T")


def blaming(expression: Expression, frame: Frame, work: Callable[..., T], *values: Value) -> T:
    try:
        return work(*values)
    except Undefined as undefined:
        raise NoValue(undefined.cause, expression, frame) from None


class Symbolic:
    def __init__(self, circuit: Circuit, sorter: Sorter) -> None:
        self.circuit, self.sorter = circuit, sorter
        self.algebra, self.formulas = Algebra(circuit), sorter.case.formulas

    def number(self, expression: Expression, frame: Frame) -> Linear:
        return blaming(expression, frame, self.algebra.number, self.value(expression, frame))

    def flag(self, condition: Expression, frame: Frame) -> Linear:
        return blaming(condition, frame, self.algebra.flag, self.value(condition, frame))

    def groups(
        self, grouping: Grouping, around: Frame, filled_only: bool = False, peaks_only: bool = False
    ) -> Iterator[tuple[tuple[Value, ...], Frame, Linear]]:
        """Each group that may apply, with the flag that says whether it does."""
        for about, frame in self.sorter.cells(grouping, around, filled_only, peaks_only):
            try:
                applies = ALWAYS if grouping.where is None else self.flag(grouping.where, frame)
            except NoValue as trouble:
                self.sorter.case.troubles.note(trouble, self.sorter.needer)
                continue
            if grouping.only_open and settled(applies):
                applies = self.circuit.all_of((self.circuit.any_placed(frame[POOL]), applies))
            if settled(applies):
                yield about, frame, applies

    def value(self, expression: Expression, frame: Frame) -> Value:
        if not expression.counts:
            return self.formulas.value(expression)(frame)
        algebra, operands = self.algebra, expression.operands
        match expression:
            case And() | Or():
                stops_at = isinstance(expression, Or)
                first = self.flag(operands[0], frame)
                if not first.terms and first.constant == stops_at:
                    return stops_at
                join = self.circuit.any_of if stops_at else self.circuit.all_of
                return settled(join((first, self.flag(operands[1], frame))))
            case If():
                flag = self.flag(operands[0], frame)
                if not flag.terms:
                    return self.value(operands[1 if flag.constant else 2], frame)
                then, other = (self.value(branch, frame) for branch in operands[1:])
                if expression.type == YES_OR_NO and other is True and type(then) is Linear:
                    return settled(self.circuit.any_of((1 - flag, then)))
                return algebra.choose(flag, then, other)
            case Otherwise():
                first = self.value(operands[0], frame)
                return algebra.lifted(lambda one: self.value(operands[1], frame) if is_empty(one) else one, first)
            case OverPlacements():
                return settled(self._over_placements(expression, frame))
            case OverGroups():
                return settled(self._over_groups(expression, frame))
        values = [self.value(operand, frame) for operand in operands]
        if isinstance(expression, Operation):
            return blaming(expression, frame, algebra.apply, expression.name, *values)
        step = (
            partial(algebra.curve, expression.points)
            if isinstance(expression, Curve)
            else self.formulas.step(expression)
        )
        return algebra.lifted(step, *values)

    def _over_placements(self, aggregate: OverPlacements, frame: Frame) -> Linear:
        pool = self.sorter.picked(aggregate.where, frame)
        if aggregate.summary == "count":
            return count_of(pool)
        if aggregate.summary == "different":
            return self._different(aggregate.operands, frame, pool)
        (operand,) = aggregate.operands
        found = self.sorter.values(operand, self.formulas.number(operand), frame, pool).items()
        if aggregate.summary == "total":
            return Linear({variable: value for variable, value in found if value})
        sign = 1 if aggregate.summary == "largest" else -1
        values = {variable: sign * value for variable, value in found}
        floor = min([0, *values.values()])
        lifted = {variable: value - floor for variable, value in values.items() if value > floor}
        options = [Linear({v: lifted[v] for v in some}, floor) for some in self.circuit.limits.exclusive_sets(lifted)]
        return sign * self._largest_or_zero(options, floor, lambda: self.circuit.any_placed(values))

    def _different(self, operands: tuple[Expression, ...], frame: Frame, pool: Sequence[int]) -> Linear:
        formulas, members = [self.formulas.value(operand) for operand in operands], self.sorter.members
        sharing: dict[tuple[Value, ...], list[int]] = {}
        for variable, lists in self.sorter.each(lambda one: [members(f(one)) for f in formulas], frame, pool):
            for key in product(*lists):
                sharing.setdefault(key, []).append(variable)
        return total(map(self.circuit.any_placed, sharing.values()))

    def _over_groups(self, aggregate: OverGroups, around: Frame) -> Linear:
        circuit, found = self.circuit, []
        for _, frame, applies in self.groups(aggregate.grouping, around):
            try:
                found.append((applies, self.number(aggregate.operands[0], frame)))
            except NoValue as trouble:
                self.sorter.case.troubles.note(trouble, self.sorter.needer)
        if aggregate.summary == "total":
            return total(circuit.when(applies, value) for applies, value in found)
        sign = 1 if aggregate.summary == "largest" else -1
        floor = min([0, *(circuit.lowest(sign * value) for _, value in found)])
        options = [circuit.when(applies, sign * value - floor) + floor for applies, value in found]
        return sign * self._largest_or_zero(options, floor, lambda: circuit.any_of(applies for applies, _ in found))

    def _largest_or_zero(self, options: list[Linear], floor: Value, anything: Callable[[], Linear]) -> Linear:
        """An option that does not apply is at the floor. With none that applies, the language says 0."""
        return self.circuit.largest((floor, *options)) - (floor * (1 - anything()) if floor else NEVER)
