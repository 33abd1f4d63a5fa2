"""Resolves a name, or a column after a dot."""

from __future__ import annotations

from dataclasses import replace

from allotment.basics.phrases import did_you_mean, listed, nearest
from allotment.basics.source import Span
from allotment.policy.expressions import (
    PLACEMENT,
    SUBJECT,
    TARGET,
    Current,
    Expression,
    Field,
    GridCell,
    Operation,
    Rank,
)
from allotment.policy.names import Names, Reported
from allotment.policy.reach import column_of, reached
from allotment.policy.schema import NUMBER, YES_OR_NO, TableDeclaration
from allotment.policy.scope import Scope
from allotment.policy.types import is_a
from allotment.syntax.tree import Node

BUILT_IN = ("rank", "ranked")


def table_named(names: Names, word: Node) -> TableDeclaration:
    if table := names.schema.table_named(word.text):
        return table
    if word.text in names.spoiled:
        raise Reported
    known = names.declared("table", "list")
    mend = did_you_mean(word.text, known, f"The tables are {listed(names.schema.tables)}." if known else None)
    names.refuse(word.span, f'There is no table called "{word.text}".', mend)


def named_value(names: Names, name: str, span: Span, scope: Scope) -> Expression:
    """Anything that a bare name can be, but for a let or a setting."""
    if name in names.spoiled:
        raise Reported
    if table := names.schema.table_named(name):
        return current_row(names, table, span, scope)
    if grid := names.schema.grids.get(name):
        keys = tuple(current_row(names, names.schema.tables[t], span, scope) for t in (grid.rows, grid.columns))
        if any(key.type.member for key in keys):
            names.refuse(span, f'A placement leads to several cells of "{name}", so it has no single value.')
        return GridCell(grid.cells.type, span, keys, name)
    if name in BUILT_IN:
        rank = rank_of_placement(names, span, scope)
        unranked = Operation(YES_OR_NO, span, (rank,), "is empty")
        return rank if name == "rank" else Operation(YES_OR_NO, span, (unranked,), "not")
    if name in names.declared("curve"):
        names.refuse(span, f'"{name}" is a curve, so it needs a value to work on.', f"Write  {name}(…).")
    names.refuse(span, f'Nothing is called "{name}".', _mend_for_unknown(names, name))


def rank_of_placement(names: Names, span: Span, scope: Scope) -> Expression:
    needs_ranks(names, span)
    if "rank" in scope.lets:
        names.refuse(span, "The ranks cannot be made from themselves.", "Rank by a column or a grid.")
    pair = tuple(current_row(names, names.roles[role], span, scope) for role in (SUBJECT, TARGET))
    return scope.bind(Rank(NUMBER, span, pair))


def needs_ranks(names: Names, span: Span) -> None:
    if not names.roles or (not names.has_ranks and "rank" in names.spoiled):
        raise Reported
    if not names.has_ranks:
        subject, targets = names.roles[SUBJECT].singular, names.roles[TARGET].name
        mend = f"Add a line such as  rank {targets} by {subject}.choices"
        names.refuse(span, f'"{span.words}" needs ranks, and no line says how the {targets} are ranked.', mend)


def current_row(names: Names, table: TableDeclaration, span: Span, scope: Scope) -> Expression:
    groups = [group for group in scope.groups if group.member.type.single.table == table.name]
    if scope.among_groups and groups:
        group = next((group for group in reversed(groups) if group.table), groups[-1])
        if group.table or len(groups) == 1:
            return Current(group.member.type.single, span, (), group.position)
    row = _bound(names, reached(names, table, span), scope)
    if row.type.member and row.reads & PLACEMENT and (group_of_list := [g for g in groups if g.member == row]):
        return Current(row.type.single, span, (), group_of_list[-1].position)
    return row


def _bound(names: Names, chain: Expression, scope: Scope) -> Expression:
    operands = tuple(_bound(names, operand, scope) for operand in chain.operands)
    if isinstance(chain, Field):
        column = names.schema.tables[operands[0].type.single.table or ""].columns[chain.column]
        return scope.bind(column_of(operands[0], column, chain.span))
    return scope.bind(replace(chain, operands=operands))


def column_named(names: Names, row: Expression, word: Node, span: Span) -> Expression:
    table = names.schema.tables.get(row.type.single.table or "")
    if table is None:
        names.refuse(word.span, f'{is_a(names, row)}, so it has no column "{word.text}".', "Only a table's row has.")
    if column := table.columns.get(word.text):
        return column_of(row, column, span)
    if f"{table.name}.{word.text}" in names.spoiled:
        raise Reported
    if table.values is not None:
        names.refuse(word.span, f'"{table.name}" is a list, which has no columns.', f'Write "{row.words}" alone.')
    owner = _owner(names, word.text)
    otherwise = f"Declare it in the table, or use one of {listed(table.columns, 'or', most=12)}."
    mend = did_you_mean(word.text, table.columns, f'Did you mean "{owner}.{word.text}"?' if owner else otherwise)
    names.refuse(word.span, f'The table "{table.name}" has no column "{word.text}".', mend)


def _owner(names: Names, column: str) -> str | None:
    return next((table.singular for table in names.schema.tables.values() if column in table.columns), None)


def _mend_for_unknown(names: Names, name: str) -> str:
    if owner := _owner(names, name):
        return f'A column needs its table before it. Did you mean "{owner}.{name}"?'
    if name == "placements":
        return "To count them, write  count(placements)."
    if name.casefold() in ("true", "false"):
        return f'Did you mean "{"yes" if name.casefold() == "true" else "no"}"?'
    if near := nearest(name, [*names.statements, *BUILT_IN, "yes", "unlimited", "empty"], cutoff=0.7):
        return f'Did you mean "{near}"?'
    return f"If it is meant as text, put it in double quotes. Otherwise declare it:  setting {name} = …"
