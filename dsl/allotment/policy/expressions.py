"""Typed expressions, with every name resolved.

An expression is worked out in a frame: a list that holds the current subject, target and slot, and then the value of
each group around it, outermost first. Two expressions are equal when they mean the same, wherever they were written.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, get_args

from allotment.basics.source import Span
from allotment.basics.values import Number, Value
from allotment.policy.schema import Type

SUBJECT, TARGET, SLOT = 0, 1, 2
PLACEMENT = frozenset((SUBJECT, TARGET, SLOT))
FIRST_GROUP = 3

Summary = Literal["count", "total", "largest", "smallest", "average"]
SUMMARIES: tuple[str, ...] = get_args(Summary)


@dataclass(frozen=True)
class Expression:
    """`alias` is the let or setting that was written here; the operands then stand in its definition."""

    type: Type
    span: Span = field(compare=False)
    operands: tuple[Expression, ...]
    alias: str | None = field(default=None, compare=False, kw_only=True)

    @cached_property
    def reads(self) -> frozenset[int]:
        """The places in the frame on which the value depends."""
        return frozenset().union(*(operand.reads for operand in self.operands))

    @cached_property
    def counts(self) -> bool:
        """Whether the value depends on the assignment."""
        return any(operand.counts for operand in self.operands)

    @cached_property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts())

    @cached_property
    def depth(self) -> int:
        return 1 + max((part.depth for part in self.parts()), default=0)

    @cached_property
    def words(self) -> str:
        return self.alias or self.span.words

    def parts(self) -> tuple[Expression, ...]:
        return self.operands

    def walk(self) -> Iterator[Expression]:
        yield self
        for part in self.parts():
            yield from part.walk()


@dataclass(frozen=True)
class Constant(Expression):
    value: Value


@dataclass(frozen=True)
class Current(Expression):
    """The subject, the target, the slot, or the value of a group."""

    position: int

    @cached_property
    def reads(self) -> frozenset[int]:
        return frozenset((self.position,))


@dataclass(frozen=True)
class Field(Expression):
    """A column of a row, or of every row in a list."""

    column: str


@dataclass(frozen=True)
class KeyOf(Expression):
    """The key of a row, or of every row in a list, where it meets a plain value: `cycle is 1`."""

    column: str | None


@dataclass(frozen=True)
class PairRow(Expression):
    """The row of a table whose keys are the operands."""

    table: str


@dataclass(frozen=True)
class GridCell(Expression):
    grid: str


@dataclass(frozen=True)
class Rank(Expression):
    """Of the second operand, a target, for the first, a subject."""


@dataclass(frozen=True)
class TableSize(Expression):
    table: str


@dataclass(frozen=True)
class Operation(Expression):
    """Needs all its operands, unlike the four below. `formulas.operations` says what each name does."""

    name: str


@dataclass(frozen=True)
class And(Expression):
    pass


@dataclass(frozen=True)
class Or(Expression):
    pass


@dataclass(frozen=True)
class If(Expression):
    pass


@dataclass(frozen=True)
class Otherwise(Expression):
    pass


@dataclass(frozen=True)
class Curve(Expression):
    points: tuple[tuple[Number, Number], ...]


@dataclass(frozen=True)
class Group:
    """One G of `for each G, …`. `member` gives a placement's group, or as a list, its groups.

    With `table`, every row of it is a group; without, every value that occurs is.
    """

    member: Expression
    position: int
    table: str | None
    label: str = field(compare=False)


@dataclass(frozen=True)
class Grouping:
    """`agreements` drop combinations that cannot exist, such as a project with another project's supervisor."""

    groups: tuple[Group, ...] = ()
    only_open: bool = False
    at_a_time: bool = False
    where: Expression | None = None
    agreements: tuple[Expression, ...] = ()

    def parts(self) -> tuple[Expression, ...]:
        return (*(group.member for group in self.groups), *([self.where] if self.where else []))


@dataclass(frozen=True)
class Aggregate(Expression):
    """Reads the placements of the groups around it."""

    @cached_property
    def reads(self) -> frozenset[int]:
        return frozenset().union(*(part.reads for part in self.parts())) - PLACEMENT

    @cached_property
    def counts(self) -> bool:
        return True


@dataclass(frozen=True)
class OverPlacements(Aggregate):
    """`count` has no operand, and `different` one for each value that tells placements apart."""

    summary: Summary | Literal["different"]
    where: Expression | None

    def parts(self) -> tuple[Expression, ...]:
        return (*self.operands, *([self.where] if self.where else []))


@dataclass(frozen=True)
class OverGroups(Aggregate):
    summary: Summary
    grouping: Grouping

    def parts(self) -> tuple[Expression, ...]:
        return (*self.operands, *self.grouping.parts())

    @cached_property
    def reads(self) -> frozenset[int]:
        own = {group.position for group in self.grouping.groups}
        return frozenset().union(*(part.reads for part in self.parts())) - PLACEMENT - own
