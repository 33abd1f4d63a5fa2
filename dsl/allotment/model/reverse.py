"""Lowers `no reverse assignments` to cut-offs.

A row for each pair of subjects does not finish on GLPK. Instead each target has a flag for each strength of claim,
"someone weaker than this is in", each implying the next; a subject that wants the target needs only its own flag.
"""

from __future__ import annotations

from allotment.basics.values import UNLIMITED, UNRANKED, Empty, Row, Value
from allotment.formulas.formula import NoValue
from allotment.model.circuit import NEVER
from allotment.model.linear import Linear, count_of
from allotment.model.lottery import drawn
from allotment.model.sentences import Lowering
from allotment.policy.expressions import SUBJECT, TARGET
from allotment.policy.policy import NoReverse


def lower_reverse(work: Lowering, sentence: NoReverse) -> None:
    case, circuit = work.case, work.circuit
    own = {subject: work.sorter.by_target(subject) for subject in work.sorter.subjects}
    claims = _claims(work, sentence, own)
    for target in drawn(claims, work.sorter.seed):
        weaker_is_in = NEVER
        joining: list[Linear] = []
        for claim in sorted(claims[target], reverse=not sentence.claim.higher_first):
            subjects = claims[target][claim]
            wanting = [subject for subject in subjects if target in case.ranks[subject]]
            if wanting and joining:
                work.about(target, claim[1])
                weaker_is_in, joining = circuit.any_of((weaker_is_in, *joining)), []
            for subject in wanting if weaker_is_in.terms or weaker_is_in.constant else ():
                work.about(subject, target)
                _not_passed_over(work, subject, target, own[subject], weaker_is_in)
            joining += [circuit.any_placed(own[subject][target]) for subject in subjects if target in own[subject]]


def _claims(
    work: Lowering, sentence: NoReverse, own: dict[Row, dict[Row, list[int]]]
) -> dict[Row, dict[tuple[bool, Value], list[Row]]]:
    """For each target, the subjects by claim. A claim sorts as a value, with unranked above all."""
    case = work.case
    takes_part = case.formulas.condition(sentence.where) if sentence.where else None
    strength = case.formulas.value(sentence.claim.value)
    claims: dict[Row, dict[tuple[bool, Value], list[Row]]] = {}
    for subject, possible in own.items():
        for target in {**possible, **case.ranks[subject]}:
            frame = {SUBJECT: subject, TARGET: target}
            try:
                if takes_part is None or takes_part(frame):
                    value = strength(frame)
                    if isinstance(value, Empty) and value is not UNRANKED:
                        raise NoValue(value, sentence.claim.value, frame)
                    claims.setdefault(target, {}).setdefault((value is UNRANKED, value), []).append(subject)
            except NoValue as trouble:
                if target in possible:
                    case.troubles.note(trouble, work.sorter.needer)
    return claims


def _not_passed_over(
    work: Lowering, subject: Row, target: Row, own: dict[Row, list[int]], weaker_is_in: Linear
) -> None:
    case, circuit, ranks = work.case, work.circuit, work.case.ranks[subject]
    most: Value = sum(case.quantity[subject, slot][1] for slot in case.slots)
    if most <= 0:
        return
    is_in = circuit.any_placed(own.get(target, ()))
    as_good = count_of(
        v for t, vs in own.items() if t is not target and ranks.get(t, UNLIMITED) <= ranks[target] for v in vs
    )
    can_be_content = most <= circuit.highest(as_good)
    if work.hard and can_be_content:
        work.program.keep_nonnegative(as_good + most * (is_in - weaker_is_in))
    else:
        content = circuit.reaches(as_good - most) if can_be_content else NEVER
        work.no_more_than(weaker_is_in - is_in - content, 0)
