"""A quick first answer, as a committee would find one: the strongest claims pick first.

It gives the search something to beat, and a time limit something to end with.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress

from allotment.basics.values import UNLIMITED, Value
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
    for order in _orders(program, part, counts):
        values = Values(program.circuit, _Picking(counts).picks(order), part.variables)
        if all(constraint.holds_at(values) for constraint in rules):
            return values
    return None


def _orders(program: Program, part: Part, counts: list[Constraint]) -> Iterator[list[int]]:
    case, placements = program.case, program.circuit.placements
    order = [variable for variable in part.variables if variable < len(placements)]
    for objective in reversed(part.objectives):
        order.sort(key=_or_zero(objective), reverse=True)
    if reverse := next((r.sentence for r in case.policy.rules if isinstance(r.sentence, NoReverse)), None):
        order.sort(key=lambda v: case.ranks[placements[v].subject].get(placements[v].target, UNLIMITED))
        standing = _standing(program, reverse, order)
        yield _deferred(program, order, standing, counts)
        order.sort(key=standing.__getitem__)
    yield order
    # Whoever has the fewest options is the likeliest to be left over.
    options = Counter(placements[variable].subject for variable in order)
    yield sorted(order, key=lambda variable: options[placements[variable].subject])


def _or_zero(gains: dict[int, Value]) -> Callable[[int], float]:
    return lambda variable: float(gains.get(variable, 0))


def _standing(program: Program, sentence: NoReverse, order: list[int]) -> dict[int, int]:
    """For each placement, how many strengths of claim come before its own."""
    strength = program.case.formulas.value(sentence.claim.value)
    claims = {}
    for variable in order:
        with suppress(NoValue):
            if not is_empty(claim := strength(frame_of(program.circuit.placements[variable]))):
                claims[variable] = claim
    levels = {claim: n for n, claim in enumerate(sorted(set(claims.values()), reverse=sentence.claim.higher_first))}
    return {variable: levels[claims[variable]] if variable in claims else len(levels) for variable in order}


def _deferred(program: Program, order: list[int], standing: dict[int, int], counts: list[Constraint]) -> list[int]:
    """Deferred acceptance: each subject asks in its own order, and a stronger claim sends the weakest one on."""
    placements, picking = program.circuit.placements, _Picking(counts)
    untried: dict[Value, list[int]] = {}
    for variable in reversed(order):
        untried.setdefault(placements[variable].subject, []).append(variable)
    waiting = list(untried)
    while waiting:
        own = untried[waiting.pop()]
        while own:
            full = [counts[index] for index, size in picking.limits.get(own[-1], ()) if picking.room[index] < size]
            if any(row.origin.clause == ASSIGN for row in full):
                break
            variable = own.pop()
            held = (v for v in min((row.terms for row in full), key=len, default=()) if v in picking.made)
            weakest = max(held, key=standing.__getitem__, default=None)
            if weakest is not None and standing[weakest] > standing[variable]:
                picking.undo(weakest)
                waiting.append(placements[weakest].subject)
            picking.pick(variable)
    return [*picking.made, *order]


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
                if missing > 0 and self.pick(variable):
                    missing -= row.terms[variable]
        for variable in order:
            self.pick(variable)
        return self.made

    def pick(self, variable: int) -> bool:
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

    def undo(self, variable: int) -> None:
        del self.made[variable]
        for index, size in self.limits[variable]:
            self.room[index] += size
