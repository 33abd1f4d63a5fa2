"""The variables of a model: one for each candidate placement, and then gates that are functions of earlier ones."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from allotment.basics.values import Fraction, Value, simplest
from allotment.data.tables import Placement
from allotment.model.gates import AnyOf, Floor, Gate, Largest, Pick, Reaches, When
from allotment.model.limits import Limits
from allotment.model.linear import Linear, Origin, common_step, count_of, linear, total

_WIDEST_WHOLE_RANGE = 10_000
ALWAYS, NEVER = Linear(None, 1), Linear()


@dataclass(frozen=True)
class Helper:
    """A gate's variable. Its value is a whole multiple of `step`; `whole` says whether the solver is told so."""

    gate: Gate
    low: Value
    high: Value
    step: Value
    whole: bool
    origin: Origin


class Values(dict[int, Value]):
    """The exact values, given the placements that are made: of those, and of all gates or the `wanted` ones.

    Whatever a wanted gate reads must be wanted too.
    """

    def __init__(self, circuit: Circuit, made: Iterable[int], wanted: Iterable[int] | None = None) -> None:
        super().__init__(dict.fromkeys(made, 1))
        helpers = circuit.helpers
        for variable in helpers if wanted is None or not helpers else sorted(helpers.keys() & wanted):
            self[variable] = helpers[variable].gate.value(self)

    def __missing__(self, variable: int) -> Value:
        return 0


class Circuit:
    """A *flag* is a Linear that is 0 or 1. `origin` is that of the clause at hand, and is given to new gates."""

    def __init__(self, placements: list[Placement]) -> None:
        self.placements = placements
        self.helpers: dict[int, Helper] = {}
        self.limits = Limits()
        self.origin = Origin("")
        self._known: dict[tuple[Value, ...], int] = {}

    def highest(self, expression: Linear) -> Value:
        gains, reach, helpers = {}, expression.constant, self.helpers
        for variable, coefficient in expression.terms.items():
            if variable in helpers:
                reach += coefficient * (helpers[variable].high if coefficient > 0 else helpers[variable].low)
            elif coefficient > 0:
                gains[variable] = coefficient
        return reach + self.limits.highest(gains)

    def lowest(self, expression: Linear) -> Value:
        return -self.highest(-expression)

    def step(self, expression: Linear) -> Value:
        """The terms always add up to a whole multiple of this."""
        helpers = self.helpers
        return common_step(c * helpers[v].step if v in helpers else c for v, c in expression.terms.items())

    def in_steps(self, expression: Linear) -> Linear:
        """A whole number that is at least 0 exactly when the expression is."""
        step = self.step(expression) or 1
        terms = expression.terms if step == 1 else {v: simplest(Fraction(c, step)) for v, c in expression.terms.items()}
        return Linear(terms, expression.constant // step)

    def any_placed(self, placements: Collection[int]) -> Linear:
        if self.limits.cover(placements):
            return ALWAYS
        return self.any_of(map(count_of, self.limits.exclusive_sets(placements)))

    def any_of(self, flags: Iterable[Linear]) -> Linear:
        possible = [flag for flag in flags if flag.terms or flag.constant]
        if not all(flag.terms for flag in possible):
            return ALWAYS
        if len(possible) <= 1:
            return possible[0] if possible else NEVER
        return self._gate(AnyOf(tuple(possible)), 0, 1)

    def all_of(self, flags: Iterable[Linear]) -> Linear:
        return 1 - self.any_of(1 - flag for flag in flags)

    def reaches(self, expression: Linear) -> Linear:
        """The flag for expression >= 0."""
        whole = self.in_steps(expression)
        low, high = self.lowest(whole), self.highest(whole)
        if low >= 0 or high < 0:
            return ALWAYS if low >= 0 else NEVER
        if (low, high) == (-1, 0):
            return whole + 1
        if whole.terms[min(whole.terms)] < 0:
            return 1 - self.reaches(-whole - 1)
        if all(v not in self.helpers and c >= -whole.constant > 0 for v, c in whole.terms.items()):
            return self.any_placed(whole.terms)
        return self._gate(Reaches((whole,)), 0, 1)

    def exceeds(self, expression: Linear) -> Linear:
        return 1 - self.reaches(-expression)

    def largest(self, values: Iterable[Value]) -> Linear:
        options: list[tuple[Value, Value, Linear]]
        options = [(self.lowest(option), self.highest(option), option) for option in map(linear, values)]
        low, _, surest = max(options, key=lambda option: option[:2])
        kept = {option.key(): option for _, high, option in options if high > low or option is surest}
        if len(kept) == 1:
            return surest
        step = common_step(number for option in kept.values() for number in (self.step(option), option.constant))
        return self._gate(Largest(tuple(kept.values())), low, max(high for _, high, _ in options), step)

    def pick(self, largest: Linear, option: Linear) -> Linear:
        return self._gate(Pick((largest, option)), 0, 1)

    def when(self, flag: Linear, amount: Linear) -> Linear:
        """flag × amount."""
        if not flag.terms:
            return amount if flag.constant else NEVER
        implying = self.implying(flag)
        idle = Linear({v: c for v, c in amount.terms.items() if v in implying})
        rest = Linear({v: c for v, c in amount.terms.items() if v not in implying})
        if rest.terms:
            low, high = min(self.lowest(rest), 0), max(self.highest(rest), 0)
            rest = self._gate(When((flag, rest)), low, high, self.step(rest))
        return total((idle, rest, flag * amount.constant))

    def implying(self, flag: Linear) -> set[int]:
        """Variables that are 0 whenever the flag is."""

        def plain(sum_of_placements: Linear) -> bool:
            terms = sum_of_placements.terms
            return not sum_of_placements.constant and all(c == 1 and v not in self.helpers for v, c in terms.items())

        if plain(flag):
            return set(flag.terms)
        first, coefficient = next(iter(flag.terms.items()))
        if len(flag.terms) > 1 or coefficient != 1 or flag.constant:
            return set()
        gate = self.helpers[first].gate
        return {first, *(v for part in gate.inputs if isinstance(gate, AnyOf) and plain(part) for v in part.terms)}

    def floor(self, expression: Linear) -> Linear:
        if self.step(expression).denominator == 1:
            return Linear(expression.terms, math.floor(expression.constant))
        low, high = math.floor(self.lowest(expression)), math.floor(self.highest(expression))
        return self._gate(Floor((expression,)), low, high)

    def _gate(self, gate: Gate, low: Value, high: Value, step: Value = None) -> Linear:
        """Without a step, the gate is a whole number and its rows rely on that."""
        if low == high:
            return Linear(None, low)
        key = (type(gate), *(part.key() for part in gate.inputs))
        if key not in self._known:
            whole = step is None or (step.denominator == 1 and high - low <= _WIDEST_WHOLE_RANGE)
            variable = self._known[key] = len(self.placements) + len(self.helpers)
            self.helpers[variable] = Helper(gate, low, high, step or 1, whole, self.origin)
        return Linear({self._known[key]: 1})
