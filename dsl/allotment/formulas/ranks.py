"""Works out the rank that each subject gave each target."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from allotment.basics.values import Empty, Row, Value
from allotment.formulas.formula import Formula, Frame, NoValue
from allotment.policy.expressions import SUBJECT, TARGET
from allotment.policy.policy import RankByList, RankByValue

if TYPE_CHECKING:
    from allotment.formulas.case import Case


def fill_ranks(case: Case, ranking: RankByList | RankByValue) -> None:
    """Equal values share a rank, and ranks have no gaps. A pair with no value is unranked, and noted."""
    higher_first = isinstance(ranking, RankByValue) and ranking.order.higher_first
    found = _positions(case, ranking) if isinstance(ranking, RankByList) else _values(case, ranking)
    counts = case.formulas.condition(ranking.where) if ranking.where else None
    for subject, values in found:
        if counts is not None:
            values = {t: v for t, v in values.items() if _tried(case, counts, {SUBJECT: subject, TARGET: t})}
        best_first = sorted(set(values.values()), reverse=higher_first)
        rank = {value: number for number, value in enumerate(best_first, 1)}
        case.ranks[subject] = {target: rank[value] for target, value in values.items()}


def _positions(case: Case, ranking: RankByList) -> Iterator[tuple[Row, dict[Row, Value]]]:
    listed_as = case.formulas.value(ranking.listed_as)
    standing_for: dict[Value, list[Row]] = {}
    for target in case.targets:
        standing_for.setdefault(listed_as({TARGET: target}), []).append(target)
    choices = case.formulas.value(ranking.choices)
    for subject in case.subjects:
        try:
            chosen = choices({SUBJECT: subject})
        except NoValue as trouble:
            case.troubles.note(trouble, '"rank"')
            chosen = ()
        chosen = chosen if type(chosen) is tuple else (chosen,)
        yield subject, {t: n for n, choice in enumerate(dict.fromkeys(chosen)) for t in standing_for.get(choice, ())}


def _values(case: Case, ranking: RankByValue) -> Iterator[tuple[Row, dict[Row, Value]]]:
    value, shortlist = case.formulas.value(ranking.order.value), case.narrowing.where_present(ranking.order.value)
    for subject, targets in case.pairs(shortlist, ranking.span):
        values = ((target, _tried(case, value, {SUBJECT: subject, TARGET: target})) for target in targets)
        yield subject, {target: v for target, v in values if v is not None and type(v) is not Empty}


def _tried(case: Case, formula: Formula, frame: Frame) -> Value:
    try:
        return formula(frame)
    except NoValue as trouble:
        case.unrankable[frame[SUBJECT], frame[TARGET]] = trouble
        return None
