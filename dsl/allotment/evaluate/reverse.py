"""`no reverse assignments`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from allotment.basics.values import UNRANKED, Empty, Row, Value, shown
from allotment.evaluate.findings import Breach
from allotment.evaluate.pairs import is_barred
from allotment.evaluate.tally import Tally
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SUBJECT, TARGET
from allotment.policy.operations import OPERATIONS
from allotment.policy.policy import NoReverse


@dataclass(frozen=True)
class Claim:
    subject: Row
    value: Value


def claim_of(case: Case, sentence: NoReverse, subject: Row, target: Row) -> Claim | None:
    """None when the pair takes no part."""
    frame = {SUBJECT: subject, TARGET: target}
    try:
        if sentence.where is not None and not case.formulas.condition(sentence.where)(frame):
            return None
        value = case.formulas.value(sentence.claim.value)(frame)
        if isinstance(value, Empty) and value is not UNRANKED:
            raise NoValue(value, sentence.claim.value, frame)
    except NoValue:
        if is_barred(case, subject, target):
            return None
        raise
    return Claim(subject, value)


def is_stronger(sentence: NoReverse, claim: Claim, other: Claim) -> bool:
    return bool(OPERATIONS[">" if sentence.claim.higher_first else "<"](claim.value, other.value))


def weakest_admitted(tally: Tally, sentence: NoReverse) -> dict[Row, Claim]:
    weakest: dict[Row, Claim] = {}
    for subject, target, _ in tally.placements:
        claim = claim_of(tally.case, sentence, subject, target)
        if claim and (target not in weakest or is_stronger(sentence, weakest[target], claim)):
            weakest[target] = claim
    return weakest


def wanted_by(case: Case, subject: Row, held: list[Row]) -> list[Row]:
    ranks, most = case.ranks[subject], sum(case.quantity[subject, slot][1] for slot in case.slots)
    own = [ranks[place] for place in held if place in ranks]
    return [t for t, rank in ranks.items() if t not in held and sum(1 for one in own if one <= rank) < most]


def reverse_breaches(tally: Tally, sentence: NoReverse) -> Iterator[Breach]:
    case, weakest = tally.case, weakest_admitted(tally, sentence)
    held: dict[Row, list[Row]] = {subject: [] for subject in case.subjects}
    for placement in tally.placements:
        held[placement.subject].append(placement.target)
    for subject in case.subjects:
        for target in filter(weakest.__contains__, wanted_by(case, subject, held[subject])):
            claim, admitted = claim_of(case, sentence, subject, target), weakest[target]
            if claim and is_stronger(sentence, claim, admitted):
                by = sentence.claim.value.words
                text = (
                    f"{case.named(subject)} ({by}: {shown(claim.value)}) wants {case.named(target)}, "
                    f"which took {case.named(admitted.subject)} ({by}: {shown(admitted.value)})"
                )
                yield Breach(text, 1, (subject, target, admitted.subject))
