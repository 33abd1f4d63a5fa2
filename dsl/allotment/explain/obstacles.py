"""A move of one subject alone, and what stands in its way."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from allotment.basics.values import Number, Row
from allotment.data.tables import Placement
from allotment.policy.policy import Rule

Kind = Literal[
    "barred",  # by `allow` or `forbid`
    "required",  # to stay where it is
    "full",  # the group that it would enter is at its upper limit
    "closed",  # that group is empty, and one is too few to open it
    "needed",  # the group that it would leave would fall below its lower limit
    "limit",  # a `takes` sentence in any other way
    "twice",
    "condition",  # of `for each` or `overall`
    "together",
    "apart",
    "outranked",  # it would pass over a stronger claim
    "reversed",  # it would itself be passed over at a target that it then wants
    "unchecked",  # the rule meets a missing value, so nothing is claimed
]


class Move(NamedTuple):
    """The subject takes one placement, in place of another or beside those it has. Everyone else stays."""

    takes: Placement
    leaves: Placement | None


@dataclass(eq=False, slots=True)
class Obstacle:
    """A rule that a move would break. Moves that meet the same one may share it.

    `about` names the group or the shared value, and `facts` are the values that decide a condition. `count` is the
    group's count after the move. `others` are the subjects in the way, where they are few.
    """

    kind: Kind
    rule: Rule
    about: str = ""
    facts: str = ""
    count: int = 0
    least: Number = 0
    most: Number = 0
    others: tuple[Row, ...] = ()
