"""Solves a policy while moving few subjects from an earlier assignment."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from allotment.basics.messages import Fault
from allotment.basics.values import UNLIMITED, Row, Value
from allotment.data.tables import Placement
from allotment.evaluate.findings import Evaluation
from allotment.explain.fewest_moves import SLOT_CHANGES, MovesSolve
from allotment.explain.near import Near, Needed
from allotment.model.circuit import Values
from allotment.model.linear import Constraint, Linear, Origin, count_of, weighed
from allotment.model.moves import MOVES, Moves
from allotment.model.program import Program, Stage
from allotment.solve.crew import Crew
from allotment.solve.outcome import Bound, Options, Outcome
from allotment.solve.parts import Part
from allotment.solve.proof import Verdict
from allotment.solve.reductions import relax_and_repair

_TARGETS_KEPT = "targets kept"
_SECONDS_FOR_LAST_STEPS = 3.0


def rerun(program: Program, near: Near, options: Options, crew: Crew) -> tuple[Outcome, Near]:
    """Also gives `near` back, with the moves that are needed if its limit is what cannot be met."""
    moves, last = Moves(program, near.earlier.placements), max(program.case.policy.priorities, default=0)
    moved = moves.moved(near.counted)
    if near.limit == "fewest":
        stages = [Stage(-moved, 0, MOVES), *program.stages]
    else:
        stages = [*program.stages, Stage(-moved, last + 1, MOVES)]
    own = _restaged(program, _limit(moved, near), [*stages, *_last_steps(program, moves, near, last + 2)])
    outcome = _Rerun(own, near, options, crew, len(stages) - 1).outcome()
    if outcome.evaluation is not None:
        _confirm_limit(near, outcome.evaluation)
    if outcome.status == "impossible" and isinstance(near.limit, int):
        near = replace(near, needed=moves_needed(program, near, options, crew))
    return outcome, near


def within_limit(program: Program, near: Near, rows: Sequence[Constraint]) -> Program:
    """A program that also has these rows, and moves no more subjects than a limit that is a number."""
    moved = Moves(program, near.earlier.placements).moved(near.counted)
    return _restaged(program, [*rows, *_limit(moved, near)], program.stages)


def moves_needed(
    program: Program, near: Near, options: Options, crew: Crew, rows: Sequence[Constraint] = ()
) -> Needed | None:
    """Whatever the limit and the goals. None if it is proven that no number will do."""
    moved = Moves(program, near.earlier.placements).moved(near.counted)
    search = _Counting(_restaged(program, rows, [Stage(-moved, 0, MOVES)]), near, options, crew, 0)
    outcome = search.outcome()
    if outcome.evaluation is None:
        return None if outcome.status == "impossible" else Needed(None, False)
    return Needed(len(near.movers(outcome.evaluation.placements)), outcome.status == "optimal")


def _limit(moved: Linear, near: Near) -> list[Constraint]:
    """Not by `keep_between`, which would let the bounds of later searches lean on the limit."""
    if not isinstance(near.limit, int) or near.limit >= len(near.counted):
        return []
    room = near.limit - moved.constant
    if not moved.terms:
        return [] if room >= 0 else [Constraint({}, 1, UNLIMITED, Origin(MOVES))]
    return [Constraint((-moved).terms, -room, UNLIMITED, Origin(MOVES))]


def _confirm_limit(near: Near, evaluation: Evaluation) -> None:
    if isinstance(near.limit, int) and (count := len(near.movers(evaluation.placements))) > near.limit:
        raise Fault(f"the solver's answer makes {count} moves, where {near.limit} are allowed")


def _last_steps(program: Program, moves: Moves, near: Near, priority: int) -> list[Stage]:
    """Those who lost a target keep their others, and then few change slot. Neither needs a proof."""
    displaced, placements = near.earlier.displaced, program.circuit.placements
    pairs = {one[:2] for one in near.earlier.placements if one.subject in displaced}
    kept = count_of(variable for variable, one in enumerate(placements) if one[:2] in pairs)
    steps = [Stage(kept, priority, _TARGETS_KEPT)] if kept.terms else []
    if len(program.case.slots) > 1:
        steps.append(Stage(-moves.changed(near.counted), priority, SLOT_CHANGES))
    return steps


def _restaged(program: Program, rows: Sequence[Constraint], stages: Sequence[Stage]) -> Program:
    """The rows of the gates are written anew, since each belongs to the first stage that needs it."""
    stated = [*program.constraints[: program.first_gate_row], *rows]
    own = replace(program, constraints=stated, stages=[], first_gate_row=len(stated), _written=set())
    own.close()
    for stage in stages:
        own.add_stage(stage)
    return own


class _Rerun(MovesSolve):
    """A part goes back to its earlier placements for as long as they are as good as any."""

    def __init__(self, program: Program, near: Near, options: Options, crew: Crew, last_to_prove: int) -> None:
        super().__init__(program, options, crew, last_to_prove)
        self.near = near
        earlier, circuit = set(near.earlier.placements), program.circuit
        made = {variable for variable, placement in enumerate(circuit.placements) if placement in earlier}
        self._earlier = {
            part: Values(circuit, made.intersection(part.variables), part.variables) for part in self.parts
        }

    def _seconds_without_proof(self) -> float:
        return _SECONDS_FOR_LAST_STEPS

    def _stage(self, stage: int) -> list[Verdict]:
        if self.program.stages[stage].step == SLOT_CHANGES:
            # This stage tells the slots apart, so there is nothing to fold.
            self.options = replace(self.options, without=self.options.without | {relax_and_repair.NAME})
        for part in self.parts:
            part.best = self._preferred(part, stage, part.best)
        verdicts = super()._stage(stage)
        pairs = zip(self.parts, verdicts, strict=True)
        return [replace(verdict, best=self._preferred(part, stage, verdict.best)) for part, verdict in pairs]

    def _preferred(self, part: Part, stage: int, found: Values | None) -> Values | None:
        earlier, gains = self._earlier[part], part.objectives[stage]
        as_good = found is None or weighed(gains, earlier) >= weighed(gains, found)
        fits = as_good and all(row.holds_at(earlier) for row in part.constraints if row.stage <= stage)
        return earlier if fits else found

    def _is_settled(self, part: Part, stage: int) -> bool:
        """Whoever is where the earlier assignment had them adds the most that they can to any stage about moves."""
        if part.best is None or self.program.stages[stage].step not in (MOVES, SLOT_CHANGES):
            return False
        gains = part.objectives[stage]
        return bool(weighed(gains, part.best) >= self.program.circuit.highest(Linear(gains))) or not any(
            self._differences(part, self.program.stages[stage].step == SLOT_CHANGES)
        )

    def _differences(self, part: Part, in_slots: bool) -> set[tuple[Row | None, ...]]:
        placements, counted = self.program.circuit.placements, set(self.near.counted)
        own: list[Placement] = [placements[v] for v in part.best or () if v < len(placements)]
        subjects = counted.intersection(placements[v].subject for v in part.variables if v < len(placements))
        before, after = (
            {one[: 3 if in_slots else 2] for one in side if one.subject in subjects}
            for side in (self.near.earlier.placements, own)
        )
        return before ^ after

    def _keep_targets(self, part: Part, stage: int) -> None:
        if self.program.stages[stage].step == SLOT_CHANGES:
            super()._keep_targets(part, stage)

    def _scoring(self) -> list[Stage]:
        return [stage for stage in self.program.stages if stage.step not in (MOVES, _TARGETS_KEPT, SLOT_CHANGES)]

    def _confirmed(self) -> Evaluation:
        evaluation = super()._confirmed()
        moves = next(stage for stage in self.program.stages if stage.step == MOVES)
        claimed = -moves.objective.at({v: n for part in self.parts for v, n in (part.best or {}).items()})
        if claimed != (count := len(self.near.movers(evaluation.placements))):
            raise Fault(f"the model counts {claimed} moves in its answer, but there are {count}")
        return evaluation

    def _unfinished(self, evaluation: Evaluation, stage: int, bound: Value) -> Bound | None:
        at = self.program.stages[stage]
        if at.step != MOVES:
            return super()._unfinished(evaluation, stage, bound)
        fewest = max(0.0, -bound - float(at.objective.constant))
        return Bound(at.priority, len(self.near.movers(evaluation.placements)), fewest, MOVES)


class _Counting(_Rerun):
    def _check_scores(self, values: Values, evaluation: Evaluation) -> None:
        """Its program has no stage for any score."""
