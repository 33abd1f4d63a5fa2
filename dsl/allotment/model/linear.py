"""Exact linear expressions over numbered variables, and the rows made of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from operator import add
from typing import NamedTuple

from allotment.basics.values import Fraction, Value, simplest

Terms = dict[int, Value]


class Linear:
    """Never changed once made, so `terms` may be shared. No coefficient is 0."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: Terms | None = None, constant: Value = 0) -> None:
        self.terms: Terms = {} if terms is None else terms
        self.constant = constant

    def __add__(self, other: Value) -> Linear:
        if type(other) is not Linear:
            return Linear(self.terms, self.constant + other)
        return total((self, other))

    __radd__ = __add__

    def __mul__(self, factor: Value) -> Linear:
        factor = simplest(factor)
        if factor == 1:
            return self
        return Linear({v: c * factor for v, c in self.terms.items()} if factor else {}, self.constant * factor)

    __rmul__ = __mul__

    def __neg__(self) -> Linear:
        return self * -1

    def __sub__(self, other: Value) -> Linear:
        return self + -linear(other)

    def __rsub__(self, other: Value) -> Linear:
        return linear(other) - self

    def __repr__(self) -> str:
        return " + ".join([*(f"{c}·v{v}" for v, c in self.terms.items()), str(self.constant)])

    def key(self) -> tuple[Value, ...]:
        return (self.constant, *sorted(self.terms.items()))

    def at(self, values: Mapping[int, Value]) -> Value:
        return self.constant + weighed(self.terms, values)


def weighed(terms: Terms, values: Mapping[int, Value]) -> Value:
    """A variable that has no value is 0."""
    return sum([terms[v] * values[v] for v in terms.keys() & values.keys()])


def linear(value: Value) -> Linear:
    """Of a Linear, a number, or yes or no."""
    return value if type(value) is Linear else Linear(None, value + 0)


def count_of(variables: Iterable[int]) -> Linear:
    return Linear(dict.fromkeys(variables, 1))


def total(parts: Iterable[Value]) -> Linear:
    terms: Terms = {}
    constant = 0
    for part in map(linear, parts):
        constant += part.constant
        if not terms:
            terms.update(part.terms)
            continue
        if len(part.terms) > 100 and terms.keys() >= part.terms.keys():
            # Goals over the same placements are the usual case, and this way is twice as fast.
            terms.update(
                zip(part.terms, map(add, map(terms.__getitem__, part.terms), part.terms.values()), strict=True)
            )
            terms = terms if all(terms.values()) else {v: c for v, c in terms.items() if c}
            continue
        for variable, coefficient in part.terms.items():
            if summed := terms.get(variable, 0) + coefficient:
                terms[variable] = summed
            else:
                del terms[variable]
    return Linear(terms, constant)


def common_step(numbers: Iterable[Value]) -> Value:
    """The largest number of which all are whole multiples; 0 if all are 0."""
    given = list(numbers)
    above, below = math.gcd(*{n.numerator for n in given}), math.lcm(*{n.denominator for n in given})
    return above if below == 1 else Fraction(above, below)


class Origin(NamedTuple):
    """The clause that a row or variable stands for, and the rows and values that it is about."""

    clause: str
    about: tuple[Value, ...] = ()


class Constraint(NamedTuple):
    """low <= terms <= high. It is first needed at `stage`. A `spare` one only tightens what others already say."""

    terms: Terms
    low: Value
    high: Value
    origin: Origin
    stage: int = 0
    spare: bool = False

    def holds_at(self, values: Mapping[int, Value]) -> bool:
        return bool(self.low <= weighed(self.terms, values) <= self.high)
