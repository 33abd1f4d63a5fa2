"""Lowers `assign`, `require`, `together`, `apart`, and `allow` or `forbid` as a wish."""

from __future__ import annotations

from functools import lru_cache

from allotment.basics.values import UNLIMITED, Row, Value
from allotment.formulas.formula import NoValue
from allotment.model.clashes import crowds, largest_only
from allotment.model.groups import POOL
from allotment.model.linear import Linear, count_of, total
from allotment.model.sentences import Lowering
from allotment.policy.expressions import SLOT, SUBJECT, TARGET, Group
from allotment.policy.policy import Allow, Apart, Require, Together


def lower_assign(work: Lowering) -> None:
    case, placements = work.case, work.circuit.placements
    for subject, variables in work.sorter.by_subject.items():
        for slot in case.slots:
            own = count_of(variables if slot is None else [v for v in variables if placements[v].slot is slot])
            least, most = case.quantity[subject, slot]
            work.about(*filter(None, (subject, slot)))
            work.program.keep_between(own, least, most)
            if least >= 1:
                work.circuit.limits.note_cover(own.terms)


def lower_allow(work: Lowering, sentence: Allow) -> None:
    """As a rule it has done its work already, in choosing the candidates."""
    if work.hard:
        work.applies = True
        return
    holds, everything = work.case.formulas.condition(sentence.condition), work.sorter.everything
    against = [v for v, answer in work.sorter.each(holds, {}, everything[POOL]) if answer == sentence.forbids]
    work.applies = bool(against)
    work.misses.append(count_of(against))


def lower_require(work: Lowering, sentence: Require) -> None:
    case, condition, placements = work.case, sentence.condition, work.circuit.placements
    holds = case.formulas.condition(condition)
    slots = case.slots if SLOT in condition.reads else [None]
    by_target = lru_cache(maxsize=1)(work.sorter.by_target)

    def own(subject: Row, target: Row, slot: Row | None) -> list[int]:
        return [v for v in by_target(subject).get(target, ()) if slot is None or placements[v].slot is slot]

    wanted: list[tuple[tuple[Row, ...], list[int]]] = []
    for subject, targets in case.pairs(case.narrowing.where(condition, True), condition.span):
        for target in targets:
            for slot in slots:
                try:
                    if holds({SUBJECT: subject, TARGET: target, SLOT: slot}):
                        wanted.append((tuple(filter(None, (subject, target, slot))), own(subject, target, slot)))
                except NoValue as trouble:
                    if own(subject, target, slot):
                        case.troubles.note(trouble, work.sorter.needer)
    for about, variables in sorted(wanted, key=lambda pair: pair[1]):
        work.about(*about)
        if work.hard:
            work.program.keep_between(count_of(variables), 1, UNLIMITED)
        else:
            work.misses.append(1 - work.circuit.any_placed(variables))


def _sharing(work: Lowering, by: Group) -> list[tuple[Value, list[Row]]]:
    sets: dict[Value, list[Row]] = {}
    value = work.case.formulas.value(by.member)
    for subject in work.sorter.subjects:
        with work.noting():
            for shared in work.sorter.members(value({SUBJECT: subject})):
                sets.setdefault(shared, []).append(subject)
    return [(shared, subjects) for shared, subjects in sets.items() if len(subjects) > 1]


def lower_together(work: Lowering, sentence: Together) -> None:
    placements = work.circuit.placements
    for shared, subjects in _sharing(work, sentence.by):
        first, *others = ({placements[v][1:]: v for v in work.sorter.by_subject[subject]} for subject in subjects)
        gaps: list[Linear] = []
        for subject, other in zip(subjects[1:], others, strict=True):
            work.about(shared, subjects[0], subject)
            for place in {**first, **other}:
                gap = Linear({own[place]: sign for own, sign in ((first, 1), (other, -1)) if place in own})
                gaps += (gap, -gap)
                if work.hard:
                    work.program.keep_between(gap, 0, 0)
        if not work.hard:
            work.misses.append(work.circuit.largest((0, *gaps)))


def lower_apart(work: Lowering, sentence: Apart) -> None:
    case, placements = work.case, work.circuit.placements
    for shared, subjects in _sharing(work, sentence.by):
        clashing = largest_only(crowds(case, subjects))
        for when, there in clashing:
            meeting: dict[tuple[Row, Row | None], dict[Row, list[int]]] = {}
            for variable in (v for subject in subjects if subject in there for v in work.sorter.by_subject[subject]):
                subject, target, slot = placements[variable]
                for part in (part for part in work.sorter.occupies[target] if not case.parts.get(part)):
                    meeting.setdefault((part, slot), {}).setdefault(subject, []).append(variable)
            for place, by_subject in meeting.items():
                if len(by_subject) > 1:
                    work.about(shared, *filter(None, place), *when)
                    work.no_more_than(total(map(work.circuit.any_placed, by_subject.values())), 1)
