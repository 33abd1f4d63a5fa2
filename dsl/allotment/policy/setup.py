"""Checks `assign`, `rank` and `unite`: the statements that say what is placed where."""

from __future__ import annotations

from functools import partial

from allotment.policy.expressions import SLOT, SUBJECT, TARGET, Expression
from allotment.policy.lookups import table_named
from allotment.policy.names import Names, Reported, each
from allotment.policy.policy import Assign, Order, Quantity, RankByList, RankByValue, Unite
from allotment.policy.reach import reached
from allotment.policy.schema import TableDeclaration, list_of, row_of
from allotment.policy.scope import Scope, confine
from allotment.policy.typed import Typer
from allotment.policy.types import as_number, is_a
from allotment.syntax.tree import Node

PAIR = frozenset((SUBJECT, TARGET))


def roles(names: Names, statement: Node) -> dict[int, TableDeclaration]:
    words = [statement[0], statement[2], *(clause[0] for clause in statement.all("slots"))]
    tables = each(*(partial(table_named, names, word) for word in words))
    for index, (word, table) in enumerate(zip(words, tables, strict=True)):
        if table in tables[:index]:
            mend = "Declare a second table, with a name of its own, from the same file."
            names.refuse(word.span, f'"{table.name}" cannot play two parts in "assign".', mend)
    return dict(enumerate(tables))


def assign(typer: Typer, statement: Node) -> Assign:
    tables = typer.names.roles
    during = statement.find("during")
    when = Scope('"during"', frozenset((SUBJECT,)))
    times = each(*(partial(typer.value, part, when) for part in (during.parts if during else ())))
    count = quantity(typer, statement[1], Scope('the quantity of "assign"', frozenset((SUBJECT, SLOT))))
    return Assign(tables[SUBJECT], tables[TARGET], tables.get(SLOT), count, tuple(times), statement.span)


def quantity(typer: Typer, node: Node, scope: Scope) -> Quantity:
    limits = each(*(partial(typer.number, part, scope) for part in node.parts))
    least = None if node.kind == "at_most" else limits[0]
    return Quantity(least, None if node.kind == "at_least" else limits[-1], node.span)


def order(typer: Typer, node: Node, scope: Scope) -> Order:
    return Order(as_number(typer.names, typer.value(node[0], scope), or_date=True), node.kind == "higher")


def ranking(typer: Typer, statement: Node) -> RankByList | RankByValue:
    names = typer.names
    table = table_named(names, statement[0])
    listed_as = reached(names, table, statement[0].span)
    if listed_as.reads != {TARGET} or listed_as.type.member:
        targets = names.roles[TARGET].name
        names.refuse(statement[0].span, f"It is the {targets} that are ranked.", f"Write  rank {targets} by …")
    scope = Scope("a rank", PAIR, lets=("rank",))
    where = typer.where(statement.find("where"), scope)
    if statement[1].kind in ("higher", "lower"):
        return RankByValue(order(typer, statement[1], scope), where, statement.span)
    choices = typer.value(statement[1], scope)
    if choices.type.single != row_of(table.name):
        mend = f"Declare the column as  list of {table.name}."
        if choices.type.kind in ("number", "date"):
            mend = f"To rank by a value, write  by lower {choices.words}  or  by higher {choices.words}."
        names.refuse(choices.span, f"A list of {table.name} is needed here, but {is_a(names, choices)}.", mend)
    confine(names, choices, Scope("a list of choices", frozenset((SUBJECT,))))
    return RankByList(choices, listed_as, where, statement.span)


def unite(typer: Typer, statement: Node) -> Unite:
    names = typer.names
    table = table_named(names, statement[0])
    if not names.roles:
        raise Reported
    targets = names.roles[TARGET].name
    if table.name != targets:
        names.refuse(statement[0].span, f"Only the {targets} can be united.", f"Write  unite {targets} by …")
    of_target = frozenset((TARGET,))
    parts = typer.value(statement[1], Scope("the parts of a target", of_target))
    if parts.type != list_of(row_of(targets)):
        mend = f"Declare the column as  list of {targets}."
        names.refuse(parts.span, f"A list of {targets} is needed here, but {is_a(names, parts)}.", mend)
    heads: Expression | None = None
    share: Expression | None = None
    if splitting := statement.find("splitting"):
        heads = typer.number(splitting[0], Scope("the head count"))
        share = typer.number(splitting[1], Scope("the share of a part"))
    return Unite(parts, heads, share, statement.span)
