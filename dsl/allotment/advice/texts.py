"""Text, or a key, that is compared with a column in which it occurs nowhere."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from allotment.basics.messages import Message, warning
from allotment.basics.phrases import nearest, quoted
from allotment.basics.values import Empty, Value, shown
from allotment.formulas.case import Case
from allotment.policy.expressions import (
    Constant,
    Current,
    Expression,
    Field,
    GridCell,
    Grouping,
    KeyOf,
    Operation,
    OverGroups,
)
from allotment.policy.policy import Clause, expressions_in

_MATCHES = ("is", "is in", "includes all", "includes any")
_MOST_VALUES_COMPARED = 2_000
Members = dict[int, Expression]


def absent_values(case: Case) -> dict[Message, list[str]]:
    """Each warning with the names of the clauses in which its value stands."""
    policy = case.policy
    found: dict[Message, list[str]] = {}
    columns: dict[Expression, tuple[str, Collection[Value]] | None] = {}
    for part in (policy.assign, policy.ranking, policy.unite, *policy.clauses):
        groups = _members(getattr(getattr(part, "sentence", part), "grouping", None))
        for expression in expressions_in(part):
            for column, written in _comparisons(expression, groups):
                if column not in columns:
                    columns[column] = _contents(case, column)
                if contents := columns[column]:
                    for message in _absent(written, *contents):
                        found.setdefault(message, []).extend([part.name] if isinstance(part, Clause) else [])
    return found


def _members(grouping: Grouping | None) -> Members:
    return {group.position: group.member for group in grouping.groups} if grouping else {}


def _comparisons(expression: Expression, groups: Members) -> Iterator[tuple[Expression, Constant]]:
    if isinstance(expression, OverGroups):
        groups = groups | _members(expression.grouping)
    if isinstance(expression, Operation) and expression.name in _MATCHES:
        for column, other in (expression.operands, expression.operands[::-1]):
            column = groups.get(column.position, column) if isinstance(column, Current) else column
            values = other.operands if isinstance(other, Operation) and other.name == "list" else (other,)
            yield from ((column, value) for value in values if isinstance(value, Constant))
    for part in expression.parts():
        yield from _comparisons(part, groups)


def _contents(case: Case, column: Expression) -> tuple[str, Collection[Value]] | None:
    """What to call the column, and its values. Those of a `one of` are all that it may hold, in the data or not."""
    kind = column.type.single
    if not isinstance(column, KeyOf) and (kind.kind != "text" or not isinstance(column, Field | GridCell)):
        return None
    if isinstance(column, GridCell):
        cells = (cell for row in case.data.grids[column.grid].cells.values() for cell in row.values())
        default = case.data.grids[column.grid].declaration.cells.default
        return f'the grid "{column.grid}"', kind.options or _distinct((*cells, *filter(None, [default])))
    table = case.data.tables[column.operands[0].type.single.table or ""]
    name = table.declaration.name
    values = (row.cells[column.column] if column.column else row.key for row in table.rows)
    if isinstance(column, KeyOf):
        return f"the {name}", _distinct(values)
    return f'the column "{column.column}" of the {name}', kind.options or _distinct(values)


def _distinct(cells: Iterable[Value]) -> dict[Value, None]:
    values = (value for cell in dict.fromkeys(cells) for value in (cell if type(cell) is tuple else (cell,)))
    return dict.fromkeys(value for value in values if type(value) is not Empty)


def _absent(written: Constant, column: str, values: Collection[Value]) -> Iterator[Message]:
    for value in written.value if written.type.member else (written.value,):
        if value not in values:
            text = f'"{shown(value)}" occurs nowhere in {column}, so it matches nothing.'
            yield warning(text, written.span.place, _mend(value, values))


def _mend(value: Value, values: Collection[Value]) -> str:
    if not values:
        return "Nothing at all stands there, so check the data."
    if value == "":
        return 'To look for a blank cell, write "is empty".'
    if isinstance(value, str):
        folded = value.casefold()
        if same := next((other for other in values if other.casefold() == folded), None):
            return f'Did you mean "{same}"? Capital letters count.'
        if near := nearest(value, islice(values, _MOST_VALUES_COMPARED)):
            return f'Did you mean "{near}"?'
    return f"What occurs there: {quoted(map(shown, values))}."
