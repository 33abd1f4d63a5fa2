"""Who picks when, and with whom."""

from __future__ import annotations

from dataclasses import replace

from allotment.basics.messages import Mistakes
from allotment.basics.values import Row, Value
from allotment.evaluate.company import sets_by
from allotment.explain.manual.refusals import Team
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.formulas.troubles import Troubles
from allotment.model.lottery import drawn
from allotment.policy.expressions import SUBJECT
from allotment.policy.policy import Order, Together
from allotment.policy.turns import OPTION


def teams_in_turn(case: Case, orders: list[Order], seed: int) -> list[Team]:
    """Most are of one subject. A team has the turn of its earliest member, and teams that share a member are one."""
    queue = _queue(case, orders, seed)
    joined = {subject: [subject] for subject in queue}
    for rule in case.policy.rules:
        for first, *others in sets_by(case, rule.sentence.by).values() if isinstance(rule.sentence, Together) else ():
            for other in others:
                smaller, larger = sorted((joined[first], joined[other]), key=len)
                if smaller is not larger:
                    larger += smaller
                    joined.update(dict.fromkeys(smaller, larger))
    teams: dict[Row, list[Row]] = {}
    for subject in queue:
        teams.setdefault(joined[subject][0], []).append(subject)
    return list(map(tuple, teams.values()))


def _queue(case: Case, orders: list[Order], seed: int) -> list[Row]:
    """Raises Mistakes for subjects that have no value to be ordered by."""
    troubles = Troubles(case.data, case.formulas)
    columns = [_column(case, order, troubles) for order in orders]
    try:
        troubles.raise_any()
    except Mistakes as found:
        # The order is one line, so its number says nothing.
        plain = (replace(one, text=one.text.replace(f"{OPTION} (line 1)", OPTION)) for one in found.messages)
        raise Mistakes(*plain) from None
    queue = drawn(case.subjects, seed)
    for order, column in reversed(list(zip(orders, columns, strict=True))):
        queue.sort(key=column.__getitem__, reverse=order.higher_first)
    return queue


def _column(case: Case, order: Order, troubles: Troubles) -> dict[Row, Value]:
    formula, column = case.formulas.limit(order.value), {}
    places = {option: place for place, option in enumerate(order.value.type.options or ())}
    for subject in case.subjects:
        try:
            value = formula({SUBJECT: subject})
        except NoValue as trouble:
            troubles.note(trouble, OPTION)
        else:
            column[subject] = (places.get(value, len(places)), value.casefold()) if isinstance(value, str) else value
    return column
