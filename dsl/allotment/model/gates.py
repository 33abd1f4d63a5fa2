"""The few functions that are not linear. Each is a variable with an exact meaning, and rows for each direction.

A solver gains by misstating a gate in one direction only, most often, so only the rows against that one are written:
minimizing a largest value needs no binary at all. Every big-M is a bound that the circuit worked out from the data.
Each method gives expressions that must be at least 0.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from allotment.basics.values import Value
from allotment.model.linear import Linear, common_step, total

if TYPE_CHECKING:
    from allotment.model.circuit import Circuit


class Spare(Linear):
    """A row that whole-number answers keep anyway, but that brings the relaxation closer to them."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Gate:
    meaning: ClassVar[str]
    inputs: tuple[Linear, ...]

    def value(self, values: Mapping[int, Value]) -> Value:
        raise NotImplementedError

    def not_under(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        return iter(())

    def not_over(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        return iter(())


class AnyOf(Gate):
    """Each input is 0 or 1."""

    meaning = "whether any of several things is so"

    def value(self, values: Mapping[int, Value]) -> Value:
        return int(any(flag.at(values) for flag in self.inputs))

    def not_under(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        together = total(self.inputs)
        most = circuit.highest(together)
        if summed := most < len(self.inputs):
            yield most * own - together
        for flag in self.inputs:
            row = own - flag
            yield Spare(row.terms, row.constant) if summed else row

    def not_over(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        yield total(self.inputs) - own


class Reaches(Gate):
    """The input is a whole number, so below 0 means at most -1."""

    meaning = "whether a count or total reaches a limit"

    def value(self, values: Mapping[int, Value]) -> Value:
        return int(self.inputs[0].at(values) >= 0)

    def not_under(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        yield (circuit.highest(self.inputs[0]) + 1) * own - self.inputs[0] - 1

    def not_over(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        yield self.inputs[0] - circuit.lowest(self.inputs[0]) * (1 - own)


class Largest(Gate):
    meaning = "the largest of several values"

    def value(self, values: Mapping[int, Value]) -> Value:
        return max(option.at(values) for option in self.inputs)

    def not_under(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        return (own - option for option in self.inputs if option.terms)

    def not_over(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        picks = [circuit.pick(own, option) for option in self.inputs]
        yield total(picks) - 1
        for pick, option in zip(picks, self.inputs, strict=True):
            if len(self.inputs) == 2:
                reach = max(circuit.highest(other - option) for other in self.inputs)
            else:
                reach = circuit.highest(own) - circuit.lowest(option)
            yield option + reach * (1 - pick) - own


class Pick(Gate):
    """Whether the second input is as large as the first. Its rows are those of the Largest that it serves."""

    meaning = "which of several values is the largest"

    def value(self, values: Mapping[int, Value]) -> Value:
        return int(self.inputs[1].at(values) >= self.inputs[0].at(values))


class When(Gate):
    """The second input when the first is 1, and 0 when it is 0."""

    meaning = "a value that counts only when a condition holds"

    def value(self, values: Mapping[int, Value]) -> Value:
        return self.inputs[0].at(values) * self.inputs[1].at(values)

    def not_under(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        flag, amount = self.inputs
        yield own - circuit.lowest(amount) * flag
        yield own - amount + circuit.highest(amount) * (1 - flag)

    def not_over(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        flag, amount = self.inputs
        yield circuit.highest(amount) * flag - own
        yield amount - circuit.lowest(amount) * (1 - flag) - own


class Floor(Gate):
    meaning = "a value rounded down"

    def value(self, values: Mapping[int, Value]) -> Value:
        return math.floor(self.inputs[0].at(values))

    def not_under(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        (amount,) = self.inputs
        yield own + 1 - common_step((circuit.step(amount), amount.constant, 1)) - amount

    def not_over(self, own: Linear, circuit: Circuit) -> Iterator[Linear]:
        yield self.inputs[0] - own
