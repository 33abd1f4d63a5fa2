"""Finds the best assignment, one priority after another, and has the evaluator confirm it."""

from __future__ import annotations

import time
from importlib.util import find_spec

from allotment.basics.messages import Fault, mistake
from allotment.basics.values import UNLIMITED, Fraction, Value
from allotment.evaluate.evaluator import evaluate
from allotment.evaluate.findings import Evaluation
from allotment.formulas.case import Case
from allotment.model.circuit import Values
from allotment.model.linear import Constraint, Linear, Origin, weighed
from allotment.model.program import Program, Stage
from allotment.solve.crew import Crew
from allotment.solve.outcome import TOLERANCE, Bound, Options, Outcome, Progress, tolerance
from allotment.solve.parts import INDEPENDENT_PARTS, Part, split
from allotment.solve.process import SolverProcess
from allotment.solve.proof import Verdict, prove
from allotment.solve.search import Search

# The share of its time that a priority leaves to the later ones, should its own proof not finish.
_RESERVE = 0.15
_SHORTEST_ATTEMPT = 0.1


def solve(case: Case, program: Program, options: Options, crew: Crew | None = None) -> Outcome:
    """A crew may be given, so that many solves share its processes."""
    if options.solver == "highs" and find_spec("highspy") is None:
        raise mistake("HiGHS is not installed.", mend='Install it with  pip install highspy,  or leave out "--solver".')
    if crew is not None:
        return Solving(case, program, options, crew).outcome()
    with Crew() as own:
        return Solving(case, program, options, own).outcome()


def has_answer(program: Program, options: Options, crew: Crew) -> bool | None:
    """Whether some rows can all be kept, which need not be all those of a policy. None if time ran out."""
    return Solving(program.case, program, options, crew).has_answer()


class Solving:
    def __init__(self, case: Case, program: Program, options: Options, crew: Crew) -> None:
        self.case, self.program, self.options, self.crew = case, program, options, crew
        crew.hire(1)
        self.parts = split(program, apart=INDEPENDENT_PARTS not in options.without)
        if len(self.parts) > 1:
            program.reductions.add(INDEPENDENT_PARTS)
        crew.hire(min(options.jobs, len(self.parts)))

    def has_answer(self) -> bool | None:
        if any(not constraint.terms for constraint in self.program.constraints):
            return False
        verdicts = self._stage(0)
        if any(verdict.impossible for verdict in verdicts):
            return False
        return True if all(verdict.best is not None for verdict in verdicts) else None

    def outcome(self) -> Outcome:
        if any(not constraint.terms for constraint in self.program.constraints):
            return Outcome("impossible")
        unfinished: tuple[int, float | None] | None = None
        for stage in range(max(1, len(self.program.stages))):
            verdicts = self._stage(stage)
            reductions, interrupted = sorted(self.program.reductions), self.crew.interrupted
            if any(verdict.impossible for verdict in verdicts):
                return Outcome("impossible", reductions=reductions)
            if any(verdict.best is None for verdict in verdicts):
                return Outcome("unknown", reductions=reductions, interrupted=interrupted)
            for part, verdict in zip(self.parts, verdicts, strict=True):
                part.best = verdict.best
                self._hold(part, stage, verdict.face)
            if self.program.stages and unfinished is None and not all(verdict.proven for verdict in verdicts):
                pairs = zip(self.parts, verdicts, strict=True)
                unfinished = (stage, sum(self._bound(part, verdict, stage) for part, verdict in pairs))
        evaluation = self._confirmed()
        bound = unfinished and self._unfinished(evaluation, *unfinished)
        return Outcome("feasible" if bound else "optimal", evaluation, bound, reductions, interrupted)

    def _stage(self, stage: int) -> list[Verdict]:
        """Each part gets a fair share of the time first, so that a hard one cannot leave the rest with nothing."""
        parts, deadline = self.parts, self.options.deadline
        if stage + 1 < len(self.program.stages):
            deadline -= _RESERVE * max(0.0, deadline - time.monotonic())
        verdicts = {part: Verdict(part.best, True) for part in parts if self._is_settled(part, stage)}
        waiting: list[Part] = []

        def work(part: Part, process: SolverProcess) -> None:
            share = min(1.0, self.options.jobs / len(waiting))
            waiting.pop()
            now = time.monotonic()
            until = now + (deadline - now) * (share if part in verdicts else min(1.0, 3 * share))
            watch = (lambda best, bound: self._show(stage, best, bound)) if len(parts) == 1 else None
            next_gains = next(iter(part.objectives[stage + 1 :]), None)
            search = Search(self.program, self.options, process, until, self.crew.stopped, watch, next_gains)
            verdict = prove(search, part, stage)
            verdicts[part] = _better(verdict, verdicts.get(part), part, stage)
            if len(parts) > 1:
                # Of a copy, since other threads add to it.
                proven = sum(verdict.proven for verdict in verdicts.copy().values())
                self._show(stage, None, None, f", {proven} of {len(parts)} parts")

        def attempt(some: list[Part]) -> None:
            waiting[:] = some
            self.crew.share(work, some)

        def may_go_on() -> bool:
            settled = self.crew.stopped.is_set() or any(verdict.impossible for verdict in verdicts.values())
            return not settled and deadline - time.monotonic() > _SHORTEST_ATTEMPT

        self._show(stage, None, None)
        attempt([part for part in parts if part not in verdicts])
        if may_go_on():
            attempt([part for part in parts if not verdicts[part].proven])
        # No later priority can use its reserve while some part has no answer at all.
        deadline = self.options.deadline
        if may_go_on():
            attempt([part for part in parts if verdicts[part].best is None])
        return [verdicts[part] for part in parts]

    def _is_settled(self, part: Part, stage: int) -> bool:
        """Whether the part's best so far is known, without a search, to be the best at this stage too."""
        return False

    def _scoring(self) -> list[Stage]:
        """Those that the evaluator has a merit for come first, in its order."""
        return self.program.stages

    def _hold(self, part: Part, stage: int, face: list[Constraint] | None) -> None:
        """Keeps later stages from harming this one. Scores within the tolerance count as equal."""
        if face is not None:
            part.constraints += [constraint._replace(stage=stage + 1) for constraint in face]
        elif stage + 1 < len(part.objectives) and (terms := part.objectives[stage]):
            assert part.best is not None
            reached, step = weighed(terms, part.best), self.program.circuit.step(Linear(terms))
            slack = 0 if step > TOLERANCE else Fraction(1, round(2 * len(self.parts) / TOLERANCE))
            held = Linear(terms, slack - reached)
            whole = self.program.circuit.in_steps(held) if step > TOLERANCE else held
            part.constraints.append(Constraint(whole.terms, -whole.constant, UNLIMITED, Origin("priority"), stage + 1))

    def _bound(self, part: Part, verdict: Verdict, stage: int) -> float:
        terms = part.objectives[stage]
        assert verdict.best is not None
        reached, step = weighed(terms, verdict.best), self.program.circuit.step(Linear(terms))
        if verdict.proven:
            return float(reached)
        bound = self.program.circuit.highest(Linear(terms))
        if verdict.bound is not None and reached <= verdict.bound < bound:
            bound = verdict.bound
        return float(reached + step * int((bound - reached) / step + 1e-6) if step > TOLERANCE else bound)

    def _confirmed(self) -> Evaluation:
        circuit = self.program.circuit
        self._report(Progress("checking the answer"))
        made = [
            v for part in self.parts for v, value in (part.best or {}).items() if value and v not in circuit.helpers
        ]
        evaluation = evaluate(self.case, (circuit.placements[variable] for variable in made))
        for rule in evaluation.rules:
            if not rule.holds:
                raise Fault(f'the solver\'s answer breaks the rule "{rule.name}": {rule.breaches[0].text}')
        self._check_scores(Values(circuit, made, (v for part in self.parts for v in part.variables)), evaluation)
        return evaluation

    def _check_scores(self, values: Values, evaluation: Evaluation) -> None:
        claimed = [stage.objective.at(values) for stage in self._scoring()]
        if evaluation.merit is None or claimed[: len(evaluation.merit)] != evaluation.merit:
            raise Fault(f"the model scores its answer {claimed}, but the evaluator scores it {evaluation.merit}")

    def _unfinished(self, evaluation: Evaluation, stage: int, bound: Value) -> Bound | None:
        at, merits = self.program.stages[stage], zip(self._scoring(), evaluation.merit or (), strict=False)
        if (reached := next((float(merit) for scored, merit in merits if scored is at), None)) is None:
            return None
        bound += float(at.objective.constant)
        counts_down = at.step is not None and any(gain < 0 for gain in at.objective.terms.values())
        sign = -1 if counts_down else 1
        return Bound(at.priority, sign * reached, sign * bound, at.step)

    def _show(self, stage: int, best: float | None, bound: float | None, more: str = "") -> None:
        if not self.program.stages:
            return self._report(Progress(f"solving{more}"))
        at = self.program.stages[stage]
        best, bound = (None if worth is None else worth + float(at.objective.constant) for worth in (best, bound))
        return self._report(
            Progress(f"solving priority {at.priority}{f', {at.step}' if at.step else ''}{more}", best, bound)
        )

    def _report(self, progress: Progress) -> None:
        if self.options.progress:
            self.options.progress(progress)


def _better(new: Verdict, old: Verdict | None, part: Part, stage: int) -> Verdict:
    """A proof stands alone, so that its answer does not depend on how far an earlier attempt got."""
    if old is None or old.best is None:
        return new
    terms = part.objectives[stage] if part.objectives else {}
    earlier = weighed(terms, old.best)
    gained = -UNLIMITED if new.best is None else weighed(terms, new.best) - earlier
    if new.proven:
        # A proof that an earlier answer beats is none.
        return new if gained >= -tolerance(earlier) else old
    bound = min((b for b in (new.bound, old.bound) if b is not None), default=None)
    return Verdict(new.best if gained > 0 else old.best, False, bound)
