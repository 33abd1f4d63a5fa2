"""What `takes`, `twice`, `for each` and `overall` have against a move."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from allotment.basics.values import UNLIMITED, Empty, Number, Row, Value
from allotment.data.tables import Placement
from allotment.evaluate.reasons import reason
from allotment.evaluate.tally import HELD, Occasion
from allotment.explain.obstacles import Kind, Move, Obstacle
from allotment.explain.recount import Groups, Key, Recount, Shifted
from allotment.formulas.alike import of_the_subject
from allotment.formulas.formula import Frame, NoValue
from allotment.policy.expressions import SUBJECT, Expression, OverGroups, OverPlacements
from allotment.policy.policy import Holds, Rule, Takes, Twice, expressions_in
from allotment.policy.schema import NUMBER

_MOST_NAMED = 3
_Side = tuple[set[Key], list[Obstacle]]


class GroupCheck:
    """Only the groups that a move enters or leaves can change. Each side is judged once for all that look alike."""

    def __init__(self, recount: Recount, rule: Rule, sentence: Takes | Twice | Holds) -> None:
        self._recount, self._rule, self._sentence = recount, rule, sentence
        self._formulas, self._tally = recount.formulas, recount.tally
        outermost = list(expressions_in(sentence))
        own = dict.fromkeys(part for expression in outermost for part in of_the_subject(expression))
        self._own = list(map(self._formulas.value, own))
        inner = (part.grouping for whole in outermost for part in whole.walk() if isinstance(part, OverGroups))
        self._is_timed = any(grouping.at_a_time for grouping in (sentence.grouping, *inner))
        self._is_plain = not any(expression.counts for expression in outermost)
        self._has_floor = not isinstance(sentence, Twice) and not (
            isinstance(sentence, Takes) and sentence.quantity.least is None and self._is_plain
        )
        counted = sentence.counted if isinstance(sentence, Takes) else None
        self._count = self._formulas.value(OverPlacements(NUMBER, rule.body, (), "count", counted))
        self._counted = counted
        self._looks: dict[Row, Value] = {}
        self._sides: dict[Value, _Side] = {}
        self._labels: dict[Key, str] = {}

    def __call__(self, move: Move) -> list[Obstacle]:
        takes, leaves = move
        try:
            entered, at_entry = self._side(takes, enters=True)
            if leaves is None or not (at_entry or self._has_floor):
                return at_entry
            left, at_exit = self._side(leaves, enters=False)
            if entered.isdisjoint(left):
                return at_entry + at_exit
            return self._obstacles(self._groups.touched(leaves, takes))
        except NoValue:
            return [Obstacle("unchecked", self._rule)]

    @cached_property
    def _groups(self) -> Groups:
        return Groups(self._recount, self._sentence.grouping, self._recount.everything)

    def _side(self, placement: Placement, enters: bool) -> _Side:
        subject, target, slot = placement
        if subject not in self._looks:
            self._looks[subject] = self._look(subject)
        key = (self._looks[subject], target, slot, enters)
        if key not in self._sides:
            if enters or self._has_floor:
                touched = self._groups.touched(None, placement) if enters else self._groups.touched(placement, None)
                self._sides[key] = {group for group, _ in touched}, self._obstacles(touched)
            else:
                self._sides[key] = set(self._groups.keys_of(placement)), []
        return self._sides[key]

    def _look(self, subject: Row) -> Value:
        """All that the sentence reads of the subject."""
        try:
            values = [None if type(value := own({SUBJECT: subject})) is Empty else value for own in self._own]
        except NoValue:
            return subject
        return (*values, self._tally.case.times[subject]) if self._is_timed else tuple(values)

    def _obstacles(self, touched: list[tuple[Key, Shifted]]) -> list[Obstacle]:
        """One for each group, however many moments it lasts."""
        found: dict[Key, Obstacle] = {}
        for key, held in touched:
            values = key[:-1]
            if values in found or (after := self._groups.frame(key, held)) is None:
                continue
            judge = self._condition if isinstance(self._sentence, Holds) else self._limits
            for obstacle in judge(key, after):
                if values not in self._labels:
                    self._labels[values] = self._tally.label(self._sentence.grouping, Occasion(values, None, after))
                obstacle.about = self._labels[values]
                # Whoever fills a united target fills its parts too, and is told of once.
                if not (obstacle.others and any(obstacle.others == one.others for one in found.values())):
                    found[values] = obstacle
        return list(found.values())

    def _before(self, key: Key, after: Frame) -> Frame | None:
        return self._groups.frame(key, Shifted(after[HELD].crowd))

    def _condition(self, key: Key, after: Frame) -> Iterator[Obstacle]:
        """A group that fails already is no reason against a move."""
        assert isinstance(self._sentence, Holds)
        condition = self._sentence.condition
        holds = self._formulas.condition(condition)
        if not holds(after) and ((before := self._before(key, after)) is None or holds(before)):
            yield Obstacle("condition", self._rule, facts=reason(self._formulas, condition, after))

    def _limits(self, key: Key, after: Frame) -> Iterator[Obstacle]:
        count, least, most = self._standing(after)
        if self._keeps(count, least, most):
            return
        crowd = after[HELD].crowd
        had = self._counted_in({**after, HELD: Shifted(crowd)})
        kind: Kind = "limit"
        if self._is_plain and count > most and count > had:
            kind = "twice" if isinstance(self._sentence, Twice) else "full"
        elif self._is_plain and count < least and count < had:
            kind = "needed"
        elif (before := self._before(key, after)) is not None and not self._keeps(*self._standing(before)):
            return
        elif self._is_plain and count < least and count > had == 0:
            kind = "closed"
        few = kind == "full" and self._counted is None and had <= _MOST_NAMED
        others = tuple([placement.subject for placement in crowd.placements]) if few else ()
        yield Obstacle(kind, self._rule, "", "", count, least, most, others)

    def _counted_in(self, frame: Frame) -> int:
        crowd, gone, come = frame[HELD]
        count: int = self._count(frame) if self._counted else len(crowd.placements) - bool(gone) + bool(come)
        return count

    def _standing(self, frame: Frame) -> tuple[int, Number, Number]:
        if not isinstance(self._sentence, Takes):
            return self._counted_in(frame), 0, 1
        quantity = self._sentence.quantity
        least, most = self._limit(quantity.least, frame, 0), self._limit(quantity.most, frame, UNLIMITED)
        return self._counted_in(frame), least, most

    def _limit(self, limit: Expression | None, frame: Frame, open_end: Number) -> Number:
        return open_end if limit is None else self._formulas.limit(limit)(frame)

    def _keeps(self, count: int, least: Number, most: Number) -> bool:
        return least <= count <= most or (not count and isinstance(self._sentence, Takes) and self._sentence.or_none)
