"""Holds what a run claims to have proven against a new solve."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from allotment.basics.messages import Fault
from allotment.explain.merits import ceiling, lead, merit_of
from allotment.explain.near import Near
from allotment.model.moves import MOVES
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


def second_proof_near(claimed: Outcome, asked: Near, found: Outcome, again: Near, stages: Sequence[Stage]) -> Proof:
    """The count of moves is a claim too. It comes before the scores with "fewest", and otherwise after them."""
    if claimed.evaluation is None or found.evaluation is None:
        proof = second_proof(claimed, found, stages)
        return _about_needed(asked, again) if proof == "impossible" and claimed.status == "impossible" else proof
    own, new = (len(asked.movers(one.placements)) for one in (claimed.evaluation, found.evaluation))
    if own == new or (asked.limit != "fewest" and lead(merit_of(found), merit_of(claimed)) != 0):
        return second_proof(claimed, found, stages)
    if new > own:
        return "unknown"
    if (bound := claimed.bound) and bound.step == MOVES:
        return "refuted" if new < (bound.bound or 0) else "beaten"
    return "refuted" if claimed.status == "optimal" or asked.limit == "fewest" else "beaten"


def _about_needed(asked: Near, again: Near) -> Proof:
    """Both searches find nothing within the limit. The run may also have said how many moves would do."""
    said, found = asked.needed, again.needed
    if said == found or (said and said.moves is None):
        return "impossible"
    if said is None or found is None:
        return "unknown" if found and found.moves is None else "refuted"
    if found.moves is None or said.moves is None:
        return "unknown"
    if (said.proven and found.moves < said.moves) or (found.proven and found.moves > said.moves):
        return "refuted"
    return "impossible" if found.proven else "unknown"
