"""Warnings about what is legal and probably unintended."""

from __future__ import annotations

from allotment.basics.messages import Message, warning
from allotment.formulas.case import Case
from allotment.model.program import Program


def advise(case: Case, program: Program) -> list[Message]:
    idle = [clause for clause in case.policy.clauses if clause.name in program.idle]
    return [warning(f'"{clause.name}" applies to nothing in this data.', clause.span.place) for clause in idle]
