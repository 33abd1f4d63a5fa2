"""Works an expression out once for all the subjects that look the same to it, such as exams of one size."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import filterfalse

from allotment.basics.values import Empty, Row, Value
from allotment.formulas.formula import Formula, Formulas
from allotment.policy.expressions import SUBJECT, TARGET, And, Current, Expression, Operation, Or

Sieve = Callable[[Row, list[Row]], list[Row]]


class _ByTarget(dict[Row, Value]):
    def __init__(self, formula: Formula, subject: Row) -> None:
        self.formula, self.frame = formula, {SUBJECT: subject}

    def __missing__(self, target: Row) -> Value:
        self.frame[TARGET] = target
        value = self[target] = self.formula(self.frame)
        return value


def by_target(formulas: Formulas, expression: Expression, formula: Formula) -> Callable[[Row], dict[Row, Value]] | None:
    """For a subject, the formula's value at any target. None where subjects have nothing to share.

    A NoValue from here may name another subject, so whoever meets one works that placement out afresh.
    """
    own = list(dict.fromkeys(of_the_subject(expression)))
    if not expression.reads <= {SUBJECT, TARGET} or any(isinstance(part, Current) for part in own):
        return None
    looks = [formulas.value(part) for part in own]
    known = formulas.alike.setdefault(formula, {})

    def values(subject: Row) -> dict[Row, Value]:
        frame = {SUBJECT: subject}
        key = tuple([None if type(value := look(frame)) is Empty else value for look in looks])
        if key not in known:
            known[key] = _ByTarget(formula, subject)
        return known[key]

    return values


def of_the_subject(expression: Expression) -> Iterator[Expression]:
    """The largest parts that read the subject and nothing else."""
    if expression.reads == {SUBJECT} and not expression.counts:
        yield expression
    else:
        for part in expression.parts():
            yield from of_the_subject(part)


def sieve(formulas: Formulas, condition: Expression, answer: bool) -> Sieve:
    """Keeps the targets at which a condition on subject and target gives that answer, in their order."""
    if isinstance(condition, Operation) and condition.name == "not":
        return sieve(formulas, condition.operands[0], not answer)
    if isinstance(condition, And | Or):
        # For `and`, those that pass both; for `or`, those that fail both.
        goes_on = isinstance(condition, And)
        first, second = (sieve(formulas, operand, goes_on) for operand in condition.operands)

        def both(subject: Row, targets: list[Row]) -> list[Row]:
            through = first(subject, targets)
            through = second(subject, through) if through else through
            if answer == goes_on:
                return through
            if len(through) == len(targets):
                return []
            return list(filterfalse(set(through).__contains__, targets)) if through else targets

        return both
    holds = formulas.condition(condition)
    shared = by_target(formulas, condition, holds)
    if shared is None:
        return lambda subject, targets: [t for t in targets if holds({SUBJECT: subject, TARGET: t}) == answer]
    keep = filter if answer else filterfalse
    return lambda subject, targets: list(keep(shared(subject).__getitem__, targets))
