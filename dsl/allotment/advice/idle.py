"""Rules and wishes that apply to nothing."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from allotment.advice.bars import excludes
from allotment.basics.messages import Message, warning
from allotment.formulas.case import Case
from allotment.formulas.troubles import clause_title
from allotment.model.program import Program
from allotment.policy.expressions import SLOT, SUBJECT, TARGET
from allotment.policy.policy import Allow, Apart, NoReverse, Require, Rule, Sentence, Together, Twice, Wish

# A rule is given the benefit of the doubt when this many placements do not show what it excludes.
_MOST_PLACEMENTS_TRIED = 50_000


def idle_clauses(case: Case, program: Program, explained: Collection[str]) -> Iterator[Message]:
    if not program.allowed:
        return
    all_allowed = len(program.allowed) == len(case.subjects) * len(case.targets) * len(case.slots)
    for clause in case.policy.clauses:
        if not isinstance(clause, Rule | Wish) or clause.name in explained:
            continue
        idle = clause.name in program.idle
        if isinstance(clause, Rule) and isinstance(clause.sentence, Allow):
            idle = all_allowed or _excludes_nothing(case, clause.sentence)
        if idle:
            title = clause_title(clause)
            text = f"{title[0].upper()}{title[1:]} applies to nothing in this data: {_why(case, clause.sentence)}."
            yield warning(text, clause.span.place, "If it should, check its words and the columns that it reads.")


def _why(case: Case, sentence: Sentence) -> str:
    subjects, target = case.policy.assign.subjects, case.policy.assign.targets.singular
    match sentence:
        case Allow():
            return f"its condition is true of {'no' if sentence.forbids else 'every'} possible placement"
        case Require():
            return f"its condition is true of no {subjects.singular} and {target}"
        case Together():
            return f'no two {subjects.name} share a value of "{sentence.by.label}"'
        case Apart():
            return f'no two {subjects.name} that share a value of "{sentence.by.label}" could meet'
        case Twice():
            return "nothing could be given twice"
        case NoReverse():
            return "no claim could be passed over for a weaker one"
    return "it finds no group with anything to count"


def _excludes_nothing(case: Case, sentence: Allow) -> bool:
    reads = sentence.condition.reads
    subjects, targets, slots = (
        rows if role in reads else rows[:1]
        for role, rows in ((SUBJECT, case.subjects), (TARGET, case.targets), (SLOT, case.slots))
    )
    may_hold = case.narrowing.where(sentence.condition, True)
    tried = 0
    for subject in filter(None, subjects):
        few = may_hold(subject)
        if few is not None and not sentence.forbids and len(few) < len(case.targets):
            return False
        for target in targets if few is None else few:
            for slot in slots:
                tried += 1
                frame = {SUBJECT: subject, TARGET: target, SLOT: slot}
                if tried > _MOST_PLACEMENTS_TRIED or excludes(case, sentence, frame) is not False:
                    return False
    return True
