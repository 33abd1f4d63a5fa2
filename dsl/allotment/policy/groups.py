"""Checks the groups of `for each`, `each … takes` and the other sentences that make some."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from allotment.policy.expressions import (
    FIRST_GROUP,
    PLACEMENT,
    SUBJECT,
    Current,
    Expression,
    Group,
    Grouping,
    Operation,
)
from allotment.policy.names import Reported, each
from allotment.policy.schema import YES_OR_NO
from allotment.policy.scope import Scope
from allotment.policy.types import ANYTHING
from allotment.syntax.tree import Node

if TYPE_CHECKING:
    from allotment.policy.typed import Typer


def grouping_of(typer: Typer, node: Node, scope: Scope) -> tuple[Grouping, Scope]:
    """Of a node that opens with its groups, which may be followed by `where`, `in each` and `at a time`."""
    terms = [*node[0].parts, *(extra.parts if (extra := node.inside("in_each")) else ())]
    grouping, inner = grouping_by(typer, [term[-1] for term in terms], scope)
    if (timed := node.find("at_a_time")) and not typer.names.has_times:
        if not typer.names.roles:
            raise Reported
        subject = typer.names.roles[SUBJECT].singular
        mend = f'End the "assign" line with its times, as in  during {subject}.day, {subject}.time'
        typer.names.refuse(timed.span, f'"at a time" needs to know when each {subject} takes place.', mend)
    picks = node.find("where") if node.kind == "for_each" else node[1] if node[1].kind == "where" else None
    only_open = any(term.find("open") for term in terms)
    where = None
    # The groups are known, so the rest of the sentence can be checked despite a mistake here.
    with typer.names.spoiling():
        where = typer.where(picks, inner)
    return replace(grouping, only_open=only_open, at_a_time=bool(timed), where=where), inner


def grouping_by(typer: Typer, terms: list[Node], scope: Scope) -> tuple[Grouping, Scope]:
    first = FIRST_GROUP + len(scope.groups)
    groups = tuple(each(*(partial(group_of, typer, term, scope, first + n) for n, term in enumerate(terms))))
    for index, group in enumerate(groups):
        if any(group.member == earlier.member for earlier in groups[:index]):
            typer.names.refuse(terms[index].span, f'The groups are made by "{group.label}" already.', "Remove one.")
    inner = replace(scope, groups=(*scope.groups, *groups))
    return Grouping(groups, agreements=_agreements(inner, first)), inner


def group_of(typer: Typer, term: Node, scope: Scope, position: int = FIRST_GROUP) -> Group:
    roles = PLACEMENT if scope.among_groups else scope.roles
    what = "a group" if scope.among_groups else scope.what
    member = typer.value(term, Scope(what, roles, lets=scope.lets))
    if member.type.single == ANYTHING:
        typer.names.refuse(term.span, "This list is always empty, so it makes no groups.")
    table = typer.names.schema.table_named(term.text) if term.kind == "name" else None
    return Group(member, position, table.name if table else None, table.singular if table else term.span.words)


def _agreements(scope: Scope, first_new: int) -> tuple[Expression, ...]:
    """Where one group follows from the others, the condition that it is the one that follows."""
    agreements = []
    for group in scope.groups:
        others = [other for other in scope.groups if other is not group and other.member.type.member is None]
        follows = _in_terms_of(group.member, others)
        if follows.reads and not follows.reads & PLACEMENT and max(group.position, *follows.reads) >= first_new:
            own = Current(group.member.type.single, group.member.span, (), group.position)
            agreements.append(Operation(YES_OR_NO, own.span, (own, follows), "is in" if follows.type.member else "is"))
    return tuple(agreements)


def _in_terms_of(value: Expression, groups: list[Group]) -> Expression:
    for group in groups:
        if group.member == value:
            return Current(value.type, value.span, (), group.position)
    return replace(value, operands=tuple(_in_terms_of(operand, groups) for operand in value.operands))
