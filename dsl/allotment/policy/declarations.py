"""Checks tables, grids, lists and curves."""

from __future__ import annotations

from collections import Counter
from functools import partial
from itertools import pairwise

from allotment.basics.limits import LONGEST_RANGE
from allotment.basics.phrases import did_you_mean, nearest, quoted
from allotment.basics.values import UNLIMITED, Number, Value, shown
from allotment.policy.expressions import Constant
from allotment.policy.lookups import missing_singular, table_named
from allotment.policy.names import Names, Reported, each
from allotment.policy.schema import (
    DATE,
    NUMBER,
    TEXT,
    TIME_SPAN,
    WHOLE_NUMBER,
    YES_OR_NO,
    Column,
    DataFile,
    GridDeclaration,
    Headers,
    TableDeclaration,
    Type,
    list_of,
    row_of,
)
from allotment.policy.typed import Typer
from allotment.policy.types import ANYTHING, as_number, described, is_a, spelled_as
from allotment.syntax.tree import UNPARSED, Node

_PLAIN_TYPES = {
    "text_type": TEXT,
    "number_type": NUMBER,
    "whole_number_type": WHOLE_NUMBER,
    "yes_or_no_type": YES_OR_NO,
    "date_type": DATE,
    "time_span_type": TIME_SPAN,
}
_TYPE_WORDS = ("text", "number", "whole number", "yes or no", "date", "time span")
_OTHER_WORDS = {
    "string": "text", "str": "text", "int": "whole number", "integer": "whole number", "float": "number",
    "decimal": "number", "boolean": "yes or no", "bool": "yes or no", "whole": "whole number",
    "time": "time span", "numbers": "number",
}  # fmt: skip
_SOURCES = ("one_column", "several_columns", "column_range")


def names_of(statement: Node) -> tuple[str, str]:
    """The plural and the singular."""
    return statement[0].text, (statement.inside("singular") or statement[0]).text


def table(typer: Typer, statement: Node) -> TableDeclaration:
    names = typer.names
    name, singular = names_of(statement)
    columns: dict[str, Column] = {}
    for line in statement.all("column", UNPARSED):
        if not line.parts:
            names.nameless.add(name)
            continue
        column = line[0].text
        with names.spoiling(f"{name}.{column}"):
            if line.kind == UNPARSED:
                raise Reported
            if column in columns:
                names.refuse(line[0].span, f'"{name}" has a column "{column}" already.', "Remove or rename one.")
            columns[column] = _column(typer, line, column, line[1])
    return TableDeclaration(name, singular, columns, statement[0].span, _file(statement))


def _file(statement: Node) -> DataFile:
    (file,) = statement.all("file")
    sheet, encoding = file.inside("sheet"), file.inside("encoding")
    return DataFile(file[0].text, sheet.text if sheet else None, encoding.text if encoding else None, file[0].span)


def _column(typer: Typer, line: Node, name: str, type_node: Node) -> Column:
    names = typer.names
    kind = _type(names, type_node)
    headers = _headers(names, line) or Headers("one", (name,), line[0].span, implied=True)
    if headers.form != "one" and not kind.member and kind != TIME_SPAN:
        mend = f'Write "from column" for one, or make it a list:  {name}: list of {type_node.span.words}'
        names.refuse(headers.span, "Only a list or a time span can come from several columns.", mend)
    key, optional, default = line.find("key"), line.find("optional"), line.inside("default")
    if key and (optional or default or kind.member):
        spare = '"list of".' if kind.member else '"optional".' if optional else "the default."
        names.refuse(key.span, "A key is one value that every row has.", "Choose another key, or remove " + spare)
    value = None if default is None else _default(typer, default, kind)
    return Column(name, kind, headers, line[0].span, bool(key), bool(optional), value)


def _type(names: Names, node: Node) -> Type:
    if node.kind == "list_type":
        return list_of(_type(names, node[0]))
    if node.kind == "one_of_type":
        return Type("text", options=tuple(option.text for option in node.parts))
    if node.kind != "reference_type":
        return _PLAIN_TYPES[node.kind]
    tables = names.declared("table", "list")
    if node.text in names.spoiled:
        raise Reported
    if node.text not in tables:
        otherwise = f"A type is {quoted(_TYPE_WORDS, 'or')}, or the name of a table."
        known = [*_TYPE_WORDS, *tables]
        near = nearest(_OTHER_WORDS.get(node.text.casefold(), node.text), known, cutoff=0.7)
        mend = f'Did you mean "{near}"?' if near else otherwise
        mend = missing_singular(names, node.text) or mend
        names.refuse_unknown(node.text, node.span, f'There is no type or table called "{node.text}".', mend, known)
    return row_of(names.statements[node.text][0].text)


def _headers(names: Names, line: Node) -> Headers | None:
    source = line.find(*_SOURCES)
    if source is None:
        return None
    for position in source.all("NUMBER"):
        if not position.text.isdigit() or not 0 < len(position.text.lstrip("0")) < 6:
            names.refuse(position.span, "Columns are counted from 1.", f'For a header, write "{position.text}".')
    given = tuple(int(part.text) if part.kind == "NUMBER" else part.text for part in source.parts)
    if source.kind == "one_column":
        return Headers("one", given, source.span)
    return Headers("range" if source.kind == "column_range" else "several", given, source.span)


def _default(typer: Typer, node: Node, kind: Type) -> Value:
    names = typer.names
    written = typer.constant(node, "a default")
    members = written.value if written.type.member else (written.value,)
    if kind.single.table:
        members, fits = tuple(map(shown, members)), True
    else:
        spelled = spelled_as(names, written, kind.single)
        assert isinstance(spelled, Constant)
        members = spelled.value if written.type.member else (spelled.value,)
        fits = spelled.type.single in (kind.single, ANYTHING)
    if not fits or (written.type.member and not kind.member):
        text = f"The default must be {described(names, kind)}, but {is_a(names, written)}."
        names.refuse(node.span, text, "Text stands in double quotes, and a number, yes or no without.")
    for member in members:
        if kind.single.options and member not in kind.single.options:
            text = f'The default must be {quoted(kind.single.options, "or")}, and not "{member}".'
            names.refuse(node.span, text, did_you_mean(member, kind.single.options))
        if kind.single.whole and abs(member) != UNLIMITED and member != int(member):
            names.refuse(node.span, f"The default must be a whole number, and {shown(member)} is not.", "Round it.")
    return members if kind.member else members[0]


def value_list(typer: Typer, statement: Node) -> TableDeclaration:
    names, members = typer.names, statement[-1]
    written = each(*(partial(typer.constant, member, "a list") for member in members.parts))
    if members.kind == "member_range":
        for end in written:
            if type(end.value) is not int:
                names.refuse(end.span, f'A range runs between whole numbers, and "{end.words}" is not one.')
        first, last = (end.value for end in written)
        if not 0 <= last - first < LONGEST_RANGE:
            text = f"A range runs upwards over at most {LONGEST_RANGE:,} numbers, and {first} to {last} does not."
            mend = f"Write  {last} to {first}" if 0 < first - last < LONGEST_RANGE else "Use a shorter range."
            names.refuse(members.span, text, mend)
        values = tuple(range(first, last + 1))
    else:
        values = tuple(v for member in written for v in (member.value if member.type.member else (member.value,)))
        for member in written:
            if member.type.single not in (TEXT, NUMBER) or member.type.single != written[0].type.single:
                names.refuse(member.span, f"A list holds all numbers or all text, but {is_a(names, member)}.")
        if repeated := [value for value, times in Counter(values).items() if times > 1]:
            names.refuse(members.span, f'"{shown(repeated[0])}" stands twice in this list.', "Remove one.")
    span = statement[0].span
    key = Column("value", written[0].type.single, Headers("one", ("value",), span, implied=True), span, key=True)
    return TableDeclaration(*names_of(statement), {"value": key}, span, values=values)


def grid(typer: Typer, statement: Node) -> GridDeclaration:
    names = typer.names
    lines = []
    for word, example in (("rows", "students"), ("columns", "projects"), ("cells", "number")):
        found = statement.all(f"grid_{word}")
        if len(found) != 1:
            text = f'A grid has one "{word}:" line, and this one has {len(found) or "none"}.'
            names.refuse(found[1].span if found else statement[0].span, text, f"For example:  {word}: {example}")
        lines.append(found[0])
    rows, columns, cells = lines
    row_table, column_table = each(*(partial(table_named, names, line[0]) for line in (rows, columns)))
    if row_table is column_table:
        text = (
            f'The rows and the columns are both "{row_table.name}", so a placement would not say which cell is meant.'
        )
        names.refuse(columns[0].span, text)
    row_header = _headers(names, rows)
    if row_header and row_header.form != "one":
        names.refuse(row_header.span, "The keys of the rows stand in one column.", 'Write "from column".')
    if key := cells.find("key"):
        names.refuse(key.span, "The cells of a grid are no key.", 'Remove "key".')
    name = statement[0].text
    cell = _column(typer, cells, name, cells[0])
    headers = _headers(names, columns)
    return GridDeclaration(
        name, _file(statement), row_table.name, row_header, column_table.name, headers, cell, statement[0].span
    )


def curve(typer: Typer, statement: Node) -> tuple[tuple[Number, Number], ...]:
    def number(node: Node) -> Number:
        written = typer.constant(node, "the points of a curve")
        as_number(typer.names, written)
        if abs(written.value) == UNLIMITED:
            typer.names.refuse(node.span, 'A point cannot be "unlimited".', "A curve is flat beyond its last point.")
        value: Number = written.value
        return value

    lines = statement.all("point")
    numbers = each(*(partial(number, part) for line in lines for part in line.parts))
    points = tuple(zip(numbers[::2], numbers[1::2], strict=True))
    for line, (before, point) in zip(lines[1:], pairwise(points), strict=True):
        if point[0] <= before[0]:
            text = f"The points of a curve run upwards, but {shown(point[0])} comes after {shown(before[0])}."
            typer.names.refuse(line[0].span, text, "Sort the lines by their left side, and give each value once.")
    return points
