"""Checks functions, curves, and counts and totals."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, cast

from allotment.basics.phrases import did_you_mean, listed
from allotment.policy.expressions import (
    SUBJECT,
    SUMMARIES,
    TARGET,
    Curve,
    Expression,
    Operation,
    OverGroups,
    OverPlacements,
    Summary,
    TableSize,
)
from allotment.policy.groups import grouping_of
from allotment.policy.lookups import missing_singular
from allotment.policy.names import Names, Reported, each
from allotment.policy.ratios import multiplied_out
from allotment.policy.schema import NUMBER, TableDeclaration
from allotment.policy.scope import Scope
from allotment.policy.types import as_list, as_number
from allotment.syntax.tree import Node

if TYPE_CHECKING:
    from allotment.policy.typed import Typer

# The fewest and the most values that each takes.
FUNCTIONS = {"min": (2, 1000), "max": (2, 1000), "abs": (1, 1), "round": (1, 2), "size": (1, 1)}
_OTHER_WORDS = {"sum": "total", "mean": "average", "avg": "average", "len": "size", "length": "size", "number": "count"}
_CONDITIONS = ("is", "not", "and", "or", "below", "above", "includes")
_OVER_PLACEMENTS = {"min": "smallest", "max": "largest"}


def call(typer: Typer, node: Node, scope: Scope) -> Expression:
    names, name = typer.names, node[0].text
    arguments = [part for part in node.parts[1:] if part.kind not in ("different", "where", "for_each")]
    if name in SUMMARIES:
        return _summary(typer, node, arguments, scope)
    if name in names.spoiled:
        raise Reported
    if name not in FUNCTIONS and name not in names.declared("curve"):
        known = [*SUMMARIES, *FUNCTIONS, *names.declared("curve")]
        mend = did_you_mean(_OTHER_WORDS.get(name.casefold(), name), known, f"There are {listed(known, most=20)}.")
        names.refuse_unknown(name, node[0].span, f'There is no function or curve called "{name}".', mend, known)
    instead = f'Over placements or groups, write "{_OVER_PLACEMENTS[name]}".' if name in _OVER_PLACEMENTS else None
    if extra := node.find("different", "where", "for_each"):
        names.refuse(extra.span, f'"{name}" works on plain values, so this part cannot stand in it.', instead)
    fewest, most = FUNCTIONS.get(name, (1, 1))
    if not fewest <= len(arguments) <= most:
        wanted = {1: "one value", 2: "one value, and then the number of decimals"}.get(most, "two or more values")
        names.refuse(node.span, f'"{name}" takes {wanted}.', instead)
    if name == "size":
        return _size(typer, node, arguments[0], scope)
    values = each(*(partial(as_number, names, value) for value in typer.parts(arguments, scope)))
    if name == "round" and len(arguments) == 2:
        digits = values[1] = typer.constant(arguments[1], "the number of decimals", scope.lets)
        if digits.value not in range(-20, 21):
            names.refuse(digits.span, "The number of decimals is a whole number from -20 to 20.")
    if name in FUNCTIONS:
        return Operation(NUMBER, node.span, tuple(values), name)
    names.used.add(name)
    if name not in names.curves:
        names.refuse(node[0].span, f"A curve cannot be used in {scope.what}.", "Write the number itself.")
    return Curve(NUMBER, node.span, tuple(values), names.curves[name])


def _size(typer: Typer, node: Node, argument: Node, scope: Scope) -> Expression:
    table = typer.names.schema.table_named(argument.text) if argument.kind == "name" else None
    if table is not None:
        return TableSize(NUMBER, node.span, (), table.name)
    members = as_list(typer.names, typer.part(argument, scope), '"size" counts the members of a list or a table.')
    return Operation(NUMBER, node.span, (members,), "size")


def _summary(typer: Typer, node: Node, arguments: list[Node], scope: Scope) -> Expression:
    names, name = typer.names, cast(Summary, node[0].text)
    different, over_groups = node.find("different"), node.find("for_each")
    if not scope.among_groups:
        mend = 'Counts and totals stand in goals, in measures, and after "for each …:" or "overall:".'
        if scope.what in SUMMARIES:
            mend = f'To work it out for each group, add "for each …" inside the outer "{scope.what}".'
        elif scope.what in ('"allow"', '"forbid"', '"require"'):
            mend = 'It judges one placement at a time. For a limit on a count, write "each … takes" or "for each …:".'
        span, called = (scope.use, scope.use.text) if scope.use else (node.span, name)
        what = f'"{scope.what}" of single placements' if scope.what in SUMMARIES else scope.what
        names.refuse(span, f'"{called}" looks at many placements, so it cannot stand in {what}.', mend)
    if name == "average" and not scope.in_measure:
        inside = node.span.words.removeprefix(name).strip()
        picked = over_groups or node.find("where")
        members = f"{'total(1' if over_groups else 'count(placements'}{f' {picked.span.words}' if picked else ''})"
        in_a_goal = f"Aim at  total{inside}  instead, which is as good when {members} is fixed."
        mend = multiplied_out(typer, scope, f"total{inside}", members, in_a_goal)
        names.refuse(node[0].span, '"average" is a ratio, so it can stand only in a measure.', mend)
    if different and name != "count":
        names.refuse(different.span, '"different" can stand only in "count".', "Remove it.")
    if len(arguments) > 1 and not different:
        instead = {"largest": "max(a, b)", "smallest": "min(a, b)", "count": "count(different a, b)"}.get(name, "a + b")
        names.refuse(arguments[1].span, f'"{name}" takes one value.', f"For several, write  {instead}.")
    if over_groups and name == "count":
        counts = node.span.source.text[node.span.start : over_groups.span.start].strip()
        mend = (
            f"To count the groups, write  total(1 {over_groups.span.words}).\n"
            f"  For a count in each group, close the bracket first:  {counts}) {over_groups.span.words}"
        )
        names.refuse(over_groups.span, '"count" counts placements, and takes no "for each".', mend)
    if over_groups:
        grouping, inner = grouping_of(typer, over_groups, scope)
        return OverGroups(NUMBER, node.span, (typer.number(arguments[0], inner),), name, grouping)
    inner = scope.of_placement(name)
    if name == "count" and not different:
        counted_as(names, arguments[0])
        arguments = []
    check = typer.value if different else typer.number
    where, *values = each(
        partial(typer.where, node.find("where"), inner), *(partial(check, argument, inner) for argument in arguments)
    )
    operands = tuple(value for value in values if value is not None)
    return OverPlacements(NUMBER, node.span, operands, "different" if different else name, where)


def counted_as(names: Names, word: Node) -> TableDeclaration | None:
    """Placements are counted under the subject's name, the target's, or their own (which gives None)."""
    if not names.roles or word.text in names.spoiled:
        raise Reported
    tables = [names.roles[SUBJECT], names.roles[TARGET]]
    table = names.schema.table_named(word.text)
    if table in tables or word.text == "placements":
        return table
    known = [*(table.name for table in tables), "placements"]
    text = f'Placements are counted as {listed(known, "or")}, and not as "{word.span.words}".'
    mend = f"To count how many different ones there are, write  count(different {word.span.words})."
    if table is None and word.kind in ("name", "NAME"):
        mend = "Write one of those."
        if word.text in ("ranked", *names.declared("let")):
            names.refuse(word.span, text, f"Write  {known[0]} where {word.text}")
        mend = missing_singular(names, word.text) or did_you_mean(word.text, known, mend) or mend
        names.refuse_unknown(word.text, word.span, text, mend, known)
    elif table is None and word.kind.startswith(_CONDITIONS):
        mend = f"Write  {known[0]} where {word.span.words}"
    elif table is None:
        mend += f"\n  To count only some, write  count({known[0]} where …). To add values up, write  total(…)."
    elif word.kind == "NAME":
        mend = f'To limit the different ones, write "for each …:" and then  count(different {table.singular}) <= …'
    names.refuse(word.span, text, mend)
