"""Holds what a run claims to have proven against a new solve."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from allotment.basics.messages import Fault
from allotment.explain.merits import ceiling, lead, merit_of
from allotment.model.program import Stage
from allotment.solve.outcome import Outcome

# `beaten` is no fault of a run that never claimed to be the best, whereas `refuted` says that a claim is false.
Proof = Literal["best", "impossible", "beaten", "refuted", "unknown"]


def second_proof(claimed: Outcome, found: Outcome, stages: Sequence[Stage]) -> Proof:
    keeps_rules = claimed.evaluation is not None and claimed.evaluation.keeps_rules
    if found.status == "unknown":
        return "unknown"
    if found.status == "impossible":
        if keeps_rules:
            raise Fault("the solver finds no assignment, but the evaluator accepts that of the run")
        return "impossible"
    if not keeps_rules:
        return "refuted" if claimed.status == "impossible" else "beaten"
    own, new = merit_of(claimed), merit_of(found)
    if lead(new, own) > 0:
        return "refuted" if lead(new, ceiling(claimed, stages)) > 0 else "beaten"
    if found.status != "optimal":
        return "unknown"
    if new < own and lead(new, own) < 0:
        raise Fault(f"the solver proves {new} to be the best, but the evaluator scores the run {own}")
    return "best"
