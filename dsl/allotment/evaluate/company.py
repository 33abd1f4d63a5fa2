"""`keep together` and `keep apart`."""

from __future__ import annotations

from collections.abc import Iterator

from allotment.basics.phrases import listed
from allotment.basics.values import Row, Value, shown
from allotment.data.tables import Placement
from allotment.evaluate.findings import Breach
from allotment.evaluate.moments import members, moments_of
from allotment.evaluate.tally import Tally
from allotment.formulas.case import Case
from allotment.policy.expressions import SUBJECT, Group
from allotment.policy.policy import Apart, Together


def sets_by(case: Case, by: Group) -> dict[Value, list[Row]]:
    """The subjects that share each non-empty value."""
    sets: dict[Value, list[Row]] = {}
    value = case.formulas.value(by.member)
    for subject in case.subjects:
        for shared in members(value({SUBJECT: subject})):
            sets.setdefault(shared, []).append(subject)
    return sets


def _by_subject(tally: Tally) -> dict[Row, list[Placement]]:
    held: dict[Row, list[Placement]] = {subject: [] for subject in tally.case.subjects}
    for placement in tally.placements:
        held[placement.subject].append(placement)
    return held


def together_breaches(tally: Tally, sentence: Together) -> Iterator[Breach]:
    held = _by_subject(tally)
    for shared, subjects in sets_by(tally.case, sentence.by).items():
        if len({frozenset(placement[1:] for placement in held[subject]) for subject in subjects}) > 1:
            places = [f"{s.key} has {listed(p.target.key for p in held[s]) or 'no place'}" for s in subjects]
            text = f'{sentence.by.label} "{shown(shared)}" is split: {"; ".join(places)}'
            yield Breach(text, 1, tuple(subjects))


def apart_breaches(tally: Tally, sentence: Apart) -> Iterator[Breach]:
    """Subjects meet in the smallest parts of united targets, and clash in the largest sets that are there at once."""
    case, held = tally.case, _by_subject(tally)
    for shared, subjects in sets_by(case, sentence.by).items():
        crowds = (
            [m.subjects for m in moments_of(case, subjects)] if case.policy.assign.during else [frozenset(subjects)]
        )
        for crowd in (crowd for crowd in crowds if not any(crowd < other for other in crowds)):
            meeting: dict[tuple[Row, Row | None], dict[Row, None]] = {}
            for placement in (p for subject in subjects if subject in crowd for p in held[subject]):
                for part in case.occupies[placement.target]:
                    if not case.parts.get(part):
                        meeting.setdefault((part, placement.slot), {})[placement.subject] = None
            for (target, slot), met in meeting.items():
                if len(met) > 1:
                    where = case.named(target) + (f" in {case.named(slot)}" if slot else "")
                    who = listed(map(case.named, met))
                    text = f'{who} share {sentence.by.label} "{shown(shared)}", and meet in {where}'
                    yield Breach(text, len(met) - 1, (*met, target))
