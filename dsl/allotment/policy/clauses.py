"""Checks rules, wishes, goals and measures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from allotment.basics.source import Span
from allotment.policy.calls import counted_as
from allotment.policy.expressions import SUBJECT, Constant, Expression, Grouping
from allotment.policy.groups import group_of, grouping_by, grouping_of
from allotment.policy.lookups import needs_ranks, rank_of_placement, table_named
from allotment.policy.names import Reported, each
from allotment.policy.policy import (
    Allow,
    Apart,
    Clause,
    Goal,
    Holds,
    Measure,
    NoReverse,
    Order,
    Require,
    Rule,
    Sentence,
    Takes,
    Together,
    Twice,
    Wish,
)
from allotment.policy.schema import WHOLE_NUMBER
from allotment.policy.scope import Scope, among_groups
from allotment.policy.setup import PAIR, order, quantity
from allotment.policy.typed import Typer
from allotment.syntax.tree import Node


def clause(typer: Typer, statement: Node) -> Clause:
    reason = statement.inside("because")
    body = [part for part in statement.parts[1:] if part.kind not in ("because", "weight", "priority")]
    text = Span(statement.span.source, body[0].span.start, body[-1].span.end)
    head = (statement[0].text, reason.text if reason else None, statement[0].span, text)
    if statement.kind == "rule":
        return Rule(*head, _sentence(typer, body[0]))
    if statement.kind == "measure":
        scope = among_groups("a measure", in_measure=True)
        grouping, scope = grouping_of(typer, body[1], scope) if body[1:] else (None, scope)
        return Measure(*head, typer.value(body[0], scope), grouping)
    emphasis: tuple[Expression, int] | None = None
    with typer.names.spoiling():
        emphasis = _emphasis(typer, statement)
    if statement.kind == "wish":
        sentence = _sentence(typer, body[0])
        return Wish(*head, *_sound(emphasis), sentence)
    aim = body[0]
    if not aim.parts:
        needs_ranks(typer.names, aim.span)
    value = typer.number(aim[0], among_groups("a goal")) if aim.parts else None
    return Goal(*head, *_sound(emphasis), "maximize" if aim.kind in ("maximize", "top_choices") else "minimize", value)


def _sound(emphasis: tuple[Expression, int] | None) -> tuple[Expression, int]:
    if emphasis is None:
        raise Reported
    return emphasis


def _emphasis(typer: Typer, statement: Node) -> tuple[Expression, int]:
    for word in ("weight", "priority"):
        if again := statement.all(word)[1:]:
            typer.names.refuse(again[0].span, f"The {word} is given twice.", "Remove one.")
    weight: Expression = Constant(WHOLE_NUMBER, statement[0].span, (), 1)
    if written := statement.inside("weight"):
        weight = typer.number(written, Scope("a weight", frozenset()))
    if (written := statement.inside("priority")) is None:
        return weight, 1
    priority = typer.constant(written, "a priority").value
    if type(priority) is not int or priority < 1:
        typer.names.refuse(written.span, "A priority is a whole number from 1 up.", "Priority 1 comes first.")
    return weight, priority


def _sentence(typer: Typer, node: Node) -> Sentence:
    groups = among_groups("a rule")
    match node.kind:
        case "allow" | "forbid":
            return Allow(typer.condition(node[0], Scope(f'"{node.kind}"')), forbids=node.kind == "forbid")
        case "require":
            return Require(typer.condition(node[0], Scope('"require"')))
        case "takes":
            return _takes(typer, node, groups)
        case "twice":
            return Twice(grouping_by(typer, list(node.parts), groups)[0])
        case "together" | "apart":
            _name_the_subjects(typer, node[0])
            by = group_of(typer, node[1], Scope(f'"keep {node.kind}"', frozenset((SUBJECT,))))
            return Together(by) if node.kind == "together" else Apart(by)
        case "no_reverse":
            scope = Scope('"no reverse assignments"', PAIR)
            rank = rank_of_placement(typer.names, node.span, scope)
            by_value = node.find("higher", "lower")
            claim = (
                order(typer, by_value, scope) if by_value else Order(replace(rank, alias="rank"), higher_first=False)
            )
            return NoReverse(claim, typer.where(node.find("where"), scope))
    grouping, inner = grouping_of(typer, node[0], groups) if node.kind == "in_every" else (Grouping(), groups)
    return Holds(grouping, typer.condition(node[-1], inner))


def _takes(typer: Typer, node: Node, scope: Scope) -> Takes:
    grouping, inner = grouping_of(typer, node, scope)
    (unit,) = node.all("NAME")
    last = node[-1] if node[-1].kind == "where" else None
    checks: tuple[Callable[[], Any], ...] = (
        partial(quantity, typer, node[node.parts.index(unit) - 1], inner),
        partial(typer.where, last, inner.of_placement('the "where" that picks what is counted')),
        partial(counted_as, typer.names, unit),
    )
    limits, counted, table = each(*checks)
    return Takes(grouping, limits, bool(node.find("or_none")), counted, table)


def _name_the_subjects(typer: Typer, word: Node) -> None:
    table = table_named(typer.names, word)
    if not typer.names.roles:
        raise Reported
    subjects = typer.names.roles[SUBJECT]
    if table is not subjects:
        text = f"It is the {subjects.name} that can be kept together or apart."
        typer.names.refuse(word.span, text, f"Write  keep {subjects.name} …")
