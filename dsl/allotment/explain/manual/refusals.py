"""The rules that refuse a pick because of the picks before it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from allotment.basics.values import Empty, Row, Value
from allotment.data.tables import Placement
from allotment.evaluate.company import sets_by
from allotment.evaluate.tally import HELD, Tally
from allotment.explain.manual.ceilings import Ceiling, ceilings_of
from allotment.explain.manual.running import Growing, Joined, Running
from allotment.explain.recount import Crowd, Key
from allotment.formulas.alike import of_the_subject
from allotment.formulas.case import Case
from allotment.formulas.formula import Frame, NoValue
from allotment.policy.expressions import SUBJECT, Grouping, OverGroups
from allotment.policy.policy import Apart

Team = tuple[Row, ...]
# For each target and slot, the group that refused it and how large that was then. It refuses again until it grows.
_Refused = dict[tuple[Row, Row | None], tuple[Crowd, int]]
_MOMENTS = Grouping(at_a_time=True)


class Refusals:
    """A team begins its turn, and then asks for one target after another."""

    def __init__(self, case: Case) -> None:
        running, rules = Running(Tally(case, [])), case.policy.rules
        self._limits = [_Limit(running, ceiling) for rule in rules for ceiling in ceilings_of(rule)]
        self._aparts = [_Apart(running.tally, rule.sentence) for rule in rules if isinstance(rule.sentence, Apart)]
        self._team: Team = ()
        self._remembered: list[_Refused] = []

    def begin(self, team: Team) -> None:
        self._team = team
        self._remembered = [limit.refused_to(team) for limit in self._limits]

    def take(self, target: Row, slot: Row | None) -> list[Placement]:
        """The team's new placements, or none if a rule refuses them."""
        for refused in self._remembered:
            if (known := refused.get((target, slot))) and len(known[0].placements) == known[1]:
                return []
        pick = [Placement(subject, target, slot) for subject in self._team]
        for limit, refused in zip(self._limits, self._remembered, strict=True):
            if crowd := limit.overfilled_by(pick):
                refused[target, slot] = crowd, len(crowd.placements)
                return []
        if any(apart.refuses(pick) for apart in self._aparts):
            return []
        for limit in self._limits:
            limit.add(pick)
        for apart in self._aparts:
            apart.add(pick)
        return pick


class _Limit:
    """Where it meets a missing value it refuses nothing, and the audit at the end tells of it."""

    def __init__(self, running: Running, ceiling: Ceiling) -> None:
        formulas, grouping = running.formulas, ceiling.grouping
        self._groups, self._is_strict = Growing(running, grouping, {}), ceiling.is_strict
        self._amount, self._most = formulas.limit(ceiling.amount), formulas.limit(ceiling.limit)
        self._guards = [(formulas.condition(guard), wanted) for guard, wanted in ceiling.guards]
        read = (*grouping.parts(), ceiling.amount)
        self._own = [formulas.value(part) for whole in read for part in of_the_subject(whole)]
        inner = (part.grouping for part in ceiling.amount.walk() if isinstance(part, OverGroups))
        self._times = running.tally.case.times if any(one.at_a_time for one in (grouping, *inner)) else {}
        self._refused: dict[Value, _Refused] = {}

    def refused_to(self, team: Team) -> _Refused:
        """Shared by all teams that the limit cannot tell apart, so that a full target is tried only once."""
        try:
            values = (own({SUBJECT: subject}) for subject in team for own in self._own)
            look = tuple(None if type(value) is Empty else value for value in values)
        except NoValue:
            return {}
        if any(isinstance(value, Row) and value in team for value in look):
            return {}
        return self._refused.setdefault((look, *map(self._times.get, team)), {})

    def overfilled_by(self, pick: list[Placement]) -> Crowd | None:
        with suppress(NoValue):
            for key, held in self._groups.joined_by(pick):
                if (frame := self._groups.frame(key, held)) and self._is_passed(frame):
                    return held.crowd
        return None

    def add(self, pick: list[Placement]) -> None:
        for placement in pick:
            with suppress(NoValue):
                self._groups.add([placement])

    def _is_passed(self, frame: Frame) -> bool:
        """A pick that adds nothing to the amount is not to blame for it."""
        if any(guard(frame) != wanted for guard, wanted in self._guards):
            return False
        amount, most = self._amount(frame), self._most(frame)
        is_over = amount >= most if self._is_strict else amount > most
        return bool(is_over and amount > self._amount({**frame, HELD: Joined(frame[HELD].crowd)}))


class _Apart:
    def __init__(self, tally: Tally, sentence: Apart) -> None:
        self._tally = tally
        self._shares: dict[Row, list[Value]] = {}
        for shared, subjects in sets_by(tally.case, sentence.by).items():
            for subject in subjects:
                self._shares.setdefault(subject, []).append(shared)
        self._holders: dict[Key, Row] = {}

    def refuses(self, pick: list[Placement]) -> bool:
        within: dict[Key, Row] = {}
        return any(
            self._holders.get(seat, subject) is not subject or within.setdefault(seat, subject) is not subject
            for seat, subject in self._seats(pick)
        )

    def add(self, pick: list[Placement]) -> None:
        self._holders.update(self._seats(pick))

    def _seats(self, pick: list[Placement]) -> Iterator[tuple[Key, Row]]:
        """Each shared value has one seat in each part of a target, in each slot and at each moment."""
        case = self._tally.case
        for placement in pick:
            subject, target, slot = placement
            moments = list(self._tally.by_group(_MOMENTS, [placement])) if case.policy.assign.during else [()]
            for seat in product(self._shares.get(subject, ()), case.occupies[target], (slot,), moments):
                yield seat, subject
