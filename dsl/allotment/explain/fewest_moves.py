"""Among the best assignments, finds one that moves the fewest subjects from an earlier one, and lists the moves."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from allotment.basics.values import UNLIMITED, Row
from allotment.data.tables import Placement
from allotment.model.linear import Constraint, Origin, count_of
from allotment.model.moves import MOVES, Moves
from allotment.model.program import Program, Stage
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Outcome
from allotment.solve.parts import Part
from allotment.solve.proof import Verdict
from allotment.solve.solver import Solving

SLOT_CHANGES = "changes of slot"
# They need no proof, so nobody is kept waiting for one.
_SECONDS_FOR_SLOT_CHANGES = 1.5


@dataclass(frozen=True)
class Shift:
    """How the placements of one subject differ."""

    subject: Row
    before: list[Placement]
    after: list[Placement]

    @property
    def moved(self) -> bool:
        """Otherwise only its slots change."""
        return {one.target for one in self.before} != {one.target for one in self.after}


def shifts(subjects: Iterable[Row], before: Iterable[Placement], after: Iterable[Placement]) -> list[Shift]:
    found = {subject: Shift(subject, [], []) for subject in subjects}
    for placement in before:
        found[placement.subject].before.append(placement)
    for placement in after:
        found[placement.subject].after.append(placement)
    return [shift for shift in found.values() if set(shift.before) != set(shift.after)]


def solve_near(
    program: Program, earlier: Iterable[Placement], counted: Sequence[Row], options: Options, crew: Crew
) -> tuple[Outcome, bool]:
    """Adds its stages to the program. Also gives whether the moves of the `counted` subjects are proven the fewest."""
    moves, scoring = Moves(program, earlier), len(program.stages)
    last = max(program.case.policy.priorities, default=0)
    program.add_stage(Stage(-moves.moved(counted), last + 1, MOVES))
    if len(program.case.slots) > 1:
        program.add_stage(Stage(-moves.changed(counted), last + 2, SLOT_CHANGES))
    search = MovesSolve(program, options, crew, scoring)
    return search.outcome(), search.proven == scoring + 1


class MovesSolve(Solving):
    """An Outcome tells only of the priorities, so this counts the proven stages up to that of the moves."""

    def __init__(self, program: Program, options: Options, crew: Crew, moves_stage: int) -> None:
        super().__init__(program.case, program, options, crew)
        self.moves_stage, self.proven = moves_stage, 0

    def _seconds_without_proof(self) -> float:
        return _SECONDS_FOR_SLOT_CHANGES

    def _stage(self, stage: int) -> list[Verdict]:
        if stage > self.moves_stage:
            soon = time.monotonic() + self._seconds_without_proof()
            self.options = replace(self.options, deadline=min(self.options.deadline, soon))
            for part in self.parts:
                self._keep_targets(part, stage)
        verdicts = super()._stage(stage)
        self.proven += stage <= self.moves_stage and all(verdict.proven for verdict in verdicts)
        return verdicts

    def _keep_targets(self, part: Part, stage: int) -> None:
        """Who gets which target is settled by now, which leaves a small problem."""
        placements, best = self.program.circuit.placements, part.best
        assert best is not None
        own = [variable for variable in part.variables if variable < len(placements)]
        pairs = {placements[variable][:2] for variable in own if best.get(variable)}
        if unused := count_of(variable for variable in own if placements[variable][:2] not in pairs).terms:
            part.constraints.append(Constraint(unused, -UNLIMITED, 0, Origin(SLOT_CHANGES), stage))
