"""Holds one assignment against a policy. This has the last word on every result."""

from __future__ import annotations

from collections.abc import Iterable
from typing import assert_never

from allotment.basics.messages import Message, Mistakes
from allotment.basics.values import Number, Row, Value, shown, simplest
from allotment.data.tables import Placement
from allotment.evaluate import company, limits, pairs, reverse
from allotment.evaluate.findings import (
    Breach,
    Evaluation,
    GoalFinding,
    MeasureFinding,
    MeasureRow,
    Score,
    SentenceFinding,
)
from allotment.evaluate.shares import shared_out
from allotment.evaluate.tally import Tally
from allotment.formulas import splitting
from allotment.formulas.case import Case
from allotment.formulas.formula import Frame, NoValue
from allotment.formulas.troubles import clause_title
from allotment.policy.policy import (
    ASSIGN,
    Allow,
    Apart,
    Clause,
    Goal,
    Holds,
    Measure,
    NoReverse,
    Require,
    Rule,
    Takes,
    Together,
    Twice,
    Wish,
)


def evaluate(case: Case, placements: Iterable[Placement]) -> Evaluation:
    """Raises Mistakes if a rule, wish or goal has no value, unless the assignment breaks a rule anyway."""
    in_order = sorted(set(placements), key=lambda p: (p.subject.index, p.slot.index if p.slot else 0, p.target.index))
    return _Evaluator(case, in_order).evaluation()


class _Evaluator:
    def __init__(self, case: Case, placements: list[Placement]) -> None:
        self.case, self.tally = case, Tally(case, placements)
        self.troubles: list[Message] = []

    def evaluation(self) -> Evaluation:
        policy = self.case.policy
        quantity = SentenceFinding(ASSIGN, None, list(pairs.assign_breaches(self.tally)))
        rules = [*([] if quantity.holds else [quantity]), *map(self._sentence, policy.rules)]
        wishes, goals = list(map(self._sentence, policy.wishes)), list(map(self._goal, policy.goals))
        scores = [self._score(priority, wishes, goals) for priority in policy.priorities]
        measures = list(map(self._measure, policy.measures))
        shares = self._shares()
        # `check` vouches only for assignments that keep the rules. Of any other, the breach is the news.
        if self.troubles and all(breach.amount is None for rule in rules for breach in rule.breaches):
            raise Mistakes(*dict.fromkeys(self.troubles))
        return Evaluation(self.tally.placements, rules, wishes, goals, measures, scores, self._merit(scores), shares)

    def _excuse(self, trouble: NoValue, needer: str) -> str:
        message = self.case.troubles.message(trouble, needer)
        self.troubles.append(message)
        return f"{message.place}: {message.text}"

    def _sentence(self, clause: Rule | Wish) -> SentenceFinding:
        finding, tally, sentence = SentenceFinding(clause.name, clause), self.tally, clause.sentence
        try:
            match sentence:
                case Allow():
                    finding.breaches += filter(None, (self._allowed(clause, sentence, p) for p in tally.placements))
                case Require():
                    finding.breaches += pairs.require_breaches(tally, sentence)
                case Takes():
                    limits.judge_takes(tally, sentence, finding)
                case Twice():
                    limits.judge_twice(tally, sentence, finding)
                case Holds():
                    limits.judge_holds(tally, sentence, finding)
                case Together():
                    finding.breaches += company.together_breaches(tally, sentence)
                case Apart():
                    finding.breaches += company.apart_breaches(tally, sentence)
                case NoReverse():
                    finding.breaches += reverse.reverse_breaches(tally, sentence)
                case _:
                    assert_never(sentence)
        except NoValue as trouble:
            finding.breaches.append(self._unchecked(trouble, clause, ()))
        return finding

    def _allowed(self, clause: Clause, sentence: Allow, placement: Placement) -> Breach | None:
        try:
            return pairs.allow_breach(self.case, sentence, placement)
        except NoValue as trouble:
            return self._unchecked(trouble, clause, pairs.rows_of(placement))

    def _unchecked(self, trouble: NoValue, clause: Clause, rows: tuple[Row, ...]) -> Breach:
        return Breach(f"it cannot be checked. {self._excuse(trouble, clause_title(clause))}", None, rows)

    def _goal(self, goal: Goal) -> GoalFinding:
        weight = self.case.weights[goal.name]
        if goal.value is None:
            counts = [0] * (self.case.last_rank + 1)
            for subject, target, _ in self.tally.placements:
                counts[self.case.ranks[subject].get(target, len(counts)) - 1] += 1
            return GoalFinding(goal, weight, counts)
        try:
            return GoalFinding(goal, weight, simplest(self.tally.formulas.number(goal.value)(self.tally.everything)))
        except NoValue as trouble:
            return GoalFinding(goal, weight, None, self._excuse(trouble, clause_title(goal)))

    def _score(self, priority: int, wishes: list[SentenceFinding], goals: list[GoalFinding]) -> Score:
        terms: list[tuple[Number, Value]] = [
            (found.weight if found.goal.direction == "maximize" else -found.weight, found.value)
            for found in goals
            if found.goal.priority == priority
        ]
        for wish, found in zip(self.case.policy.wishes, wishes, strict=True):
            if wish.priority == priority:
                terms.append((-self.case.weights[wish.name], found.missed_by))
        values = [value for weight, value in terms if weight]
        if None in values:
            return None
        if values and isinstance(values[0], list):
            return values[0]
        return simplest(sum(weight * value for weight, value in terms if weight))

    def _merit(self, scores: list[Score]) -> list[Number] | None:
        merit: list[Number] = []
        for priority, score in zip(self.case.policy.priorities, scores, strict=True):
            if score is None:
                return None
            if not isinstance(score, list):
                merit.append(score)
            elif any(goal.priority == priority and goal.direction == "maximize" for goal in self.case.policy.goals):
                merit += score[:-1]
            else:
                merit += [-count for count in reversed(score)]
        return merit

    def _measure(self, measure: Measure) -> MeasureFinding:
        """A measure decides nothing, so one that has no value says so and spoils no run."""

        def no_value(group: tuple[str, ...], trouble: NoValue) -> MeasureRow:
            message = self.case.troubles.message(trouble, clause_title(measure))
            return MeasureRow(group, None, f"{message.place}: {message.text}")

        def row(group: tuple[str, ...], frame: Frame) -> MeasureRow:
            try:
                return MeasureRow(group, simplest(self.tally.formulas.limit(measure.value)(frame)))
            except NoValue as trouble:
                return no_value(group, trouble)

        grouping = measure.grouping
        if grouping is None:
            return MeasureFinding(measure, (), [row((), self.tally.everything)])
        times = self.case.policy.assign.during if grouping.at_a_time else ()
        headings = (*(group.label for group in grouping.groups), *(time.words for time in times))
        try:
            rows = [
                row(tuple(map(shown, (*one.values, *(one.moment.values if one.moment else ())))), one.frame)
                for one in self.tally.occasions(grouping, self.tally.everything)
            ]
        except NoValue as trouble:
            return MeasureFinding(measure, (), [no_value((), trouble)])
        return MeasureFinding(measure, headings, rows)

    def _shares(self) -> dict[Placement, list[tuple[Row, int]]]:
        shares = {}
        for placement in self.tally.placements if self.case.policy.unite else ():
            try:
                if parts := shared_out(self.case, placement):
                    shares[placement] = parts
            except NoValue as trouble:
                self._excuse(trouble, splitting.NEEDER)
        return shares
