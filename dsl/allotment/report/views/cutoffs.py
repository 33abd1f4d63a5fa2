"""For `no reverse assignments`: the weakest claim that each target admitted."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.values import shown
from allotment.evaluate.findings import Evaluation
from allotment.evaluate.reverse import weakest_admitted
from allotment.evaluate.tally import Tally
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.policy.policy import NoReverse


@dataclass(frozen=True)
class Cutoffs:
    """Each row has a target, the claim and who holds it. The last two are None if it admitted nobody who takes part."""

    claim: str
    higher_first: bool
    rows: list[list[str | None]]


def cutoffs_of(case: Case, found: Evaluation, sentence: NoReverse) -> Cutoffs | None:
    """None when a claim has no value, which the sentence's breach tells."""
    try:
        weakest = weakest_admitted(Tally(case, found.placements), sentence)
    except NoValue:
        return None
    rows: list[list[str | None]] = [
        [target.key, shown(claim.value), claim.subject.key]
        if (claim := weakest.get(target))
        else [target.key, None, None]
        for target in case.targets
    ]
    return Cutoffs(sentence.claim.value.words, sentence.claim.higher_first, rows)
