"""Goals that cannot vary, and goals that are best met by placing nobody."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from allotment.basics.messages import Message, warning
from allotment.basics.values import Value
from allotment.formulas.case import Case
from allotment.model.circuit import Values
from allotment.model.linear import Terms
from allotment.model.program import Program
from allotment.policy.expressions import TARGET, Aggregate, Expression, OverPlacements
from allotment.policy.policy import Goal, Weighted


def fixed_goals(case: Case, program: Program, explained: Collection[str]) -> Iterator[Message]:
    for goal in case.policy.goals if program.circuit.placements else ():
        if not case.weights[goal.name] or goal.name in explained:
            continue
        stages = [stage for stage in program.stages if stage.priority == goal.priority]
        alone = _counting(case, goal.priority) == [goal]
        if goal.value is not None and not goal.value.counts:
            mend = 'A goal reads the placements with "count", "total", "largest" or "smallest".'
        elif goal.value is not None and _ignores_targets(goal.value) and _all_exact(case):
            assign = case.policy.assign
            mend = (
                f'It does not depend on the {assign.targets.singular}, and "assign" fixes how many each '
                f'{assign.subjects.singular} gets. Write "at most" there, or make this a measure.'
            )
        elif alone and all(_is_fixed(case, program, stage.objective.terms) for stage in stages):
            mend = "Check the columns that it reads, or make it a measure."
        else:
            continue
        yield warning(f'The goal "{goal.name}" has the same value in every allowed assignment.', goal.span.place, mend)


def _counting(case: Case, priority: int) -> list[Weighted]:
    weighted = [clause for clause in case.policy.clauses if isinstance(clause, Weighted)]
    return [clause for clause in weighted if clause.priority == priority and case.weights[clause.name]]


def _all_exact(case: Case) -> bool:
    return all(least == most for least, most in case.quantity.values())


def _ignores_targets(value: Expression) -> bool:
    if isinstance(value, Aggregate):
        return isinstance(value, OverPlacements) and all(TARGET not in part.reads for part in value.parts())
    return all(map(_ignores_targets, value.operands))


def _is_fixed(case: Case, program: Program, terms: Terms) -> bool:
    """Whether a subject's placements in a slot all score alike, and either score nothing or are fixed in number."""
    scores: dict[tuple[Value, Value], Value] = {}
    for variable, (subject, _, slot) in enumerate(program.circuit.placements if terms else ()):
        score, (least, most) = terms.get(variable, 0), case.quantity[subject, slot]
        if scores.setdefault((subject, slot), score) != score or (score and least != most):
            return False
    return terms.keys().isdisjoint(program.circuit.helpers)


def nobody_placed(case: Case, program: Program) -> Iterator[Message]:
    """Where, stage by stage, no placement gains anything until every one has lost something."""
    circuit = program.circuit
    if not circuit.placements or any(least for least, _ in case.quantity.values()):
        return
    losing: set[int] = set()
    for stage in program.stages:
        terms = stage.objective.terms
        if any(score > 0 for score in terms.values()) or not terms.keys().isdisjoint(circuit.helpers):
            return
        losing.update(terms)
        if len(losing) == len(circuit.placements):
            if _may_be_empty(program):
                clauses = _counting(case, stage.priority)
                clause = next((clause for clause in clauses if isinstance(clause, Goal)), clauses[0])
                subjects = case.policy.assign.subjects.name
                text = f'"{clause.name}" is best met by placing no {subjects} at all, and the rules allow that.'
                mend = f"Give it a later priority than a goal that says  maximize count({subjects})"
                yield warning(text, clause.span.place, mend)
            return


def _may_be_empty(program: Program) -> bool:
    helpers = program.circuit.helpers
    values = Values(program.circuit, (), helpers)
    return all(
        row.low <= 0 <= row.high if not helpers or helpers.keys().isdisjoint(row.terms) else row.holds_at(values)
        for row in program.constraints
    )
