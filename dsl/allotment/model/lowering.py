"""Lowers a policy with its data to a Program: the passes, in order."""

from __future__ import annotations

from typing import assert_never

from allotment.formulas.case import Case
from allotment.formulas.troubles import clause_title
from allotment.model import conditions, pairs, quantities, reverse
from allotment.model.candidates import candidates
from allotment.model.circuit import Circuit
from allotment.model.groups import Sorter
from allotment.model.linear import Linear, count_of, total
from allotment.model.magnitudes import within_reach
from allotment.model.program import Program, Stage
from allotment.model.sentences import Lowering
from allotment.model.settled import SETTLED_SUBJECTS, without_settled
from allotment.model.symbolic import Symbolic
from allotment.policy.policy import (
    ASSIGN,
    Allow,
    Apart,
    Goal,
    Holds,
    NoReverse,
    Require,
    Rule,
    Takes,
    Together,
    Twice,
    Wish,
)

# Plain limits come first, since what they say makes the bounds of everything after them tighter.
_ORDER = (Twice, Takes, Holds, Apart, Together, Require, NoReverse, Allow)


def lower(case: Case, seed: int = 0, without: frozenset[str] = frozenset(), separable: bool = False) -> Program:
    """Raises Mistakes when a candidate placement or a group lacks a value that the policy needs.

    In a `separable` program no bound leans on a rule, or on anyone being placed, so such rows can be taken out.
    """
    policy, allowed = case.policy, candidates(case, seed)
    placements = allowed if separable or SETTLED_SUBJECTS in without else without_settled(case, allowed)
    program = Program(case, Circuit(placements), allowed)
    if len(placements) < len(allowed):
        program.reductions.add(SETTLED_SUBJECTS)
    symbolic = Symbolic(program.circuit, Sorter(case, placements, seed))
    pairs.lower_assign(Lowering(program, symbolic, ASSIGN, True, without))
    if separable:
        program.circuit.limits.freeze()
    gains: dict[int, list[Linear]] = {priority: [] for priority in policy.priorities}
    rules = sorted(policy.rules, key=lambda rule: _ORDER.index(type(rule.sentence)))
    clauses: list[Rule | Wish | Goal] = [*rules, *policy.wishes, *policy.goals]
    for clause in clauses:
        work = Lowering(program, symbolic, clause.name, isinstance(clause, Rule), without)
        symbolic.sorter.needer = clause_title(clause)
        with work.noting(), within_reach(program, clause, gains):
            gain = _lower_goal(work, clause) if isinstance(clause, Goal) else -_lower_sentence(work, clause)
            if not isinstance(clause, Rule):
                program.gains[clause.name] = gain
                gains[clause.priority].append(gain * case.weights[clause.name])
    case.troubles.raise_any()
    program.first_gate_row = len(program.constraints)
    program.close()
    for priority, parts in gains.items():
        profile = next((goal for goal in policy.goals if goal.priority == priority and goal.value is None), None)
        counts = profile is not None and case.weights[profile.name]
        for stage in _profile_stages(program, profile) if profile and counts else [Stage(total(parts), priority)]:
            program.add_stage(stage)
    return program


def _lower_sentence(work: Lowering, clause: Rule | Wish) -> Linear:
    """Gives what a wish is missed by."""
    match sentence := clause.sentence:
        case Allow():
            pairs.lower_allow(work, sentence)
        case Require():
            pairs.lower_require(work, sentence)
        case Together():
            pairs.lower_together(work, sentence)
        case Apart():
            pairs.lower_apart(work, sentence)
        case Takes():
            quantities.lower_takes(work, sentence)
        case Twice():
            quantities.lower_twice(work, sentence)
        case Holds():
            conditions.lower_holds(work, sentence)
        case NoReverse():
            reverse.lower_reverse(work, sentence)
        case _:
            assert_never(sentence)
    if not work.applies:
        work.program.idle.append(clause.name)
    return total(work.misses)


def _lower_goal(work: Lowering, goal: Goal) -> Linear:
    if goal.value is None:
        return Linear()
    work.about()
    value = work.symbolic.number(goal.value, work.sorter.everything)
    return value if goal.direction == "maximize" else -value


def _profile_stages(program: Program, goal: Goal) -> list[Stage]:
    """One stage for each rank, which is exact where huge weights would not be."""
    case = program.case
    by_rank: list[list[int]] = [[] for _ in range(case.last_rank + 1)]
    for variable, (subject, target, _) in enumerate(program.circuit.placements):
        by_rank[case.ranks[subject].get(target, 0) - 1].append(variable)
    steps = [*(f"choice {rank}" for rank in range(1, len(by_rank))), "unranked"]
    counts = [(count_of(variables), step) for variables, step in zip(by_rank, steps, strict=True)]
    if goal.direction == "maximize":
        return [Stage(count, goal.priority, step) for count, step in counts[:-1]]
    return [Stage(-count, goal.priority, step) for count, step in reversed(counts)]
