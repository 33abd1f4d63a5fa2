"""Finds the fixed upper limits in a policy's rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from allotment.policy.expressions import And, Constant, Expression, Grouping, If, Operation, OverGroups, OverPlacements
from allotment.policy.policy import Holds, Rule, Takes, Twice
from allotment.policy.schema import NUMBER

Guards = tuple[tuple[Expression, bool], ...]


@dataclass(frozen=True)
class Ceiling:
    """In each group, `amount` stays at or under `limit`. It applies where each guard has the value beside it."""

    grouping: Grouping
    amount: Expression
    limit: Expression
    is_strict: bool = False
    guards: Guards = ()


def ceilings_of(rule: Rule) -> Iterator[Ceiling]:
    """A limit that counts, or whose groups are picked by a count, moves as others pick. So it is not fixed."""
    sentence = rule.sentence
    if not isinstance(sentence, Takes | Twice | Holds) or any(part.counts for part in sentence.grouping.parts()):
        return
    if isinstance(sentence, Holds):
        yield from _within(sentence.grouping, sentence.condition, ())
        return
    most = sentence.quantity.most if isinstance(sentence, Takes) else Constant(NUMBER, rule.body, (), 1)
    counted = sentence.counted if isinstance(sentence, Takes) else None
    if most is not None and not most.counts:
        yield Ceiling(sentence.grouping, OverPlacements(NUMBER, rule.body, (), "count", counted), most)


def _within(grouping: Grouping, condition: Expression, guards: Guards) -> Iterator[Ceiling]:
    match condition:
        case And():
            for part in condition.operands:
                yield from _within(grouping, part, guards)
        case If(operands=(guard, then, other)) if not guard.counts:
            yield from _within(grouping, then, (*guards, (guard, True)))
            yield from _within(grouping, other, (*guards, (guard, False)))
        case Operation(name=sign, operands=(left, right)) if left.type == NUMBER:
            for amount, limit, signs in ((left, right, ("<", "<=", "is")), (right, left, (">", ">=", "is"))):
                if sign in signs and amount.counts and _adds_up(amount) and not limit.counts:
                    yield Ceiling(grouping, amount, limit, sign in ("<", ">"), guards)


def _adds_up(amount: Expression) -> bool:
    """A count or total, perhaps scaled or added to others. A count that is taken away is a limit that counts."""
    match amount:
        case OverPlacements() | OverGroups():
            return amount.summary in ("count", "total", "different")
        case Operation(name="+" | "*"):
            return all(map(_adds_up, amount.operands))
        case Operation(name="-" | "/", operands=(left, right)):
            return _adds_up(left) and not right.counts
    return not amount.counts
