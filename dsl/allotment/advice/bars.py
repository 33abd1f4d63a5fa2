"""Which `allow` and `forbid` rules exclude a placement."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from allotment.basics.values import Row
from allotment.formulas.case import Case
from allotment.formulas.formula import Frame, NoValue
from allotment.policy.expressions import SLOT, SUBJECT, TARGET
from allotment.policy.policy import Allow

_MOST_PAIRS_EXPLAINED = 2_000


def excludes(case: Case, sentence: Allow, frame: Frame) -> bool | None:
    """None where the condition has no value, which is legal when another rule excludes the placement."""
    try:
        return bool(case.formulas.condition(sentence.condition)(frame) == sentence.forbids)
    except NoValue:
        return None


def barring_rules(case: Case, pairs: Iterable[tuple[Row, Row]]) -> list[str]:
    """The names of rules that exclude some of the pairs: just one, if it excludes all of them that were tried."""
    frames = ({SUBJECT: subject, TARGET: target, SLOT: slot} for subject, target in pairs for slot in case.slots)
    tried = list(islice(frames, _MOST_PAIRS_EXPLAINED))
    counts = {
        rule.name: sum(bool(excludes(case, rule.sentence, frame)) for frame in tried)
        for rule in case.policy.rules
        if isinstance(rule.sentence, Allow)
    }
    barring = [name for name, count in counts.items() if count]
    return [name for name in barring if counts[name] == len(tried)][:1] or barring
