"""Which types fit where, and the few conversions that a reader takes for granted."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import date

from allotment.basics.values import TimeSpan, Value
from allotment.policy.expressions import Constant, Expression, KeyOf, Operation
from allotment.policy.names import Names
from allotment.policy.schema import DATE, NUMBER, TEXT, TIME_SPAN, YES_OR_NO, Type, list_of

ANYTHING = Type("anything")
_TIME_SPAN = re.compile(r"(\d\d?)[:.]([0-5]\d)\s*[-–]\s*(\d\d?)[:.]([0-5]\d)")


def described(names: Names, kind: Type) -> str:
    if kind.member is not None:
        member = kind.member
        plural = {"text": "text", "yes or no": "yes or no", "anything": "nothing"}.get(member.kind, member.kind + "s")
        return f"a list of {member.table or plural}"
    if kind.table is not None:
        return f"one of the {kind.table}"
    return {"text": "text", "yes or no": "a condition (yes or no)"}.get(kind.kind, f"a {kind.kind}")


def is_a(names: Names, value: Expression) -> str:
    words = value.words if value.words[0] in '"“' else f'"{value.words}"'
    return f"{words} is {described(names, value.type)}"


def keyed(names: Names, value: Expression) -> Expression:
    """A row, or a list of rows, as its key."""
    table = value.type.single.table
    if table is None:
        return value
    keys = names.schema.tables[table].keys
    key = keys[0] if len(keys) == 1 and keys[0].type.kind != "row" else None
    kind = key.type if key else TEXT
    return KeyOf(list_of(kind) if value.type.member else kind, value.span, (value,), key.name if key else None)


def as_condition(names: Names, value: Expression) -> Expression:
    if value.type != YES_OR_NO:
        mend = f"Compare it with something, as in  {value.words} {'>= 1' if value.type == NUMBER else 'is not empty'}."
        names.refuse(value.span, f"A condition is needed here, but {is_a(names, value)}.", mend)
    return value


def as_number(names: Names, value: Expression, or_date: bool = False) -> Expression:
    number = keyed(names, value)
    if number.type != NUMBER and not (or_date and number.type == DATE):
        mend = None
        if value.type == YES_OR_NO:
            mend = f"To count, write  count(placements where {value.words}); or write  if {value.words} then 1 else 0."
        elif value.type.member:
            mend = f"For the number of its members, write  size({value.words})."
        elif value.type.table:
            mend = _number_columns(names, value)
        elif value.type == TEXT:
            quoted = isinstance(value, Constant)
            mend = "Write a number without quotes." if quoted else 'If its column holds numbers, declare it "number".'
        wanted = "A number or a date" if or_date else "A number"
        names.refuse(value.span, f"{wanted} is needed here, but {is_a(names, value)}.", mend)
    return number


def _number_columns(names: Names, row: Expression) -> str:
    columns = names.schema.tables[row.type.table or ""].columns.values()
    column = next((column.name for column in columns if column.type == NUMBER), None)
    if column is None:
        return 'Declare a "number" column in its table, and name that after a dot.'
    return f"Name one of its columns, as in  {row.words}.{column}."


def as_list(names: Names, value: Expression, mend: str) -> Expression:
    if value.type.member is None:
        names.refuse(value.span, f"A list is needed here, but {is_a(names, value)}.", mend)
    return value


def alike(names: Names, left: Expression, right: Expression) -> tuple[Expression, Expression]:
    """Both sides with one type of value, each still a list if it was one."""
    first, second = left, right
    if ANYTHING in (left.type.single, right.type.single):
        return left, right
    if (left.type.single.table is None) != (right.type.single.table is None):
        first, second = keyed(names, left), keyed(names, right)
    first, second = spelled_as(names, first, second.type.single), spelled_as(names, second, first.type.single)
    if first.type.single != second.type.single:
        mend = None
        if {first.type.single, second.type.single} == {TEXT, NUMBER}:
            mend = "Text stands in double quotes, and a number without. Check too how the column is declared."
        elif {first.type.single, second.type.single} == {TEXT, YES_OR_NO}:
            mend = "Write yes or no without quotes."
        names.refuse(right.span, f"These do not go together: {is_a(names, left)}, but {is_a(names, right)}.", mend)
    return first, second


def spelled_as(names: Names, value: Expression, kind: Type) -> Expression:
    """Text written in the spec, as the date or time span that it spells."""
    if kind not in (DATE, TIME_SPAN) or value.type.single != TEXT:
        return value
    if isinstance(value, Operation) and value.name == "list":
        members = tuple(spelled_as(names, member, kind) for member in value.operands)
        return replace(value, type=list_of(kind), operands=members) if all(m.type == kind for m in members) else value
    if not isinstance(value, Constant):
        return value
    if value.type.member:
        return replace(value, type=list_of(kind), value=tuple(_spelled(names, value, t, kind) for t in value.value))
    return replace(value, type=kind, value=_spelled(names, value, value.value, kind))


def _spelled(names: Names, written: Expression, text: str, kind: Type) -> Value:
    if kind == DATE:
        try:
            return date.fromisoformat(text)
        except ValueError:
            names.refuse(written.span, f'"{text}" is not a date.', 'Write it as year, month and day: "2027-07-19".')
    if match := _TIME_SPAN.fullmatch(text):
        hour, minute, end_hour, end_minute = map(int, match.groups())
        return TimeSpan(hour * 60 + minute, end_hour * 60 + end_minute)
    names.refuse(written.span, f'"{text}" is not a time span.', 'Write it as "08:30-11:10".')
