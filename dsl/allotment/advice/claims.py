"""Claims under `no reverse assignments` that another rule keeps from being met."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from allotment.advice.bars import barring_rules
from allotment.basics.messages import Message, warning
from allotment.basics.phrases import quoted
from allotment.basics.values import UNLIMITED, Empty, Row
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.model.program import Program
from allotment.policy.expressions import SUBJECT, TARGET
from allotment.policy.policy import NoReverse, Require, Rule, Wish


def barred_claims(case: Case, program: Program) -> Iterator[Message]:
    for clause in case.policy.clauses:
        if not isinstance(clause, Rule | Wish) or not isinstance(clause.sentence, NoReverse):
            continue
        claims = [barred for barred in _barred(case, program) if _claims(case, clause.sentence, *barred[:2])]
        if claims:
            subject, target, requiring = claims[0]
            rules = quoted([requiring] if requiring else barring_rules(case, [(subject, target)]))
            text = (
                f'Under "{clause.name}" the {case.named(subject)} keeps a claim to the {case.named(target)}, '
                f"but {rules} bars it from there. That can shut weaker claims out too."
            )
            more = f" There are {len(claims):,} such claims." if len(claims) > 1 else ""
            mend = 'End the sentence with a "where" that is false of such pairs, so that they take no part.'
            yield warning(text + more, clause.span.place, mend, len(claims))


def _barred(case: Case, program: Program) -> Iterator[tuple[Row, Row, str | None]]:
    """Ranked targets that a subject cannot get, each with the rule that requires it elsewhere, if that is why."""
    allowed = {
        subject: set(map(itemgetter(TARGET), own)) for subject, own in groupby(program.allowed, itemgetter(SUBJECT))
    }
    required = _required(case, program)
    for subject, ranks in case.ranks.items():
        own, fixed = allowed.get(subject, set()), required.get(subject, {})
        if not fixed and own.issuperset(ranks):
            continue
        most = sum(case.quantity[subject, slot][1] for slot in case.slots)
        for target, rank in ranks.items():
            content = sum(ranks.get(held, UNLIMITED) <= rank for held in fixed) >= most
            if target in fixed or content:
                continue
            if target not in own:
                yield subject, target, None
            elif len(fixed) >= most:
                yield subject, target, next(iter(fixed.values()))


def _required(case: Case, program: Program) -> dict[Row, dict[Row, str]]:
    rules = {rule.name for rule in case.policy.rules if isinstance(rule.sentence, Require)}
    required: dict[Row, dict[Row, str]] = {}
    for constraint in program.constraints if rules else ():
        if constraint.origin.clause in rules:
            subject, target = constraint.origin.about[:2]
            required.setdefault(subject, {})[target] = constraint.origin.clause
    return required


def _claims(case: Case, sentence: NoReverse, subject: Row, target: Row) -> bool:
    frame = {SUBJECT: subject, TARGET: target}
    try:
        takes_part = sentence.where is None or case.formulas.condition(sentence.where)(frame)
        return takes_part and not isinstance(case.formulas.value(sentence.claim.value)(frame), Empty)
    except NoValue:
        return False
