"""The checked policy: one typed node for each sentence of the language."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from allotment.basics.source import Source, Span
from allotment.basics.values import Value
from allotment.policy.expressions import Expression, Group, Grouping
from allotment.policy.schema import Schema, TableDeclaration

ASSIGN = "assign"


@dataclass(frozen=True)
class Quantity:
    least: Expression | None
    most: Expression | None
    span: Span


@dataclass(frozen=True)
class Assign:
    subjects: TableDeclaration
    targets: TableDeclaration
    slots: TableDeclaration | None
    quantity: Quantity
    during: tuple[Expression, ...]
    span: Span


@dataclass(frozen=True)
class Order:
    value: Expression
    higher_first: bool


@dataclass(frozen=True)
class RankByList:
    """`listed_as` is what stands for a target in the list: the target itself, or a row that it refers to."""

    choices: Expression
    listed_as: Expression
    where: Expression | None
    span: Span


@dataclass(frozen=True)
class RankByValue:
    order: Order
    where: Expression | None
    span: Span


@dataclass(frozen=True)
class Unite:
    parts: Expression
    heads: Expression | None
    share: Expression | None
    span: Span


@dataclass(frozen=True)
class Allow:
    """`allow only when`, or `forbid when`, whose condition must be false."""

    condition: Expression
    forbids: bool


@dataclass(frozen=True)
class Require:
    condition: Expression


@dataclass(frozen=True)
class Takes:
    grouping: Grouping
    quantity: Quantity
    or_none: bool
    counted: Expression | None
    unit: TableDeclaration | None


@dataclass(frozen=True)
class Twice:
    """The first group gets no second group twice."""

    grouping: Grouping


@dataclass(frozen=True)
class Together:
    by: Group


@dataclass(frozen=True)
class Apart:
    by: Group


@dataclass(frozen=True)
class NoReverse:
    """Without `by`, the claim is the lower rank."""

    claim: Order
    where: Expression | None


@dataclass(frozen=True)
class Holds:
    """`for each …: CONDITION`, and `overall:`, which has no groups."""

    grouping: Grouping
    condition: Expression


Sentence = Allow | Require | Takes | Twice | Together | Apart | NoReverse | Holds


@dataclass(frozen=True, eq=False)
class Clause:
    """`body` is the text below the name, without the `because`."""

    name: str
    because: str | None
    span: Span
    body: Span


@dataclass(frozen=True, eq=False)
class Rule(Clause):
    sentence: Sentence


@dataclass(frozen=True, eq=False)
class Weighted(Clause):
    weight: Expression
    priority: int


@dataclass(frozen=True, eq=False)
class Wish(Weighted):
    sentence: Sentence


@dataclass(frozen=True, eq=False)
class Goal(Weighted):
    """`value` is None for `top choices` and `bottom choices`."""

    direction: Literal["maximize", "minimize"]
    value: Expression | None


@dataclass(frozen=True, eq=False)
class Measure(Clause):
    value: Expression
    grouping: Grouping | None


@dataclass(frozen=True)
class Policy:
    """`clauses` are those in force, in the order of the spec."""

    source: Source
    title: str | None
    settings: dict[str, Value]
    schema: Schema
    assign: Assign
    ranking: RankByList | RankByValue | None
    unite: Unite | None
    clauses: tuple[Clause, ...]

    @property
    def rules(self) -> list[Rule]:
        return [clause for clause in self.clauses if isinstance(clause, Rule)]

    @property
    def wishes(self) -> list[Wish]:
        return [clause for clause in self.clauses if isinstance(clause, Wish)]

    @property
    def goals(self) -> list[Goal]:
        return [clause for clause in self.clauses if isinstance(clause, Goal)]

    @property
    def measures(self) -> list[Measure]:
        return [clause for clause in self.clauses if isinstance(clause, Measure)]

    @property
    def priorities(self) -> list[int]:
        return sorted({clause.priority for clause in self.clauses if isinstance(clause, Weighted)})


def expressions_in(part: object) -> Iterator[Expression]:
    """The outermost expressions of any part of a policy."""
    if isinstance(part, Expression):
        yield part
    elif isinstance(part, Grouping):
        yield from part.parts()
    elif isinstance(part, tuple):
        for member in part:
            yield from expressions_in(member)
    elif isinstance(part, Group) or type(part).__module__ == __name__:
        yield from expressions_in(tuple(vars(part).values()))
