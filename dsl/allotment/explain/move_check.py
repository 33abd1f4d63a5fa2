"""Holds a move against every rule, as the evaluator would, without evaluating the assignment again."""

from __future__ import annotations

from collections.abc import Callable

from allotment.basics.values import Row
from allotment.data.tables import Placement
from allotment.evaluate.pairs import barring_rules
from allotment.evaluate.reasons import reason
from allotment.evaluate.tally import Tally
from allotment.explain.group_obstacles import GroupCheck
from allotment.explain.obstacles import Kind, Move, Obstacle
from allotment.explain.peer_obstacles import ApartCheck, Claims, Held, ReverseCheck, TogetherCheck
from allotment.explain.recount import Recount
from allotment.formulas.case import Case, frame_of
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SLOT
from allotment.policy.policy import Allow, Apart, Holds, NoReverse, Require, Rule, Takes, Together, Twice

Check = Callable[[Move], list[Obstacle]]


class MoveCheck:
    def __init__(self, case: Case, placements: list[Placement]) -> None:
        self._case, self._tally = case, Tally(case, placements)
        self.held: Held = {subject: [] for subject in case.subjects}
        for placement in placements:
            self.held[placement.subject].append(placement)
        self._recount, rules = Recount(self._tally), case.policy.rules
        self._requirements = [(rule, rule.sentence) for rule in rules if isinstance(rule.sentence, Require)]
        self._keeping: dict[Placement, list[Obstacle]] = {}
        self._checks = [check for rule in rules if (check := self._check_of(rule))]
        self._reverse = [check for check in self._checks if isinstance(check, ReverseCheck)]

    def obstacles(self, move: Move, is_allowed: bool = False) -> list[Obstacle]:
        """Empty only if the move breaks nothing that is kept now. A bar or a requirement settles the matter alone.

        `is_allowed` says that no `allow` or `forbid` rule needs asking.
        """
        takes, leaves = move
        if not is_allowed and (barring := barring_rules(self._case, takes)):
            return [self._with_facts("barred", rule, takes) for rule in barring]
        return (leaves and self.keeping(leaves)) or self.group_obstacles(move)

    def keeping(self, placement: Placement) -> list[Obstacle]:
        """The requirements that giving the placement up would break."""
        if self._requirements and placement not in self._keeping:
            self._keeping[placement] = self._requiring(placement)
        return self._keeping.get(placement, [])

    def group_obstacles(self, move: Move) -> list[Obstacle]:
        """Those that come of where the others are."""
        return [obstacle for check in self._checks for obstacle in check(move)]

    def claims(self, subject: Row, target: Row) -> list[Claims]:
        return [claims for check in self._reverse if (claims := check.claims(subject, target))]

    def _requiring(self, placement: Placement) -> list[Obstacle]:
        found = []
        is_only = sum(other.target is placement.target for other in self.held[placement.subject]) == 1
        for rule, sentence in self._requirements:
            try:
                holds = self._case.formulas.condition(sentence.condition)
                if (is_only or SLOT in sentence.condition.reads) and holds(frame_of(placement)):
                    found.append(self._with_facts("required", rule, placement))
            except NoValue:
                continue  # only at a barred placement, which nothing requires
        return found

    def _with_facts(self, kind: Kind, rule: Rule, placement: Placement) -> Obstacle:
        assert isinstance(rule.sentence, Allow | Require)
        facts = reason(self._case.formulas, rule.sentence.condition, frame_of(placement))
        return Obstacle(kind, rule, self._case.named(placement.target), facts)

    def _check_of(self, rule: Rule) -> Check | None:
        try:
            match rule.sentence:
                case Takes() | Twice() | Holds():
                    return GroupCheck(self._recount, rule, rule.sentence)
                case Together():
                    return TogetherCheck(self._case, self.held, rule, rule.sentence)
                case Apart():
                    return ApartCheck(self._case, self.held, rule, rule.sentence)
                case NoReverse():
                    return ReverseCheck(self._tally, self.held, rule, rule.sentence)
        except NoValue:
            return lambda move: [Obstacle("unchecked", rule)]
        return None
