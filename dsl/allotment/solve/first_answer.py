"""A quick first answer, as a committee would find one: the strongest claims pick first.

It gives the search something to beat, and a time limit something to end with.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from allotment.basics.values import UNLIMITED, UNRANKED, Value
from allotment.formulas.case import frame_of
from allotment.formulas.formula import NoValue
from allotment.model.circuit import Values
from allotment.model.linear import Constraint
from allotment.model.program import Program
from allotment.policy.operations import is_empty
from allotment.policy.policy import ASSIGN, NoReverse
from allotment.solve.parts import Part

FIRST_ANSWER = "first answer"


def first_answer(program: Program, part: Part) -> Values | None:
    """None unless it keeps every row exactly."""
    helpers = program.circuit.helpers
    rules = [constraint for constraint in part.constraints if constraint.stage == 0]
    counts = [row for row in rules if helpers.keys().isdisjoint(row.terms) and min(row.terms.values(), default=0) > 0]
    for order in _orders(program, part):
        values = Values(program.circuit, _Picking(counts).picks(order), part.variables)
        if all(constraint.holds_at(values) for constraint in rules):
            return values
    return None


def _orders(program: Program, part: Part) -> Iterator[list[int]]:
    placements = program.circuit.placements
    order = [variable for variable in part.variables if variable < len(placements)]
    for objective in reversed(part.objectives):
        order.sort(key=_or_zero(objective), reverse=True)
    for rule in program.case.policy.rules:
        if isinstance(rule.sentence, NoReverse):
            order = _by_claim(program, rule.sentence, order)
    yield order
    # Whoever has the fewest options is the likeliest to be left over.
    options: dict[Value, int] = {}
    for variable in order:
        options[placements[variable].subject] = options.get(placements[variable].subject, 0) + 1
    yield sorted(order, key=lambda variable: options[placements[variable].subject])


def _or_zero(gains: dict[int, Value]) -> Callable[[int], float]:
    return lambda variable: float(gains.get(variable, 0))


def _by_claim(program: Program, sentence: NoReverse, order: list[int]) -> list[int]:
    case, placements = program.case, program.circuit.placements
    strength = case.formulas.value(sentence.claim.value)
    claims = {}
    for variable in sorted(order, key=lambda v: case.ranks[placements[v].subject].get(placements[v].target, UNLIMITED)):
        try:
            if (claim := strength(frame_of(placements[variable]))) is not UNRANKED and not is_empty(claim):
                claims[variable] = claim
        except NoValue:
            continue
    strongest_first = sorted(claims, key=claims.__getitem__, reverse=sentence.claim.higher_first)
    return [*strongest_first, *(variable for variable in order if variable not in claims)]


class _Picking:
    """Makes each placement in turn that no upper limit refuses, and before that those that a lower limit needs."""

    def __init__(self, counts: list[Constraint]) -> None:
        self.counts = counts
        self.room = [row.high for row in counts]
        self.limits: dict[int, list[tuple[int, Value]]] = {}
        for index, row in enumerate(counts):
            for variable, size in row.terms.items() if row.high < UNLIMITED else ():
                self.limits.setdefault(variable, []).append((index, size))
        self.made: dict[int, None] = {}

    def picks(self, order: list[int]) -> dict[int, None]:
        needs = [row for row in self.counts if row.low > 0 and (row.origin.clause != ASSIGN or len(row.terms) == 1)]
        place = {variable: index for index, variable in enumerate(order)} if needs else {}
        for row in sorted(needs, key=lambda row: len(row.terms)):
            missing = row.low - sum(size for variable, size in row.terms.items() if variable in self.made)
            for variable in sorted(row.terms, key=place.__getitem__):
                if missing > 0 and self._pick(variable):
                    missing -= row.terms[variable]
        for variable in order:
            self._pick(variable)
        return self.made

    def _pick(self, variable: int) -> bool:
        room, limits = self.room, self.limits.get(variable, ())
        for index, size in limits:
            if room[index] < size:
                return False
        if variable in self.made:
            return False
        for index, size in limits:
            room[index] -= size
        self.made[variable] = None
        return True
