"""Refuses products and ratios of counts in rules and goals, and shows how to do without them."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

from allotment.policy.expressions import SUMMARIES, Expression
from allotment.policy.scope import Scope
from allotment.syntax.tree import Node

if TYPE_CHECKING:
    from allotment.policy.typed import Typer

_COMPARISONS = {"below": "<", "not_above": "<=", "above": ">", "not_below": ">=", "is": "is", "is_not": "is not"}


def keep_linear(typer: Typer, scope: Scope, sign: str, left: Expression, right: Expression) -> None:
    names, node = typer.names, typer.path[-1]
    if sign == "/" and right.counts:
        above, below = (side.span.words for side in node.parts)
        in_a_goal = f"Aim at the lead over a fixed share instead, as in  {above} - 50% * {below}"
        mend = multiplied_out(typer, scope, above, below, in_a_goal)
        names.refuse(node.span, "A rule or goal cannot divide by a count or total.", mend)
    if sign == "*" and left.counts and right.counts:
        first, second = (side.span.words for side in node.parts)
        mend = (
            "One side must come from the data.\n"
            f"  If the first is only ever 0 or 1, write  (if {first} is 1 then {second} else 0)"
        )
        names.refuse(node.span, "A rule or goal cannot multiply two counts or totals.", mend)
    if sign == "^" and (left.counts or right.counts):
        mend = "Draw the shape as a curve, with a point for each value that matters."
        names.refuse(node.span, 'A rule or goal cannot use "^" on a count or total.', mend)


def multiplied_out(typer: Typer, scope: Scope, above: str, below: str, in_a_goal: str) -> str:
    """The mend for the ratio being typed: where it is one side of a comparison, that comparison without it."""
    steps = reversed(list(pairwise(typer.path)))
    around, side = next((step for step in steps if step[0].kind not in ("brackets", "name")), (None, None))
    if around is not None and around.kind in _COMPARISONS:
        limit = around[1] if around[0] is side else around[0]
        if _comes_from_data(typer, limit):
            factor = f"({limit.span.words})" if limit.kind in ("plus", "minus", "otherwise") else limit.span.words
            sides = [above, f"{factor} * {below}"][:: 1 if around[0] is side else -1]
            rewritten = f" {_COMPARISONS[around.kind]} ".join(sides)
            return f"For  {around.span.words}  write  {rewritten}\n  That says the same whenever {below} is above 0."
    if scope.what == "a goal":
        return f"{in_a_goal}\n  A measure may show the ratio itself."
    return f"Multiply it out. For a ratio of at most 50%, write  {above} <= 50% * {below}"


def _comes_from_data(typer: Typer, limit: Node) -> bool:
    """Judged by its words, since typing it could lead back here."""
    return not any(part.kind == "call" and part[0].text in SUMMARIES for part in typer.names.written_out(limit))
