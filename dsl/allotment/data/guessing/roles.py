"""Which table is placed in which, and what ranks the targets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from allotment.data.guessing.kinds import read_as
from allotment.data.guessing.naming import new_table
from allotment.data.guessing.outline import GuessedColumn, GuessedGrid, GuessedTable, Outline
from allotment.data.keys import loose
from allotment.policy.schema import NUMBER, TEXT, list_of, row_of

MOST = re.compile("capacit|kapazit|places|plätze|seats|size|max|most|limit|quota|定員")
FEWEST = re.compile("(^|_)min(imum)?(_|$)|least|fewest")
_LOWER_IS_BETTER = re.compile("rank|position|order|choice")
_HIGHER_IS_BETTER = re.compile("score|rating|interest|points")
_LONGEST_LIST = 300


@dataclass(frozen=True)
class Roles:
    """`rank` is what follows "by". `mend_first` means that it cannot be used until the data is mended."""

    subject: GuessedTable
    target: GuessedTable
    rank: str | None = None
    mend_first: bool = False


def amount(table: GuessedTable, words: re.Pattern[str]) -> GuessedColumn | None:
    return next((column for column in table.columns if column.type == NUMBER and words.search(column.name)), None)


def roles_in(outline: Outline) -> Roles:
    """Adds a `list` to the outline where the files hold only one side."""
    linked = [*_by_choices(outline), *map(_by_grid, outline.grids), *_by_pairs(outline)]
    if linked:
        return min(linked, key=lambda roles: roles.rank is None or not _has_own_grid(roles))
    tables = sorted((table for table in outline.tables if not table.owners), key=_size, reverse=True)
    if roles := _by_listed_choices(outline, tables):
        return roles
    tables = [table for table in tables if table.keys or len(table.columns) > 1] or tables
    sized = [table for table in tables if amount(table, MOST)]
    if len(tables) > 1:
        target = next((table for table in sized if table is not tables[0]), sized[0] if sized else tables[1])
        return Roles(next(table for table in tables if table is not target), target)
    stand_in = new_table("applicants" if sized else "groups", None, outline)
    stand_in.keys = ["A", "B", "C"]
    stand_in.note = "A stand-in, as only one table was found. Write the real names here, or make this a table."
    return Roles(stand_in, tables[0]) if sized else Roles(tables[0], stand_in)


def _has_own_grid(roles: Roles) -> bool:
    """Both sides may rank each other. A list, or a grid named after the subjects, holds the subjects' wishes."""
    return roles.rank is not None and ("." in roles.rank or f" {roles.subject.singular}" in roles.rank)


def _size(table: GuessedTable) -> int:
    return len(table.page.layout.rows if table.page else table.keys)


def _by_choices(outline: Outline) -> Iterator[Roles]:
    for table in sorted(outline.tables, key=_size, reverse=True):
        subject = table.owners[0] if len(table.owners) == 1 else table
        for column in table.columns:
            if column.are_choices and column.type and column.meant and column.meant is not subject:
                value = f"{table.singular}.{column.name}"
                rank = value if column.type.member else None
                yield Roles(subject, column.meant, rank, mend_first=column.type.single == TEXT)


def _by_grid(grid: GuessedGrid) -> Roles:
    if grid.cells.type != NUMBER:
        return Roles(grid.rows, grid.columns)
    values = set(read_as(NUMBER, grid.page.texts(grid.cells.positions), grid.page).values())
    counts_from_one = values == set(range(1, len(values) + 1)) and not _HIGHER_IS_BETTER.search(grid.name)
    if 0 not in values and (counts_from_one or _LOWER_IS_BETTER.search(grid.name)):
        return Roles(grid.rows, grid.columns, f"lower {grid.name}")
    order = "lower" if _LOWER_IS_BETTER.search(grid.name) else "higher"
    cell = f"({grid.name} otherwise 0)" if grid.cells.optional else grid.name
    return Roles(grid.rows, grid.columns, f"{order} {grid.name}" + (f" where {cell} > 0" if 0 in values else ""))


def _by_pairs(outline: Outline) -> Iterator[Roles]:
    for table in outline.tables:
        if len(table.owners) == 2:
            lower, higher = amount(table, _LOWER_IS_BETTER), amount(table, _HIGHER_IS_BETTER)
            column = lower or higher
            rank = f"{'lower' if lower else 'higher'} {table.singular}.{column.name}" if column else None
            subject, target = sorted(table.owners, key=lambda owner: amount(owner, MOST) is not None)
            yield Roles(subject, target, rank)


def _by_listed_choices(outline: Outline, tables: list[GuessedTable]) -> Roles | None:
    """Choices that name no table make a list of their own."""
    for table in tables:
        for column in table.columns:
            if not (table.page and column.are_choices and column.type == list_of(TEXT)):
                continue
            texts = [text for text in table.page.texts(column.positions) if text]
            if len(column.positions) == 1 or any(";" in text for text in texts):
                texts = [member for cell in read_as(list_of(TEXT), texts, table.page).values() for member in cell]
            members = {loose(text): text for text in reversed(texts)}
            if 0 < len(members) <= _LONGEST_LIST:
                options = new_table("options", None, outline)
                options.keys = sorted(members.values())
                options.note = "All that was chosen: look for misspellings, and add what nobody chose."
                column.type, column.meant = list_of(row_of(options.name)), options
                return Roles(table, options, f"{table.singular}.{column.name}")
    return None
