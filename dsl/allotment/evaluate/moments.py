"""The moments of `at a time`, straight from their definition."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import pairwise, product

from allotment.basics.values import Empty, Row, TimeSpan, Value, sort_key
from allotment.evaluate.findings import Moment
from allotment.formulas.case import Case


def members(value: Value) -> tuple[Value, ...]:
    """The groups that a value puts a placement in: none for empty, and each member of a list once."""
    return tuple(dict.fromkeys(value)) if type(value) is tuple else () if type(value) is Empty else (value,)


def moments_of(case: Case, subjects: Iterable[Row]) -> list[Moment]:
    """In order of time. Those with the same subjects count once."""
    times = {subject: [members(value) for value in case.times[subject]] for subject in subjects}
    spans = {span for values in times.values() for listed in values for span in listed if type(span) is TimeSpan}
    stretches = [TimeSpan(*ends) for ends in pairwise(sorted({t for span in spans for t in (span.start, span.end)}))]
    within = {span: [s for s in stretches if span.start <= s.start < span.end] for span in spans}
    present: dict[tuple[Value, ...], set[Row]] = {}
    for subject, values in times.items():
        for when in product(*([p for value in listed for p in within.get(value, (value,))] for listed in values)):
            present.setdefault(when, set()).add(subject)
    first: dict[frozenset[Row], tuple[Value, ...]] = {}
    for when in sorted(present, key=lambda values: tuple(map(sort_key, values))):
        first.setdefault(frozenset(present[when]), when)
    return [Moment(when, there) for there, when in first.items()]


def widened(case: Case, moment: Moment, subjects: Collection[Row]) -> Moment:
    """To the whole time that these of its subjects share, which is what a reader would call their clash."""
    values = list(moment.values)
    for index, value in enumerate(moment.values):
        if type(value) is TimeSpan and subjects:
            spans = (members(case.times[subject][index]) for subject in subjects)
            own = [next(span for span in some if span.start <= value.start < span.end) for some in spans]
            values[index] = TimeSpan(max(span.start for span in own), min(span.end for span in own))
    return Moment(tuple(values), moment.subjects)
