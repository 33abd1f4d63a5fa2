"""Finds, for a subject, the few targets at which an expression can matter, so that no one visits every pair.

A shortlist is exact: at every target outside it, the expression gives the other answer and raises nothing.
None stands for all targets.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from allotment.basics.values import Empty, Row, Value
from allotment.data.tables import Data
from allotment.formulas.formula import Formulas, NoValue, Ranks
from allotment.policy.expressions import (
    SUBJECT,
    TARGET,
    And,
    Constant,
    Current,
    Curve,
    Expression,
    Field,
    If,
    Operation,
    Or,
    PairRow,
    Rank,
)
from allotment.policy.operations import COMPARISONS

Shortlist = Callable[[Row], Collection[Row] | None]
_NEVER_FAIL = ("is", "is empty", "is in", "includes all", "includes any", "list", "join", "size")


def everything(subject: Row) -> None:
    return None


class Narrowing:
    def __init__(self, data: Data, ranks: Ranks, formulas: Formulas, targets: list[Row]) -> None:
        self._data, self._ranks, self._formulas, self._targets = data, ranks, formulas, targets

    def where(self, condition: Expression, answer: bool) -> Shortlist:
        """The targets at which the condition may give that answer."""
        if condition.reads <= {SUBJECT}:
            holds = self._formulas.condition(condition)
            return _tried(lambda subject: None if holds({SUBJECT: subject}) == answer else ())
        match condition:
            case And() | Or():
                first, second = (self.where(operand, answer) for operand in condition.operands)
                if isinstance(condition, Or) == answer:
                    return _united(first, second)
                return self._shorter(condition.operands[0], first, second)
            case Operation(name="not"):
                return self.where(condition.operands[0], not answer)
            case Operation(name="is empty") if not answer:
                return self.where_present(condition.operands[0])
            case Operation(name="is" | "<" | "<=", operands=(Rank() as rank, Constant())) if answer:
                return self.where_present(rank)
            case Operation(name="is" | "is in" | "includes any") if answer:
                for own, theirs in (condition.operands, condition.operands[::-1]):
                    if own.reads <= {SUBJECT} and theirs.reads == {TARGET}:
                        return self._meeting(own, theirs)
        return everything

    def where_present(self, value: Expression) -> Shortlist:
        """The targets at which the value may be other than empty."""
        match value:
            case Rank():
                return self._ranks.__getitem__
            case Field():
                return self.where_present(value.operands[0])
            case PairRow() if all(key.reads in ({SUBJECT}, {TARGET}) for key in value.operands):
                return self._paired(value)
        return everything

    def _shorter(self, opening: Expression, first: Shortlist, second: Shortlist) -> Shortlist:
        """The second may be used only if the opening condition, which is worked out before it, raises nothing."""
        holds, safe = self._formulas.condition(opening), self._cannot_fail(opening)

        def shorter(subject: Row) -> Collection[Row] | None:
            found = first(subject)
            if found is None and not safe and opening.reads <= {SUBJECT}:
                holds({SUBJECT: subject})
            elif found is not None or not safe:
                return found
            return second(subject)

        return _tried(shorter)

    def _meeting(self, own: Expression, theirs: Expression) -> Shortlist:
        of_subject, of_target = self._formulas.value(own), self._formulas.value(theirs)
        targets: dict[Value, list[Row]] = {}
        try:
            for target in self._targets:
                for value in _members(of_target({TARGET: target})):
                    targets.setdefault(value, []).append(target)
        except NoValue:
            return everything
        return _tried(lambda s: {t: None for v in _members(of_subject({SUBJECT: s})) for t in targets.get(v, ())})

    def _paired(self, pair: PairRow) -> Shortlist:
        table = self._data.tables[pair.table]
        keys = [
            (k.name, e.reads, self._formulas.value(e))
            for k, e in zip(table.declaration.keys, pair.operands, strict=True)
        ]
        own, theirs = ([(name, key) for name, reads, key in keys if role in reads] for role in (SUBJECT, TARGET))
        targets: dict[tuple[Row, ...], list[Row]] = {}
        for target in self._targets:
            targets.setdefault(tuple(key({TARGET: target}) for _, key in theirs), []).append(target)
        found: dict[tuple[Row, ...], list[Row]] = {}
        for row in table.rows:
            matching = targets.get(tuple(row.cells[name] for name, _ in theirs), ())
            found.setdefault(tuple(row.cells[name] for name, _ in own), []).extend(matching)
        return lambda subject: found.get(tuple(key({SUBJECT: subject}) for _, key in own), ())

    def _cannot_fail(self, condition: Expression) -> bool:
        def sure(part: Expression) -> bool:
            if isinstance(part, Operation) and part.name in _NEVER_FAIL:
                return True
            if isinstance(part, Operation):
                return part.name in (*COMPARISONS, "not") and all(map(self._never_empty, part.operands))
            if isinstance(part, And | Or | If):
                return all(map(self._never_empty, part.operands))
            return not isinstance(part, Curve)

        return self._never_empty(condition) and all(map(sure, condition.walk()))

    def _never_empty(self, value: Expression) -> bool:
        if isinstance(value, Field):
            (row,) = value.operands
            column = self._data.tables[row.type.single.table or ""].declaration.columns[value.column]
            return not column.optional and self._never_empty(row)
        if isinstance(value, Operation):
            return value.name in (*_NEVER_FAIL, *COMPARISONS, "not")
        return isinstance(value, Constant | Current | Rank | And | Or)


def _members(value: Value) -> Iterable[Value]:
    return value if type(value) is tuple else () if type(value) is Empty else (value,)


def _tried(shortlist: Shortlist) -> Shortlist:
    def tried(subject: Row) -> Collection[Row] | None:
        try:
            return shortlist(subject)
        except NoValue:
            return None

    return tried


def _united(first: Shortlist, second: Shortlist) -> Shortlist:
    def united(subject: Row) -> Collection[Row] | None:
        if (some := first(subject)) is None or (more := second(subject)) is None:
            return None
        return dict.fromkeys((*some, *more))

    return united
