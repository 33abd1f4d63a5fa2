"""Checks the order in which subjects take their turns, which is given apart from the spec."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from allotment.basics.messages import Mistakes, Place, mistake
from allotment.basics.source import Source
from allotment.policy.checker import Checker
from allotment.policy.expressions import SUBJECT
from allotment.policy.names import Names, Reported, each
from allotment.policy.policy import Order, Policy
from allotment.policy.scope import Scope
from allotment.policy.typed import Typer
from allotment.policy.types import is_a, keyed
from allotment.syntax.parser import parse, tree_of
from allotment.syntax.slips import known_slip, plain_slip
from allotment.syntax.tree import Node
from allotment.syntax.words import Word, read, statements, words_of

OPTION = "--by"
_DIRECTIONS = ("higher", "lower")
_DEPTHS = {"(": 1, "[": 1, ")": -1, "]": -1}


@dataclass(frozen=True)
class TurnOrder:
    """Each order decides what those before it leave tied. `uses` are where its lets and settings are declared."""

    text: str
    orders: list[Order]
    uses: set[Place]


def check_order(text: str, policy: Policy, settings: Mapping[str, str]) -> TurnOrder:
    """Raises Mistakes. `settings` are those that the policy was checked with."""
    source = Source(OPTION, " ".join(text.splitlines()).strip())
    example = f'Write  {OPTION} "higher {policy.assign.subjects.singular}.…"  with the name of a column.'
    pieces = list(_pieces([word for words in statements(source) for word in words]))
    if not all(pieces):
        raise mistake(
            f"{OPTION} has a comma with no order beside it." if pieces[1:] else f"{OPTION} is empty.", None, example
        )
    nodes = list(map(_parsed, pieces))
    checker = Checker(Names(settings), parse(policy.source)[0])
    checker.policy(policy.source, [])
    names = checker.names
    names.messages.clear()
    try:
        orders = each(
            *(partial(_order, checker.typer, words[0], node) for words, node in zip(pieces, nodes, strict=True))
        )
    except Reported:
        raise Mistakes(*names.messages) from None
    used = {part.text for node in nodes for part in names.written_out(node)}
    return TurnOrder(
        source.text, orders, {names.statements[name][0].span.place for name in used & set(names.statements)}
    )


def _pieces(words: list[Word]) -> Iterator[list[Word]]:
    depth = start = 0
    for index, word in enumerate(words):
        depth += _DEPTHS.get(word.text, 0)
        if word.text == "," and depth <= 0:
            yield words[start:index]
            start = index + 1
    yield words[start:]


def _parsed(words: list[Word]) -> Node:
    first, *rest = words
    if first.text not in _DIRECTIONS:
        mend = 'As in  "higher student.grade"  or  "lower student.applied, higher student.grade".'
        raise mistake('An order starts with "higher" or "lower", to say who goes first.', first.span.place, mend)
    if not rest:
        raise mistake(f'Nothing follows "{first.text}".', first.span.place, "Add the value to order by.")
    # The grammar reads only whole statements, so the value stands in the shortest that takes one.
    statement = [*(replace(word, span=first.span) for word in words_of("let order =")), *rest]
    reading = read(statement)
    if (at := reading.stuck_at) is not None:
        slip = known_slip(statement, reading, at) or plain_slip(statement, reading, at)
        advice = slip.mend and slip.mend.partition("\n  For example:  let ")[0]
        if at < len(statement) and statement[at].text in _DIRECTIONS:
            advice = "Put a comma between two orders."
        raise Mistakes(replace(slip, mend=advice))
    return tree_of(statement, reading)[1]


def _order(typer: Typer, direction: Word, node: Node) -> Order:
    names = typer.names
    value = typer.value(node, Scope("the order of turns", frozenset((SUBJECT,))))
    if value.type.member:
        mend = f"For the number of its members, write  size({value.words})."
        names.refuse(value.span, f"One value is needed to order by, but {is_a(names, value)}.", mend)
    return Order(keyed(names, value), direction.text == "higher")
