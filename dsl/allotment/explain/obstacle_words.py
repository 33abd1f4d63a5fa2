"""An obstacle as a sentence: in full for the auditor, or with discretion for one subject."""

from __future__ import annotations

from allotment.basics.phrases import counted, listed
from allotment.basics.values import Row, shown
from allotment.evaluate.pairs import limits_in_words
from allotment.explain.discretion import Discretion
from allotment.explain.obstacles import Obstacle
from allotment.explain.peer_obstacles import Claims
from allotment.formulas.case import Case
from allotment.policy.expressions import SUBJECT, TARGET, Current
from allotment.policy.policy import Apart, Holds, NoReverse, Rule, Takes, Together, Twice


class ObstacleWords:
    def __init__(self, case: Case, discretion: Discretion | None) -> None:
        self._assign, self._discretion = case.policy.assign, discretion
        self.this = f"this {self._assign.subjects.singular}"

    def cleaned(self, text: str, reader: Row) -> str:
        return self._discretion.cleaned(text, reader) if self._discretion else text

    def may_show(self, part: object) -> bool:
        return self._discretion is None or self._discretion.may_show(part)

    def rule(self, rule: Rule, reader: Row) -> str:
        return f"rule “{self.cleaned(rule.name, reader)}”"

    def obstacle(self, found: Obstacle, reader: Row) -> str:
        sentence, rule, subjects = found.rule.sentence, self.rule(found.rule, reader), self._assign.subjects
        if found.kind == "unchecked":
            return f"The {rule} could not be checked for this move, since a value that it needs is missing."
        if isinstance(sentence, Takes):
            return self._limit(found, sentence, rule, reader)
        if isinstance(sentence, Twice | Holds):
            shows = sentence.grouping.groups and self.may_show(sentence.grouping.groups)
            about = f" for {self.cleaned(found.about, reader)}" if shows else ""
            if isinstance(sentence, Twice):
                return f"It would be a repeat{about}, which the {rule} forbids."
            facts = f": after the move, {found.facts}" if found.facts and not self._discretion else ""
            return f"The {rule} would be broken{about}{facts}."
        if isinstance(sentence, Together | Apart):
            who = self._others(found) or (subjects.name if found.kind == "together" else f"a {subjects.singular}")
            if not self._discretion:
                who += f" ({found.about})" if found.others else f" with {found.about}"
            elif found.kind == "together":
                who = f"one or more other {subjects.name}"
            else:
                # Saying that someone is there would tell the reader where that one was placed.
                return f"The {rule} would be broken."
            if found.kind == "together":
                return f"The {rule} keeps {self.this} together with {who}, so a move alone is not allowed."
            return f"The {rule} keeps {self.this} apart from {who}, placed there."
        if isinstance(sentence, NoReverse):
            if found.kind == "reversed":
                return f"The {rule} would be broken: {self.this} would lose {found.about} to a weaker claim."
            who = f" ({self._others(found)}, {sentence.claim.value.words} {found.facts})" if self._others(found) else ""
            return f"The {rule} puts a stronger claim first, which did not get it either{who}."
        facts = f": {self.cleaned(found.facts, reader)}" if found.facts and self.may_show(sentence) else ""
        if found.kind == "required":
            return f"The {rule} keeps {self.this} in {found.about}{facts}."
        return f"Barred by the {rule}{facts}."

    def claims(self, claims: Claims, reader: Row) -> str:
        sentence, rule = claims.rule.sentence, self.rule(claims.rule, reader)
        assert isinstance(sentence, NoReverse)
        rule += ", among those that it covers" if sentence.where else ""
        by = sentence.claim.value.words
        own, weakest = (_claim(by, shown(value)) for value in (claims.own, claims.weakest))
        if self._discretion is None:
            how = {"stronger": "stronger than", "equal": "equal to", "weaker": "weaker than"}[claims.weakest_is]
            end = " The rule does not decide between equal claims." if claims.weakest_is == "equal" else ""
            return f"Under the {rule}, the weakest claim admitted ({weakest}) is {how} {self.this}’s ({own}).{end}"
        # "Equal" would give another's value away.
        own = f" ({self.cleaned(own, reader)})" if self.may_show(sentence.claim.value) else ""
        if claims.weakest_is == "weaker":
            return f"Under the {rule}, a weaker claim than {self.this}’s{own} was admitted."
        return f"Under the {rule}, every claim admitted is at least as strong as {self.this}’s{own}."

    def limits_the_target(self, rule: Rule) -> bool:
        """Whether it is a plain limit on all the subjects in each target."""
        sentence = rule.sentence
        if not isinstance(sentence, Takes) or not self._is_about_places(sentence):
            return False
        return any(isinstance(g.member, Current) and g.member.position == TARGET for g in sentence.grouping.groups)

    def _is_about_places(self, sentence: Takes) -> bool:
        reads = frozenset().union(*(group.member.reads for group in sentence.grouping.groups))
        return TARGET in reads and SUBJECT not in reads and sentence.counted is None

    def _limit(self, found: Obstacle, sentence: Takes, rule: str, reader: Row) -> str:
        is_about_places = self._is_about_places(sentence)
        if self._discretion and not (is_about_places and self.may_show(sentence)):
            bound = "an upper" if found.count > found.most else "a lower"
            return f"The move would break {bound} limit of the {rule}."
        unit, about = sentence.unit or self._assign.subjects, self.cleaned(found.about, reader)
        count = found.count - 1 if found.kind in ("full", "closed") else found.count
        some = counted(count, unit.singular, unit.name) if count else f"no {unit.name}"
        some += f" where {sentence.counted.words}" if sentence.counted else ""
        some += " at that time" if sentence.grouping.at_a_time else ""
        if found.kind == "full":
            lead = "Full" if is_about_places else "At a limit"
            who = f" ({self._others(found)})" if unit is self._assign.subjects and self._others(found) else ""
            return f"{lead}: {about} has {some}{who}, and the {rule} allows at most {shown(found.most)}."
        if found.kind == "closed":
            lead, end = ("Closed", " to open it") if is_about_places else ("Too few", "")
            return f"{lead}: {about} has {some}, and the {rule} needs at least {shown(found.least)}{end}."
        if found.kind == "needed":
            least = shown(found.least)
            return f"The move would leave {about} with {some}, and the {rule} needs at least {least}."
        allowed = limits_in_words(found.least, found.most) + (" or none" if sentence.or_none else "")
        return f"After the move, {about} would have {some}, and the {rule} would ask for {allowed}."

    def _others(self, found: Obstacle) -> str:
        return "" if self._discretion else listed(other.key for other in found.others)


def _claim(by: str, value: str) -> str:
    return value if value == "unranked" else f"{by} {value}"
