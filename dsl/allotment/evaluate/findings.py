"""What the evaluator finds about one assignment."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeAlias

from allotment.basics.values import Number, Row, Value
from allotment.data.tables import Placement
from allotment.policy.policy import Goal, Measure, Rule, Wish

# A number; for `top choices` and `bottom choices` the counts by rank, then the unranked; None when it has no value.
Score: TypeAlias = "Number | list[int] | None"


@dataclass(frozen=True)
class Breach:
    """One place where a sentence does not hold. `amount` is what it adds to a wish's miss; None if it has no value."""

    text: str
    amount: Number | None
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Moment:
    """One value of each of the times after `during`, and the subjects that are there then."""

    values: tuple[Value, ...]
    subjects: frozenset[Row]


@dataclass(frozen=True)
class Load:
    """Where one group stands against its limits, in a `takes` sentence or a single comparison of numbers.

    `least` and `most` are None where there is no such limit. `placements` are those that were counted.
    """

    label: str
    group: tuple[Value, ...]
    moment: Moment | None
    value: Number
    least: Number | None
    most: Number | None
    placements: list[Placement]


@dataclass
class SentenceFinding:
    """`clause` is None for `assign`. `loads` leaves out the empty groups of a sentence that applies `at a time`."""

    name: str
    clause: Rule | Wish | None
    breaches: list[Breach] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)

    @property
    def holds(self) -> bool:
        return not self.breaches

    @property
    def missed_by(self) -> Number | None:
        amounts = [breach.amount for breach in self.breaches if breach.amount is not None]
        return sum(amounts) if len(amounts) == len(self.breaches) else None


@dataclass(frozen=True)
class GoalFinding:
    """`why_no_value` is set exactly when `value` is None."""

    goal: Goal
    weight: Number
    value: Score
    why_no_value: str | None = None


@dataclass(frozen=True)
class MeasureRow:
    """A measure without `for each` has one row, with no group. `value` is None when `why_no_value` says why."""

    group: tuple[str, ...]
    value: Value
    why_no_value: str | None = None


@dataclass(frozen=True)
class MeasureFinding:
    """`headings` name the columns of each row's group."""

    measure: Measure
    headings: tuple[str, ...]
    rows: list[MeasureRow]


@dataclass(frozen=True)
class Evaluation:
    """`rules` has `assign` first, but only when it is breached. `scores` has one entry for each priority.

    `merit` is the scores as one list in which more is better and the first difference decides; None if one has no
    value. `shares` gives, for a placement in a united target under `splitting`, the head count of each part.
    """

    placements: list[Placement]
    rules: list[SentenceFinding]
    wishes: list[SentenceFinding]
    goals: list[GoalFinding]
    measures: list[MeasureFinding]
    scores: list[Score]
    merit: list[Number] | None
    shares: dict[Placement, list[tuple[Row, int]]]

    @property
    def keeps_rules(self) -> bool:
        return all(rule.holds for rule in self.rules)
