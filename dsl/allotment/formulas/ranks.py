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

# A subject's value for each target, and the places in its list whose choice no target stands for.
_Values = tuple[Row, dict[Row, Value], set[int]]


def fill_ranks(case: Case, ranking: RankByList | RankByValue) -> None:
    """Equal values share a rank, and ranks have no gaps. A pair with no value is unranked, and noted."""
    higher_first = isinstance(ranking, RankByValue) and ranking.order.higher_first
    found = _positions(case, ranking) if isinstance(ranking, RankByList) else _values(case, ranking)
    counts = case.formulas.condition(ranking.where) if ranking.where else None
    for subject, values, unmet in found:
        if counts is not None:
            values = {t: v for t, v in values.items() if _counts(case, counts, {SUBJECT: subject, TARGET: t})}
        best_first = sorted({v for v in values.values() if type(v) is not NoValue} | unmet, reverse=higher_first)
        rank = {value: number for number, value in enumerate(best_first, 1)}
        case.ranks[subject] = {target: rank[value] for target, value in values.items() if type(value) is not NoValue}
        case.unrankable.update({(subject, t): v for t, v in values.items() if type(v) is NoValue})


def _positions(case: Case, ranking: RankByList) -> Iterator[_Values]:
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
        chosen = chosen if type(chosen) is tuple else () if type(chosen) is Empty else (chosen,)
        places = [standing_for.get(choice, ()) for choice in dict.fromkeys(chosen)]
        unmet = {n for n, targets in enumerate(places) if not targets}
        yield subject, {target: n for n, targets in enumerate(places) for target in targets}, unmet


def _values(case: Case, ranking: RankByValue) -> Iterator[_Values]:
    """Where there is no value, the trouble stands in for it, since `where` may yet leave the pair out."""
    value, shortlist = case.formulas.value(ranking.order.value), case.narrowing.where_present(ranking.order.value)
    for subject, targets in case.pairs(shortlist, ranking.span):
        values = {}
        for target in targets:
            try:
                found = value({SUBJECT: subject, TARGET: target})
            except NoValue as trouble:
                found = trouble
            if type(found) is not Empty:
                values[target] = found
        yield subject, values, set()


def _counts(case: Case, where: Formula, frame: Frame) -> Value:
    try:
        return where(frame)
    except NoValue as trouble:
        case.unrankable[frame[SUBJECT], frame[TARGET]] = trouble
        return False
