"""Gathers the warnings about a policy with its data."""

from __future__ import annotations

from allotment.advice.claims import barred_claims
from allotment.advice.goals import fixed_goals, nobody_placed
from allotment.advice.idle import idle_clauses
from allotment.advice.places import too_few_places
from allotment.advice.rows import left_out_subjects, left_out_targets, repeated_choices, timeless_subjects
from allotment.advice.texts import absent_values
from allotment.basics.messages import Message
from allotment.formulas.case import Case
from allotment.model.program import Program


def advise(case: Case, program: Program) -> list[Message]:
    """Those about the spec in its order, and then those about rows."""
    absent = absent_values(case)
    # A misspelt value is the cause, and a rule that is idle for its sake needs no second warning.
    explained = {name for names in absent.values() for name in names}
    about_spec = [
        *absent,
        *idle_clauses(case, program, explained),
        *too_few_places(case),
        *barred_claims(case, program),
        *fixed_goals(case, program, explained),
        *nobody_placed(case, program),
    ]
    return [
        *sorted(about_spec, key=lambda m: (m.place.line or 0, m.place.column or 0) if m.place else (0, 0)),
        *left_out_subjects(case, program),
        *repeated_choices(case),
        *timeless_subjects(case),
        *left_out_targets(case, program),
    ]
