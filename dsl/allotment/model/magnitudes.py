"""Refuses numbers that exact arithmetic can hold, but a solver cannot."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from allotment.basics.limits import MOST_DIGITS_IN_A_MODEL
from allotment.basics.messages import mistake
from allotment.basics.values import UNLIMITED, Value
from allotment.formulas.troubles import clause_title
from allotment.model.linear import Linear
from allotment.model.program import Program
from allotment.policy.policy import Clause, Weighted

# Sums of such numbers still fit in floating point.
_LARGEST = 10**MOST_DIGITS_IN_A_MODEL


@contextmanager
def within_reach(program: Program, clause: Clause, gains: dict[int, list[Linear]]) -> Iterator[None]:
    """Around the lowering of one clause."""
    helpers = program.circuit.helpers
    rows_before, helpers_before = len(program.constraints), len(helpers)
    try:
        yield
        for made in (program.constraints[rows_before:], islice(helpers.values(), helpers_before, None)):
            _check(limit for one in made for limit in (one.low, one.high))
        for gain in gains[clause.priority][-1:] if isinstance(clause, Weighted) else ():
            _check((gain.constant, max(gain.terms.values(), default=0), min(gain.terms.values(), default=0)))
    except OverflowError:
        digits = f"more than {MOST_DIGITS_IN_A_MODEL} digits"
        text = f"A number in {clause_title(clause)} has {digits}, which no solver can work with."
        raise mistake(text, clause.body.place, 'Use smaller numbers. To put one aim first, use "priority".') from None


def _check(numbers: Iterable[Value]) -> None:
    if any(_LARGEST < abs(number) < UNLIMITED for number in numbers):
        raise OverflowError
