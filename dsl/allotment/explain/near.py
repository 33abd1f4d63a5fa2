"""What `--near` asks of a run, and who has moved from the earlier assignment."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from allotment.basics.values import Row
from allotment.data.assignment import Earlier
from allotment.data.tables import Placement

MoveLimit: TypeAlias = "int | Literal['fewest'] | None"


def is_move_limit(value: object) -> bool:
    return value is None or value == "fewest" or (type(value) is int and value >= 0)


@dataclass(frozen=True)
class Needed:
    """A number of moves with which the rules can be kept, if one was found, and whether no smaller one will do."""

    moves: int | None
    proven: bool


@dataclass(frozen=True)
class Near:
    """`needed` is there when no assignment is within the limit, unless it is proven that there is none at all."""

    earlier: Earlier
    limit: MoveLimit
    needed: Needed | None = None

    @property
    def counted(self) -> list[Row]:
        """Those who could stay: neither new, nor left without one of their targets."""
        displaced = self.earlier.displaced
        return [subject for subject in self.earlier.places if subject not in displaced]

    def movers(self, placements: Iterable[Placement]) -> set[Row]:
        before, after = ({one[:2] for one in side} for side in (self.earlier.placements, placements))
        return {subject for subject, _ in before ^ after}.intersection(self.counted)
