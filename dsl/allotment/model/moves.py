"""Flags for the subjects whose placements differ from those of an earlier assignment."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable

from allotment.basics.values import Row
from allotment.data.tables import Placement
from allotment.model.linear import Linear, Origin, total
from allotment.model.program import Program

MOVES = "moves"


class Moves:
    """An earlier placement need not be a candidate. Its subject is then sure to differ."""

    def __init__(self, program: Program, earlier: Iterable[Placement]) -> None:
        self._case, self._circuit = program.case, program.circuit
        self._earlier: dict[Row, list[Placement]] = {subject: [] for subject in self._case.subjects}
        self._own: dict[Row, list[int]] = {subject: [] for subject in self._case.subjects}
        for placement in earlier:
            self._earlier[placement.subject].append(placement)
        for variable, placement in enumerate(self._circuit.placements):
            self._own[placement.subject].append(variable)

    def moved(self, subjects: Iterable[Row]) -> Linear:
        """How many of them have another set of targets."""
        return self._count(subjects, lambda placement: placement.target)

    def changed(self, subjects: Iterable[Row]) -> Linear:
        """How many of them move, or keep their targets in other slots."""
        return self._count(subjects, lambda placement: placement)

    def _count(self, subjects: Iterable[Row], place_of: Callable[[Placement], Hashable]) -> Linear:
        # The variables are in the order of the lottery. That of the earlier file must decide no tie.
        return total(self._differs(subject, place_of) for subject in sorted(subjects, key=self._own.__getitem__))

    def _differs(self, subject: Row, place_of: Callable[[Placement], Hashable]) -> Linear:
        case, circuit = self._case, self._circuit
        circuit.origin = Origin(MOVES, (subject,))
        held: dict[Hashable, list[int]] = {place_of(placement): [] for placement in self._earlier[subject]}
        others: list[int] = []
        for variable in self._own[subject]:
            held.get(place_of(circuit.placements[variable]), others).append(variable)
        changes = [1 - circuit.any_placed(variables) for variables in sorted(held.values())]
        # One who has all that `assign` can give gains a place only by losing one, so most flags need no gate.
        if len(held) < sum(case.quantity[subject, slot][1] for slot in case.slots):
            changes.append(circuit.any_placed(others))
        return circuit.any_of(changes)
