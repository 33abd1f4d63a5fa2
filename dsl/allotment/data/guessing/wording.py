"""An outline -> the text of a spec."""

from __future__ import annotations

from collections.abc import Iterator
from textwrap import wrap

from allotment.basics.messages import Mistakes
from allotment.basics.phrases import quoted
from allotment.data.guessing.kinds import NOWHERE
from allotment.data.guessing.outline import GuessedColumn, GuessedGrid, GuessedTable, Outline, Page
from allotment.data.guessing.roles import FEWEST, MOST, Roles, amount
from allotment.data.guessing.series import numbered
from allotment.data.headers import folded
from allotment.data.positions import positions_of
from allotment.policy.schema import TEXT, Headers

_WIDTH = 110
_OPENING = """\
# A first draft, guessed from the headers and values of the files. Read every line, and correct what is wrong.
# A line that starts with # is a comment. A column that no rule needs can be deleted."""


def spec_of(outline: Outline, roles: Roles) -> str:
    subject, target = roles.subject, roles.target
    blocks = [
        [_OPENING],
        [f'title "{subject.name.capitalize()} to {target.name}"'.replace("_", " ")],
        *(_table(table, table.page) if table.page else _list(table) for table in outline.tables),
        *map(_grid, outline.grids),
        _assignment(roles),
        ["# There are no rules or goals yet, so any assignment would do. To use one of these, remove its # marks."],
        *([f"#{line}" for line in lines] for lines in _suggestions(roles)),
    ]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _comment(text: str | None, indent: str = "") -> list[str]:
    return wrap(text or "", _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")


def _text(text: str) -> str:
    """The language has no way to write a straight quote, but headers and keys match a curly one too."""
    return '"' + " ".join(text.replace('"', "”").split()) + '"'


def _names(table: GuessedTable) -> str:
    return table.name if table.singular == table.name else f"{table.name} ({table.singular})"


def _file(page: Page) -> str:
    sheet = page.layout.place.sheet
    return f'from "{page.path}"' + ("" if sheet is None else ' sheet "' + sheet.replace('"', "”") + '"')


def _list(table: GuessedTable) -> Iterator[str]:
    yield from _comment(table.note)
    line = f"list {_names(table)} ="
    for member in map(_text, table.keys):
        if len(line) + len(member) > _WIDTH:
            yield line
            line = " "
        line += f" {member},"
    yield line.removesuffix(",")


def _table(table: GuessedTable, page: Page) -> Iterator[str]:
    yield from _comment(table.note)
    yield f"table {_names(table)} {_file(page)}:"
    for column in table.columns:
        yield from _comment(column.note, "  ")
        line = f"{column.name}: {_type(column)}{_source(page, column.positions, column.name)}{_traits(column)}"
        yield f"  {line}" if column.type else f"  # {line}"


def _grid(grid: GuessedGrid) -> Iterator[str]:
    page, positions = grid.page, grid.cells.positions
    others = [] if grid.rows.page is page else [p for p in page.used if p not in (grid.row_position, *positions)]
    if others:
        yield from _comment(f"Not read from this file: {quoted(map(page.layout.header, others))}.")
    is_whole_page = [grid.row_position, *positions] == page.used and grid.pattern is None
    columns = f" from columns {_text(grid.pattern)}" if grid.pattern else _source(page, positions)
    yield f"grid {grid.name} {_file(page)}:"
    yield f"  rows: {grid.rows.name}" + ("" if is_whole_page else _source(page, [grid.row_position]))
    yield f"  columns: {grid.columns.name}" + ("" if is_whole_page else columns)
    yield from _comment(grid.cells.note, "  ")
    yield f"  cells: {_type(grid.cells)}{_traits(grid.cells)}"


def _type(column: GuessedColumn) -> str:
    kind = column.type or TEXT
    single = "whole number" if kind.single.whole else str(kind.single.kind)
    return ("list of " if kind.member else "") + (column.meant.singular if column.meant and single == "row" else single)


def _traits(column: GuessedColumn) -> str:
    is_list = column.type is not None and column.type.member is not None
    return ", key" if column.key else ", optional" if column.optional and not is_list else ""


def _finds(page: Page, headers: Headers, positions: list[int]) -> bool:
    try:
        return list(positions_of(headers, page.layout)) == positions
    except Mistakes:
        return False


def _header(page: Page, position: int) -> str:
    """The header where it tells this column from the others, or else the column's number."""
    header = page.layout.header(position)
    is_clear = sum(folded(header) in map(folded, names) for names in page.layout.names) == 1
    return _text(header) if is_clear and page.layout.names[position] else str(position + 1)


def _source(page: Page, positions: list[int], name: str = "") -> str:
    first, last = positions[0], positions[-1]
    if len(positions) == 1:
        header = _header(page, first)
        return "" if name and folded(f'"{name}"') == folded(header) else f" from column {header}"
    for pattern in numbered(page, positions):
        if pattern != "*" and _finds(page, Headers("several", (pattern,), NOWHERE), positions):
            return f" from columns {_text(pattern)}"
    if positions == list(range(first, last + 1)):
        return f" from columns {_header(page, first)} to {_header(page, last)}"
    # Here a star in a header would be taken for a pattern.
    named = (str(p + 1) if "*" in page.layout.header(p) else _header(page, p) for p in positions)
    return f" from columns {' and '.join(named)}"


def _assignment(roles: Roles) -> Iterator[str]:
    subject, target = roles.subject, roles.target
    yield '# Is this the right way round? Write "at most 1" if some may go without a place.'
    yield f"assign each {subject.singular} to 1 {target.singular}"
    if roles.rank and roles.mend_first:
        yield "# Once the choices are mended, as noted above, add:"
        yield f"#rank {target.name} by {roles.rank}"
    elif roles.rank:
        order = roles.rank.split()[0]
        is_value = order in ("lower", "higher")
        yield f"# A {order} number is taken to be better." if is_value else "# The first in the list is the best."
        yield f"rank {target.name} by {roles.rank}"


def _suggestions(roles: Roles) -> Iterator[list[str]]:
    subject, target = roles.subject, roles.target

    def read(column: GuessedColumn, blank: str) -> str:
        value = f"{target.singular}.{column.name}"
        return f"({value} otherwise {blank})" if column.optional else value

    most, fewest = amount(target, MOST), amount(target, FEWEST)
    limit = read(most, "unlimited") if most else "10"
    quantity = f"between {read(fewest, '0')} and {limit}" if fewest and fewest is not most else f"at most {limit}"
    yield ['rule "Size":', f"  each {target.singular} takes {quantity} {subject.name}"]
    for column in subject.columns:
        if column.meant is target and column.optional and column.type and column.type.kind == "row":
            value = f"{subject.singular}.{column.name}"
            yield [f'rule "Placed as in {column.name}":', f"  require when {target.singular} is {value}"]
    if roles.rank and not roles.mend_first:
        yield ['rule "Only what was chosen":', "  allow only when ranked"]
        yield ['goal "Best choices":', "  maximize top choices"]
    elif not roles.rank:
        yield ['goal "Even sizes":', f"  minimize largest(count({subject.name}) for each {target.singular})"]
