"""The language's operations on values that depend on the assignment.

Such a value is a Linear (a flag, for yes or no), or an Either where an `if` on counts chooses between things that no
Linear can hold, such as text, empty or `unlimited`. Whatever does not depend on the assignment stays a plain value.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from allotment.basics.values import UNLIMITED, Empty, Fraction, Number, Value
from allotment.model.circuit import Circuit
from allotment.model.gates import When
from allotment.model.linear import Linear, linear, total
from allotment.policy.operations import COMPARISONS, OPERATIONS, Undefined, along_curve, finite, truth


@dataclass(frozen=True)
class Either:
    flag: Linear
    then: Value
    other: Value


def is_plain(value: Value) -> bool:
    return type(value) not in (Linear, Either)


def is_amount(value: Value) -> bool:
    """Whether it can stand in a Linear."""
    return type(value) in (Linear, int, Fraction, bool)


def settled(value: Value) -> Value:
    return value.constant if type(value) is Linear and not value.terms else value


class Algebra:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit

    def choose(self, flag: Value, then: Value, other: Value) -> Value:
        if is_plain(flag := settled(flag)):
            return then if flag else other
        if not (is_amount(then) and is_amount(other)):
            return Either(flag, then, other)
        circuit, then, other = self.circuit, linear(then), linear(other)
        difference = then - other
        chained = (circuit.helpers[v].gate for v in other.terms if v in circuit.helpers and v in difference.terms)
        if any(isinstance(gate, When) for gate in chained):
            # `other` would stand twice in the sum below, and so the bounds would double at each `else if`.
            return settled(circuit.when(flag, then) + circuit.when(1 - flag, other))
        return settled(circuit.when(flag, difference) + other)

    def lifted(self, operation: Callable[..., Value], *values: Value) -> Value:
        """Applies the operation in each branch of every Either."""
        for index, value in enumerate(values):
            if type(value) is Either:
                branches = (value.then, value.other)
                then, other = (self.lifted(operation, *values[:index], v, *values[index + 1 :]) for v in branches)
                return self.choose(value.flag, then, other)
        return settled(operation(*values))

    def apply(self, name: str, *values: Value) -> Value:
        return self.lifted(lambda *sides: self._apply(name, sides), *values)

    def number(self, value: Value) -> Linear:
        return linear(self.lifted(lambda one: one if type(one) is Linear else finite(one), value))

    def flag(self, value: Value) -> Linear:
        return linear(self.lifted(lambda one: one if type(one) is Linear else truth(one), value))

    def floor(self, value: Value) -> Value:
        def floor(one: Value) -> Value:
            if type(one) is Linear:
                return self.circuit.floor(one)
            return one if abs(one) == UNLIMITED else math.floor(one)

        return self.lifted(floor, value)

    def ceiling(self, value: Value) -> Value:
        return self.apply("-", 0, self.floor(self.apply("-", 0, value)))

    def curve(self, points: tuple[tuple[Number, Number], ...], value: Value) -> Value:
        """A hinge at each point where the slope changes. Those that bend the way a goal pulls need no binary."""
        if is_plain(value):
            return along_curve(points, value)
        exact: tuple[tuple[Value, Value], ...] = points
        slopes: list[Value] = [0, *(Fraction(y2 - y1, x2 - x1) for (x1, y1), (x2, y2) in pairwise(exact)), 0]
        bends = [(x, after - before) for (x, _), (before, after) in zip(exact, pairwise(slopes), strict=True)]
        return total(bend * self.circuit.largest((0, value - x)) for x, bend in bends if bend) + points[0][1]

    def _apply(self, name: str, values: tuple[Value, ...]) -> Value:
        if all(map(is_plain, values)):
            return OPERATIONS[name](*values)
        if name == "is empty":
            return False
        if not all(map(is_amount, values)) or (name == "/" and not values[1]):
            return self._beyond_numbers(name, values)
        circuit, first, second = self.circuit, linear(values[0]), linear(values[-1])
        match name:
            case "+":
                return first + second
            case "-":
                return first - second
            case "*":
                return first * second.constant if first.terms else second * first.constant
            case "/":
                return first * Fraction(1, second.constant)
            case "not":
                return 1 - first
            case "max":
                return circuit.largest(values)
            case "min":
                return -circuit.largest(-linear(value) for value in values)
            case "abs":
                return circuit.largest((first, -first))
            case "round":
                scale = Fraction(10) ** (values[1] if values[1:] else 0)
                up, down = (circuit.floor(side * scale + Fraction(1, 2)) for side in (first, -first))
                return linear(self.choose(circuit.reaches(first), up, -down)) * (1 / scale)
            case "is":
                return circuit.all_of((circuit.reaches(first - second), circuit.reaches(second - first)))
        assert name in COMPARISONS
        lead = first - second if name.startswith(">") else second - first
        return circuit.reaches(lead) if name.endswith("=") else circuit.exceeds(lead)

    def _beyond_numbers(self, name: str, values: tuple[Value, ...]) -> Value:
        """Beside an empty or unlimited value, it makes no difference what the count is, but in `min` and `max`."""
        if name == "*" and not any(isinstance(value, Empty) for value in values):
            raise Undefined('multiplies a count or total by "unlimited"')
        result = OPERATIONS[name](*(value if is_plain(value) else 0 for value in values))
        if name in ("min", "max") and is_amount(result):
            return self._apply(name, (*filter(is_amount, values),) * 2)
        return result
