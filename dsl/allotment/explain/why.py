"""Why a subject did not get a target: the rules that bar it, or what the best assignment that has it looks like."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from allotment.basics.values import UNLIMITED, Row
from allotment.data.tables import Placement
from allotment.evaluate.findings import Evaluation
from allotment.evaluate.pairs import barring_rules, required
from allotment.evaluate.reasons import reason
from allotment.explain.conflict_rules import needed_rules
from allotment.explain.fewest_moves import Shift, shifts, solve_near
from allotment.explain.merits import ceiling, lead, merit_of
from allotment.explain.near import Near, Needed
from allotment.explain.near_search import moves_needed, within_limit
from allotment.formulas.case import Case, frame_of
from allotment.model.linear import Constraint, Origin, count_of
from allotment.model.program import Program, Stage
from allotment.policy.policy import Allow, Require, Rule
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Outcome
from allotment.solve.solver import solve

Verdict = Literal["placed", "ruled out", "impossible", "costs", "tie", "better", "unknown"]


@dataclass(frozen=True)
class Bar:
    """`facts` are the values that decided it, in words. `slots` is [None] when the policy has none."""

    rule: Rule
    facts: str
    slots: list[Row | None]


@dataclass(frozen=True)
class Answer:
    """`found` is the best assignment known that has the placement, and `shifts` how it differs from the run's.

    `limit` is the most moves that a `--near` run allows, and `needed` is there if that is what prevents the placement.
    `minimal`, `best` and `fewest` say whether it is proven that each of `rules` is needed, that no assignment with the
    placement beats `found`, and that none as good moves fewer of the other subjects.
    """

    verdict: Verdict
    subject: Row
    target: Row
    rules: list[Rule] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    found: Evaluation | None = None
    shifts: list[Shift] = field(default_factory=list)
    minimal: bool | None = None
    best: bool | None = None
    fewest: bool | None = None
    limit: int | None = None
    needed: Needed | None = None


def answer_from_rules(case: Case, run: Outcome, subject: Row, target: Row) -> Answer | None:
    """None if it takes a search."""
    if run.evaluation and any(placement[:2] == (subject, target) for placement in run.evaluation.placements):
        return Answer("placed", subject, target, found=run.evaluation)
    slots: dict[tuple[Rule, str], list[Row | None]] = {}
    for placement in (Placement(subject, target, slot) for slot in case.slots):
        if not (rules := barring_rules(case, placement)):
            return _required_elsewhere(case, run, subject, target)
        for rule in rules:
            assert isinstance(rule.sentence, Allow)
            facts = reason(case.formulas, rule.sentence.condition, frame_of(placement))
            slots.setdefault((rule, facts), []).append(placement.slot)
    bars = [Bar(rule, facts, where) for (rule, facts), where in slots.items()]
    rules = [rule for rule in case.policy.rules if any(bar.rule is rule for bar in bars)]
    return Answer("ruled out", subject, target, rules, bars) if bars else None


def _required_elsewhere(case: Case, run: Outcome, subject: Row, target: Row) -> Answer | None:
    """One rule fills all the subject's places. The run's assignment shows that `assign` alone would leave room."""
    places = sum(case.quantity[subject, slot][1] for slot in case.slots)
    if not (places and run.evaluation and run.evaluation.keeps_rules):
        return None
    for rule in case.policy.rules:
        if isinstance(rule.sentence, Require):
            wanted = {one.target for one in required(case, rule.sentence) if one.subject is subject}
            if len(wanted - {target}) >= places:
                return Answer("impossible", subject, target, [rule], minimal=True)
    return None


def answer_from_search(
    program: Program, run: Outcome, subject: Row, target: Row, options: Options, crew: Crew, near: Near | None = None
) -> Answer:
    """The program is used up."""
    case, circuit = program.case, program.circuit
    wanted = [v for v, placement in enumerate(circuit.placements) if placement[:2] == (subject, target)]
    asked = Constraint(count_of(wanted).terms, 1, UNLIMITED, Origin("the placement asked about", (subject, target)))
    unlimited, limit = program, _limit_of(run, near)
    if near is None or limit is None:
        program.constraints.append(asked)
    else:
        program = within_limit(program, replace(near, limit=limit), [asked])
    if run.evaluation is None:
        outcome, fewest = solve(case, program, options, crew), None
    else:
        others = [other for other in case.subjects if other is not subject]
        outcome, fewest = solve_near(program, run.evaluation.placements, others, options, crew)
    if outcome.status == "impossible":
        if near and limit is not None and (needed := moves_needed(unlimited, near, options, crew, [asked])):
            return Answer("impossible", subject, target, limit=limit, needed=needed)
        rules, minimal = needed_rules(case, options, crew, required=(subject, target))
        return Answer("impossible", subject, target, rules, minimal=minimal)
    if (found := outcome.evaluation) is None:
        return Answer("unknown", subject, target)
    verdict = verdict_of(run, outcome, program.stages)
    changes = shifts(case.subjects, run.evaluation.placements, found.placements) if run.evaluation else []
    best = outcome.status == "optimal"
    return Answer(verdict, subject, target, [], [], found, changes, best=best, fewest=fewest, limit=limit)


def _limit_of(run: Outcome, near: Near | None) -> int | None:
    """With "fewest", it is as many moves as the run made."""
    if near is None or near.limit != "fewest":
        return near.limit if near and isinstance(near.limit, int) else None
    return len(near.movers(run.evaluation.placements)) if run.evaluation else None


def verdict_of(run: Outcome, trial: Outcome, stages: Sequence[Stage]) -> Verdict:
    """The trial has an assignment. An unfinished proof settles only what its bound does."""
    if run.evaluation is None or not run.evaluation.keeps_rules:
        return "better"
    reached = lead(merit_of(trial), merit_of(run))
    possible = lead(ceiling(trial, stages), merit_of(run))
    if reached > 0:
        return "better"
    if reached == 0 and (possible == 0 or run.status == "optimal"):
        return "tie"
    return "costs" if possible < 0 else "unknown"
