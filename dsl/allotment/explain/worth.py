"""What one placement adds to the score by itself, for policies in which nobody ranks anything."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from operator import add

from allotment.basics.values import Number, Row
from allotment.formulas.alike import by_target
from allotment.formulas.case import Case
from allotment.formulas.formula import Formula, NoValue
from allotment.policy.expressions import SLOT, SUBJECT, TARGET, Expression, Operation, OverPlacements
from allotment.policy.policy import Allow, Require

# Floats are enough, since scores closer than the tolerance are equal anyway.
Column = Callable[[Row, Row | None, list[Row]], list[float]]
_NO_VALUE = float("nan")


class Worth:
    """From the totals and counts that goals add up, and from the wishes about single placements."""

    def __init__(self, case: Case) -> None:
        self._case = case
        terms: dict[int, list[Column]] = {}
        for goal in case.policy.goals:
            weight = case.weights[goal.name] * (1 if goal.direction == "maximize" else -1)
            for factor, total in self._totals(goal.value, weight) if goal.value else ():
                value = total.operands[0] if total.operands else None
                terms.setdefault(goal.priority, []).append(self._term(factor, value, total.where))
        for wish in case.policy.wishes:
            if isinstance(sentence := wish.sentence, Allow | Require) and (weight := case.weights[wish.name]):
                factor = -weight if isinstance(sentence, Allow) and sentence.forbids else weight
                terms.setdefault(wish.priority, []).append(self._term(factor, None, sentence.condition))
        self._priorities = [terms[priority] for priority in sorted(terms)]

    def of(self, subject: Row, slot: Row | None, targets: list[Row]) -> list[list[float]]:
        """For each priority, the worth of each target. It is not a number where a value is missing."""
        found = []
        for first, *rest in self._priorities:
            sums = first(subject, slot, targets)
            for term in rest:
                sums = list(map(add, sums, term(subject, slot, targets)))
            found.append(sums)
        return found

    def _totals(self, value: Expression, factor: Number) -> Iterator[tuple[Number, OverPlacements]]:
        if not factor:
            return
        if isinstance(value, OverPlacements) and value.summary in ("count", "total"):
            yield factor, value
        elif isinstance(value, Operation) and value.name in ("+", "-"):
            yield from self._totals(value.operands[0], factor)
            yield from self._totals(value.operands[1], factor if value.name == "+" else -factor)
        elif isinstance(value, Operation) and value.name in ("*", "/"):
            scaled, scale = value.operands[:: -1 if value.operands[1].counts else 1]
            if scaled.counts and not scale.counts:
                with suppress(NoValue, ZeroDivisionError):
                    by = self._case.formulas.number(scale)({})
                    yield from self._totals(scaled, factor * by if value.name == "*" else factor / by)

    def _term(self, factor: Number, value: Expression | None, where: Expression | None) -> Column:
        formulas = self._case.formulas
        if where is None:
            if value is None:
                return lambda subject, slot, targets: [float(factor)] * len(targets)
            return self._column(value, formulas.number(value), float(factor))
        if value is None:
            return self._column(where, formulas.condition(where), float(factor))
        picks, amounts = self._term(1, None, where), self._term(factor, value, None)
        return lambda *asked: [pick and pick * x for pick, x in zip(picks(*asked), amounts(*asked), strict=True)]

    def _column(self, expression: Expression, formula: Formula, factor: float) -> Column:
        shared = by_target(self._case.formulas, expression, formula)
        scaled: dict[int, _Scaled] = {}

        def one(subject: Row, target: Row, slot: Row | None) -> float:
            try:
                return factor * float(formula({SUBJECT: subject, TARGET: target, SLOT: slot}))
            except (NoValue, OverflowError):
                return _NO_VALUE

        def column(subject: Row, slot: Row | None, targets: list[Row]) -> list[float]:
            if shared is not None:
                try:
                    values = shared(subject)
                    if id(values) not in scaled:
                        scaled[id(values)] = _Scaled(values, factor)
                    return list(map(scaled[id(values)].__getitem__, targets))
                except (NoValue, OverflowError):
                    pass
            return [one(subject, target, slot) for target in targets]

        return column


class _Scaled(dict[Row, float]):
    def __init__(self, values: dict[Row, Number], factor: float) -> None:
        self._values, self._factor = values, factor

    def __missing__(self, target: Row) -> float:
        value = self[target] = self._factor * float(self._values[target])
        return value
