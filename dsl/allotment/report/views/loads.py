"""Each target's load against its limits, by slot."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import TypeAlias, get_args

from allotment.basics.values import UNLIMITED, Number, Row
from allotment.evaluate.findings import Evaluation, SentenceFinding
from allotment.formulas.case import Case
from allotment.policy.expressions import SLOT, TARGET, Current
from allotment.policy.policy import Holds, Takes
from allotment.report.charts.bars import Bar, Bars, Tone
from allotment.report.views.standing import BREACHED, Standing, State, standings
from allotment.report.wording import exact_figure

MOST_BARS = 150
_ROWS_OF_MANY = 25
_Words: TypeAlias = dict[State, tuple[str, Tone]]
_STATES: _Words = {
    "too high": ("too high", "wrong"),
    "too low": ("too low", "wrong"),
    "at the upper limit": ("full", "strong"),
    "exact": ("as required", "strong"),
    "at the lower limit": ("at its least", "plain"),
    "within": ("", "plain"),
    "none": ("empty", "faint"),
}
_Cells: TypeAlias = dict[tuple[Row, Row | None], Standing]


@dataclass(frozen=True)
class LoadView:
    """With too many `targets` to draw, `overview` counts them all, and `bars` has those that matter most.

    A chart of plain counts has the `rules` that limit them. Any other is of one rule, and says what is `counted`.
    """

    bars: Bars
    targets: int
    overview: Bars | None
    rules: tuple[str, ...] = ()
    counted: str | None = None


def load_views(case: Case, found: Evaluation) -> list[LoadView]:
    """One chart of the plain counts under all the rules that limit them, and one for each other limit on a target."""
    assign = case.policy.assign
    taken = Counter((part, slot) for _, target, slot in found.placements for part in case.occupies[target])
    counts: _Cells = {(target, slot): Standing(taken[target, slot]) for target in case.targets for slot in case.slots}
    limiting, others = [], []
    for finding in found.rules:
        sentence = finding.clause.sentence if finding.clause else None
        if not isinstance(sentence, Takes | Holds) or not (cells := _cells(sentence, finding)):
            continue
        if isinstance(sentence, Takes) and sentence.counted is None and cells.keys() <= counts.keys():
            limiting.append(finding.name)
            counts.update({key: counts[key].also(standing) for key, standing in cells.items()})
        else:
            others.append(replace(_view(case, finding.name, None, cells), counted=_counted(case, sentence)))
    if assign.during and not limiting:
        return others
    title = f"Load of each {assign.targets.singular}"
    return [replace(_view(case, title, assign.subjects.name, counts), rules=tuple(limiting)), *others]


def _counted(case: Case, sentence: Takes | Holds) -> str:
    if isinstance(sentence, Holds):
        return next(side.words for side in sentence.condition.operands if side.counts)
    where = f" where {sentence.counted.words}" if sentence.counted else ""
    return f"count({case.policy.assign.subjects.name}{where})"


def _cells(sentence: Takes | Holds, finding: SentenceFinding) -> _Cells:
    """Empty unless the sentence is about each target, or each target in each slot."""
    roles = [group.member.position if isinstance(group.member, Current) else None for group in sentence.grouping.groups]
    if sentence.grouping.at_a_time or roles not in ([TARGET], [TARGET, SLOT], [SLOT, TARGET]):
        return {}
    target, slot = roles.index(TARGET), roles.index(SLOT) if SLOT in roles else None
    return {(load.group[target], None if slot is None else load.group[slot]): one for load, one in standings(finding)}


def _view(case: Case, title: str, unit: str | None, cells: _Cells) -> LoadView:
    """`unit` is None unless the values are plain counts, which alone can make a target full."""
    words: _Words = _STATES if unit else {**_STATES, "at the upper limit": ("at its most", "strong")}
    singular = case.policy.assign.targets.singular
    targets, slots = (list(dict.fromkeys(keys)) for keys in zip(*cells, strict=True))
    named = case.policy.assign.slots
    headings = [singular, *(f"{named.singular} {slot.key}" if named and slot else unit or "value" for slot in slots)]
    drawn, overview = targets, None
    if len(cells) > MOST_BARS and len(targets) > _ROWS_OF_MANY:
        urgency: dict[Row, tuple[bool, Number]] = {}
        for (target, _), standing in cells.items():
            own = (standing.state in BREACHED, standing.value)
            urgency[target] = max(urgency.get(target, own), own)
        drawn = sorted(targets, key=urgency.__getitem__, reverse=True)[:_ROWS_OF_MANY]
        overview = _overview(f"{title}, in sum", headings, cells, slots, words)
    rows = [(target.key, [_bar(cells.get((target, slot)), words) for slot in slots]) for target in drawn]
    return LoadView(Bars(title, headings, rows), len(targets), overview)


def _overview(title: str, headings: list[str], cells: _Cells, slots: list[Row | None], words: _Words) -> Bars:
    counts = Counter((standing.state, slot) for (_, slot), standing in cells.items())
    rows = []
    for state in get_args(State):
        word, tone = words[state]
        if any(series := [counts[state, slot] for slot in slots]):
            rows.append((word or "not at a limit", [Bar(count, f"{count:,}", tone) for count in series]))
    return Bars(title, [headings[0], *(headings[1:] if any(slots) else ["how many"])], rows)


def _bar(standing: Standing | None, words: _Words) -> Bar | None:
    if standing is None:
        return None
    word, tone = words[standing.state]
    value, least, most = (None if end is None or abs(end) == UNLIMITED else end for end in standing[:3])
    text = exact_figure(standing.value)
    if standing.least is None and most is not None and not standing.strict:
        text += f" of {exact_figure(most)}"
    elif standing.limits:
        text += f" ({standing.limits})"
    return Bar(value or 0, f"{text}, {word}" if word else text, tone, least, most)
