"""Resolves a name, or a column after a dot."""

from __future__ import annotations

from dataclasses import replace

from allotment.basics.phrases import did_you_mean, listed, nearest, quoted
from allotment.basics.source import Span
from allotment.policy.expressions import (
    PLACEMENT,
    SUBJECT,
    SUMMARIES,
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
from allotment.syntax.hints import NUMBER_WORDS
from allotment.syntax.tree import Node

BUILT_IN = ("rank", "ranked")
_OTHER_WORDS = {
    "true": "yes", "false": "no", "unranked": "not ranked", "blank": "empty", "null": "empty", "infinity": "unlimited",
    "a": "1", "an": "1",
    **{word: str(number) for number, word in enumerate(NUMBER_WORDS)},
}  # fmt: skip


def table_named(names: Names, word: Node) -> TableDeclaration:
    if table := names.schema.table_named(word.text):
        return table
    if word.text in names.spoiled:
        raise Reported
    known = names.declared("table", "list")
    mend = did_you_mean(word.text, known, f"The tables are {listed(names.schema.tables)}." if known else None)
    mend = missing_singular(names, word.text) or mend or f'Declare it:  table {word.text} from "…":'
    names.refuse_unknown(word.text, word.span, f'There is no table called "{word.text}".', mend, known)


def missing_singular(names: Names, name: str) -> str | None:
    """The mend, where the name looks like the singular of a table that declares none."""
    without = [plural for plural in names.declared("table", "list") if not names.statements[plural].find("singular")]
    plural = next((plural for plural in without if plural in (f"{name}s", f"{name}es", f"{name[:-1]}ies")), None)
    return plural and f"Declare its singular:  {names.statements[plural].kind} {plural} ({name})"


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
    known = [*names.statements, *BUILT_IN]
    names.refuse_unknown(name, span, f'Nothing is called "{name}".', _mend_for_unknown(names, name, known), known)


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
        needer = " ".join(span.words.split()[:3])
        names.refuse(span, f'"{needer}" needs ranks, and no line says how the {targets} are ranked.', mend)


def current_row(names: Names, table: TableDeclaration, span: Span, scope: Scope) -> Expression:
    groups = [group for group in scope.groups if group.member.type.single.table == table.name]
    if scope.among_groups and groups:
        group = next((group for group in reversed(groups) if group.table), groups[-1])
        # Beside a group such as student.fixed_lab, "lab" is still the target, as in the group lab.building.
        if group.table or (len(groups) == 1 and table not in names.roles.values()):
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
    mend = f"Declare it in the table. So far that has {listed(table.columns, most=12) or 'none'}."
    place = word.span
    if near := nearest(word.text, table.columns, cutoff=0.8):
        mend = f'Did you mean "{near}"?'
    elif elsewhere := _with_tables(names, word.text):
        mend, place = f"Did you mean {elsewhere}?", span
    elif near := nearest(word.text, table.columns):
        mend = f'Did you mean "{near}"? If not, declare it in the table.'
    text = f'The table "{table.name}" has no column "{word.text}".'
    names.refuse_unknown(f"{table.name}.{word.text}", place, text, mend, table.columns)


def _with_tables(names: Names, column: str) -> str:
    tables = names.schema.tables.values()
    return quoted((f"{table.singular}.{column}" for table in tables if column in table.columns and table.file), "or")


def _mend_for_unknown(names: Names, name: str, known: list[str]) -> str:
    if columns := _with_tables(names, name):
        return f"A column needs its table before it. Did you mean {columns}?"
    if name == "placements":
        return "To count them, write  count(placements)."
    if name in SUMMARIES:
        return f"Say of what, in brackets, as in  {name}({'placements' if name == 'count' else '…'})."
    if name == "empty":
        return 'To ask whether a value is missing, write "is empty" or "is not empty" after it.'
    if ours := _OTHER_WORDS.get(name.casefold()):
        return f'Did you mean "{ours}"?'
    tables = names.schema.tables.values()
    columns_too = [f"{table.singular}.{column}" for table in tables if table.file for column in table.columns]
    if singular := missing_singular(names, name):
        return singular
    if near := nearest(name, [*known, *columns_too, "yes", "no", "unlimited", "empty"], cutoff=0.75):
        return f'Did you mean "{near}"?'
    return f"If it is meant as text, put it in double quotes. Otherwise declare it:  setting {name} = …"
