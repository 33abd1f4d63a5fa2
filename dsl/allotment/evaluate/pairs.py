"""The sentences about single placements and pairs: `assign`, `allow`, `forbid` and `require`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from allotment.basics.phrases import counted
from allotment.basics.values import UNLIMITED, Number, Row, shown
from allotment.data.tables import Placement
from allotment.evaluate.findings import Breach
from allotment.evaluate.reasons import reason
from allotment.evaluate.tally import Tally
from allotment.formulas.case import Case, frame_of
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SLOT
from allotment.policy.policy import Allow, Require, Rule


def described(case: Case, placement: Placement, verb: str = "is") -> str:
    slot = f" in {case.named(placement.slot)}" if placement.slot else ""
    return f"{case.named(placement.subject)} {verb} in {case.named(placement.target)}{slot}"


def rows_of(*placements: Placement) -> tuple[Row, ...]:
    return tuple(dict.fromkeys(row for placement in placements for row in placement if row is not None))


def limits_in_words(least: Number, most: Number) -> str:
    if least == most:
        return f"exactly {shown(least)}"
    if most == UNLIMITED:
        return f"at least {shown(least)}"
    return f"at most {shown(most)}" if least <= 0 else f"between {shown(least)} and {shown(most)}"


def barring_rules(case: Case, placement: Placement) -> list[Rule]:
    """The `allow` and `forbid` rules that exclude the placement. One that has no value there excludes nothing."""
    frame, barring = frame_of(placement), []
    for rule in case.policy.rules:
        if isinstance(rule.sentence, Allow):
            try:
                if case.formulas.condition(rule.sentence.condition)(frame) == rule.sentence.forbids:
                    barring.append(rule)
            except NoValue:
                continue
    return barring


def is_barred(case: Case, subject: Row, target: Row, slot: Row | None = None) -> bool:
    """In that slot, or without one, in every slot."""
    if case.only is not None and target not in case.only[subject]:
        return True
    placements = (Placement(subject, target, one) for one in (case.slots if slot is None else [slot]))
    return all(placement in case.barred or barring_rules(case, placement) for placement in placements)


def assign_breaches(tally: Tally) -> Iterator[Breach]:
    case, targets = tally.case, tally.case.policy.assign.targets
    held = Counter((placement.subject, placement.slot) for placement in tally.placements)
    for (subject, slot), (least, most) in case.quantity.items():
        count = held[subject, slot]
        if not least <= count <= most:
            when = f" in {case.named(slot)}" if slot else ""
            text = f"{case.named(subject)} has {counted(count, targets.singular, targets.name)}{when}"
            rows = (subject, slot) if slot else (subject,)
            yield Breach(f"{text}, but must have {limits_in_words(least, most)}", 1, rows)


def allow_breach(case: Case, sentence: Allow, placement: Placement) -> Breach | None:
    frame = frame_of(placement)
    if case.formulas.condition(sentence.condition)(frame) != sentence.forbids:
        return None
    why = reason(case.formulas, sentence.condition, frame)
    return Breach(described(case, placement) + (f", but {why}" if why else ""), 1, rows_of(placement))


def required(case: Case, sentence: Require) -> Iterator[Placement]:
    """With no slot where any will do."""
    condition = sentence.condition
    holds = case.formulas.condition(condition)
    slots = case.slots if SLOT in condition.reads else [None]
    for subject, targets in case.pairs(case.narrowing.where(condition, True), condition.span):
        for wanted in (Placement(subject, target, slot) for target in targets for slot in slots):
            try:
                if holds(frame_of(wanted)):
                    yield wanted
            except NoValue:
                if not is_barred(case, *wanted):
                    raise


def require_breaches(tally: Tally, sentence: Require) -> Iterator[Breach]:
    case = tally.case
    made = {*tally.placements, *(placement._replace(slot=None) for placement in tally.placements)}
    for wanted in required(case, sentence):
        if wanted not in made:
            why = reason(case.formulas, sentence.condition, frame_of(wanted))
            yield Breach(described(case, wanted, "is not") + (f", though {why}" if why else ""), 1, rows_of(wanted))
