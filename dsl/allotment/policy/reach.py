"""Finds how a placement reaches a table: as its subject, target or slot, through references, or as a pair's row."""

from __future__ import annotations

from collections.abc import Iterator

from allotment.basics.phrases import listed
from allotment.basics.source import Span
from allotment.policy.expressions import Current, Expression, Field, PairRow
from allotment.policy.names import Names, Reported
from allotment.policy.schema import Column, TableDeclaration, list_of, row_of

_MOST_CHAINS_TRIED = 10_000


def column_of(row: Expression, column: Column, span: Span) -> Field:
    return Field(list_of(column.type) if row.type.member else column.type, span, (row,), column.name)


def reached(names: Names, table: TableDeclaration, span: Span) -> Expression:
    """The current row of the table; or the current rows, when the one chain that leads there passes a list."""
    chains = _chains(names, table, span, ())
    if len(chains) == 1:
        return chains[0]
    if chains:
        mend = f"Say which: {listed((_spelling(names, chain) for chain in chains), 'or')}."
        names.refuse(span, f'"{table.singular}" could mean several things, since several columns lead to it.', mend)
    if names.nameless or any("." in name or name in names.declared("table", "list") for name in names.spoiled):
        raise Reported
    roles = listed((role.singular for role in names.roles.values()), "or")
    if table.holds_pair_facts:
        text = f'A placement does not say which row of "{table.name}" is meant.'
        names.refuse(span, text, f"Each of its keys must be the {roles}, or one row that they lead to.")
    mend = f"Give the {roles} a column that refers to it:  {table.singular}: {table.singular}"
    names.refuse(span, f'Nothing leads from a placement to "{table.name}".', mend)


def _chains(names: Names, table: TableDeclaration, span: Span, seeking: tuple[str, ...]) -> list[Expression]:
    if not names.roles:
        raise Reported
    starts: list[Expression] = [Current(row_of(t.name), span, (), role) for role, t in names.roles.items()]
    if own := [start for start in starts if start.type.table == table.name]:
        return own
    if table.holds_pair_facts and (pair := _pair_row(names, table, span, seeking)):
        return [pair]
    current = frozenset(role.name for role in names.roles.values())
    found = [chain for start in starts for chain in _onward(names, start, table.name, current)]
    if not found:
        others = [t for t in names.schema.tables.values() if t.holds_pair_facts and t.name not in current]
        pairs = [_pair_row(names, other, span, (*seeking, table.name)) for other in others]
        found = [chain for pair in pairs if pair for chain in _onward(names, pair, table.name, current)]
    return [chain for chain in found if not chain.type.member] or found


def _pair_row(names: Names, table: TableDeclaration, span: Span, seeking: tuple[str, ...]) -> Expression | None:
    tables = [key.type.table or "" for key in table.keys]
    if table.name in seeking or len(set(tables)) < len(tables) or any(t not in names.schema.tables for t in tables):
        return None
    keys = [_chains(names, names.schema.tables[name], span, (*seeking, table.name)) for name in tables]
    if any(len(chains) != 1 or chains[0].type.member for chains in keys):
        return None
    return PairRow(row_of(table.name), span, tuple(chains[0] for chains in keys), table.name)


def _onward(names: Names, start: Expression, goal: str, current: frozenset[str]) -> Iterator[Expression]:
    """Chains that visit no table twice, and never come back through the subject, target or slot."""
    waiting = [(start, current | {start.type.table})]
    for _ in range(_MOST_CHAINS_TRIED):
        if not waiting:
            return
        row, passed = waiting.pop(0)
        for column in names.schema.tables[row.type.single.table or ""].columns.values():
            table = column.type.single.table
            if table == goal:
                yield column_of(row, column, row.span)
            elif table in names.schema.tables and table not in passed:
                waiting.append((column_of(row, column, row.span), passed | {table}))


def _spelling(names: Names, chain: Expression) -> str:
    if isinstance(chain, Field):
        return f"{_spelling(names, chain.operands[0])}.{chain.column}"
    return names.schema.tables[chain.type.table or ""].singular
