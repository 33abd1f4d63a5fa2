"""The goals by priority, with what each adds to the score, and the measures."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.values import Number
from allotment.evaluate.findings import MeasureFinding, Score
from allotment.report.run import Run
from allotment.report.views.clauses import Words, words_of
from allotment.report.wording import share


@dataclass(frozen=True)
class Term:
    """A goal or a wish. `adds` is its part of the score, and None if it has no single number."""

    words: Words
    is_wish: bool
    weight: Number
    value: Score
    adds: Number | None
    why_no_value: str | None = None


@dataclass(frozen=True)
class PriorityView:
    number: int
    score: Score
    terms: list[Term]

    def share_of(self, term: Term) -> str | None:
        """Of the sizes of all the parts, so that gains and costs do not cancel."""
        sizes = [max(one.adds, -one.adds) for one in self.terms if one.adds]
        if self.score is None or term.adds is None or not term.weight or not sizes:
            return None
        return share(max(term.adds, -term.adds), sum(sizes))


def priority_views(run: Run) -> list[PriorityView]:
    if (found := run.evaluation) is None:
        return []
    policy = run.policy
    terms: dict[int, list[Term]] = {priority: [] for priority in policy.priorities}
    for goal in found.goals:
        adds = _times(goal.weight if goal.goal.direction == "maximize" else -goal.weight, goal.value)
        term = Term(words_of(goal.goal), False, goal.weight, goal.value, adds, goal.why_no_value)
        terms[goal.goal.priority].append(term)
    for wish, finding in zip(policy.wishes, found.wishes, strict=True):
        weight, missed = run.case.weights[wish.name], finding.missed_by
        terms[wish.priority].append(Term(words_of(wish), True, weight, missed, _times(-weight, missed)))
    return [PriorityView(number, score, terms[number]) for number, score in zip(terms, found.scores, strict=True)]


def _times(factor: Number, value: Score) -> Number | None:
    return None if value is None or isinstance(value, list) else factor * value


def measure_views(run: Run) -> list[tuple[Words, MeasureFinding]]:
    return [(words_of(found.measure), found) for found in run.evaluation.measures] if run.evaluation else []
