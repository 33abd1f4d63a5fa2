"""The placements that `allow` and `forbid` rules leave. Only these get a variable."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import repeat

from allotment.basics.limits import MOST_PLACEMENTS
from allotment.basics.messages import mistake
from allotment.basics.values import Row
from allotment.data.tables import Placement
from allotment.formulas import splitting
from allotment.formulas.alike import sieve
from allotment.formulas.case import Case
from allotment.formulas.formula import Frame, NoValue
from allotment.formulas.troubles import clause_title
from allotment.model.lottery import drawn
from allotment.policy.expressions import SLOT, SUBJECT, TARGET
from allotment.policy.policy import Allow, Rule

# Placement(…) itself runs Python code, and there may be millions.
_placement = partial(tuple.__new__, Placement)
_Doubts = dict[Row, tuple[Rule, NoValue]]


class _Filter:
    def __init__(self, case: Case, rule: Rule, sentence: Allow) -> None:
        self.rule, self.forbids = rule, sentence.forbids
        self.reads_slot = SLOT in sentence.condition.reads
        self.holds = case.formulas.condition(sentence.condition)
        self.passing = sieve(case.formulas, sentence.condition, not self.forbids)
        self.shortlist = case.narrowing.where(sentence.condition, True)

    def sift(self, frame: Frame, targets: list[Row], doubts: _Doubts) -> list[Row]:
        """A target at which the rule has no value stays, with a doubt: another rule may yet exclude it."""
        suspects = self.shortlist(frame[SUBJECT]) if self.forbids else None
        if suspects is not None and not suspects:
            return targets
        if not self.reads_slot and suspects is None:
            with suppress(NoValue):
                return self.passing(frame[SUBJECT], targets)
        holds, forbids, kept = self.holds, self.forbids, []
        for target in targets:
            if suspects is None or target in suspects:
                frame[TARGET] = target
                try:
                    if holds(frame) == forbids:
                        continue
                except NoValue as trouble:
                    doubts.setdefault(target, (self.rule, trouble))
            kept.append(target)
        return kept


def candidates(case: Case, seed: int) -> list[Placement]:
    """In the order of the lottery, subject by subject."""
    filters = [_Filter(case, rule, rule.sentence) for rule in case.policy.rules if isinstance(rule.sentence, Allow)]
    all_targets = drawn(case.targets, seed)
    place = {target: index for index, target in enumerate(all_targets)}

    def shortest(subject: Row) -> Collection[Row] | None:
        lists = (one.shortlist(subject) for one in filters if not one.forbids)
        fewest = min((few for few in lists if few is not None), key=len, default=None)
        return fewest if case.only is None else [t for t in case.only[subject] if fewest is None or t in fewest]

    # Lists of targets are cheap, and often shared, so all is counted before the first placement is made.
    by_slot, span = [one for one in filters if one.reads_slot], case.policy.assign.span
    left: dict[Row, tuple[list[Row], _Doubts]] = {}
    pairs = 0
    for subject, few in case.pairs(shortest, span):
        targets = all_targets if few is case.targets else sorted(few, key=place.__getitem__)
        doubts: _Doubts = {}
        for one in filters:
            if not one.reads_slot:
                targets = one.sift({SUBJECT: subject}, targets, doubts)
        left[subject] = targets, doubts
        pairs += len(targets)
        if by_slot:
            case.check_tries(pairs, len(case.slots), span)
        else:
            _check_count(case, pairs * len(case.slots) - len(case.barred))
    found: dict[Row, list[list[Row]]] = {}
    count = 0
    for subject in case.subjects:
        found[subject] = list(_in_each_slot(case, by_slot, subject, *left.pop(subject)))
        count += sum(map(len, found[subject]))
        _check_count(case, count)
    placements: list[Placement] = []
    for subject in drawn(case.subjects, seed):
        for slot, targets in zip(case.slots, found[subject], strict=True):
            placements += map(_placement, zip(repeat(subject), targets, repeat(slot)))
    _note_unsplittable(case, placements)
    return placements


def _check_count(case: Case, count: int) -> None:
    if count > MOST_PLACEMENTS:
        text = f"The rules leave more than {MOST_PLACEMENTS:,} possible placements, which is the limit."
        raise mistake(text, case.policy.assign.span.place, 'Narrow them with a rule such as "allow only when ranked".')


def _note_unsplittable(case: Case, placements: list[Placement]) -> None:
    """Now, and not after a long solve."""
    unite = case.policy.unite
    if unite is None or unite.heads is None or unite.share is None:
        return
    split = [placement for placement in placements if case.parts[placement[1]]]
    if unite.heads.reads <= {SUBJECT} and unite.share.reads <= {TARGET}:
        # Then one placement of each subject is enough, and one with some heads in each target.
        by_subject = {placement[0]: placement for placement in split}
        some = {subject for subject, placement in by_subject.items() if _has_heads(case, placement)}
        split = list({placement[1]: placement for placement in split if placement[0] in some}.values())
    for placement in split:
        _has_heads(case, placement)


def _has_heads(case: Case, placement: Placement) -> bool:
    try:
        found = splitting.heads_and_sizes(case, placement)
    except NoValue as trouble:
        case.troubles.note(trouble, splitting.NEEDER)
        return False
    return bool(found and found[0])


def _in_each_slot(
    case: Case, filters: list[_Filter], subject: Row, targets: list[Row], doubts: _Doubts
) -> Iterator[list[Row]]:
    frame: Frame = {SUBJECT: subject}
    for slot in case.slots:
        frame[SLOT] = slot
        in_slot, doubts_in_slot = targets, dict(doubts)
        for one in filters:
            in_slot = one.sift(frame, in_slot, doubts_in_slot)
        if case.barred:
            in_slot = [target for target in in_slot if (subject, target, slot) not in case.barred]
        for target in in_slot if doubts_in_slot or case.unrankable else ():
            if target in doubts_in_slot:
                rule, trouble = doubts_in_slot[target]
                case.troubles.note(trouble, clause_title(rule))
            if (subject, target) in case.unrankable:
                case.troubles.note(case.unrankable[subject, target], '"rank"')
        yield in_slot
