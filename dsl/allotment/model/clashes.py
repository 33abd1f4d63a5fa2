"""The sets of subjects that are there at one moment, found by splitting them on one time after another."""

from __future__ import annotations

from allotment.basics.values import Empty, Row, TimeSpan, Value, shown
from allotment.formulas.case import Case

Crowd = tuple[tuple[Value, ...], frozenset[Row]]


def as_list(value: Value) -> list[Value]:
    if type(value) is tuple:
        return list(dict.fromkeys(value))
    return [] if type(value) is Empty else [value]


def crowds(case: Case, subjects: list[Row]) -> list[Crowd]:
    """Each set once, with one of its moments."""
    split: list[tuple[tuple[Value, ...], list[Row]]] = [((), subjects)]
    for index in range(len(case.policy.assign.during)):
        split = [((*when, value), some) for when, there in split for value, some in _split(case, there, index)]
    return [(when, there) for there, when in {frozenset(there): when for when, there in reversed(split)}.items()][::-1]


def _split(case: Case, subjects: list[Row], index: int) -> list[tuple[Value, list[Row]]]:
    sharing: dict[Value, list[Row]] = {}
    for subject in subjects:
        for value in as_list(case.times[subject][index]):
            sharing.setdefault(value, []).append(subject)
    if not any(isinstance(value, TimeSpan) for value in sharing):
        return sorted(sharing.items(), key=lambda item: shown(item[0]))
    # Who is there changes only when a span starts or ends.
    changes = sorted({minute for span in sharing for minute in (span.start, span.end)})
    there = (
        [s for span, some in sharing.items() if span.start <= minute < span.end for s in some] for minute in changes
    )
    return [(TimeSpan(start, end), some) for start, end, some in zip(changes, changes[1:], there, strict=False) if some]


def largest_only(found: list[Crowd]) -> list[Crowd]:
    """Without the sets that lie within another."""
    holding: dict[Row, list[frozenset[Row]]] = {}
    for _, there in found:
        for subject in there:
            holding.setdefault(subject, []).append(there)
    return [(when, there) for when, there in found if not any(there < other for other in holding[next(iter(there))])]
