"""Pages -> the tables and grids that they most likely are."""

from __future__ import annotations

import re
from collections import Counter

from allotment.data.findings import cited
from allotment.data.guessing.kinds import CHOICE_WORD, are_digits, are_keys, plain_column, refer
from allotment.data.guessing.naming import (
    KEY_WORD,
    is_form,
    name_from,
    new_table,
    singular_of,
    statement_name,
    table_name,
    unused,
    words_in,
)
from allotment.data.guessing.outline import GuessedColumn, GuessedGrid, GuessedTable, Outline, Page
from allotment.data.guessing.series import answers, headed_by, numbered
from allotment.data.keys import loose
from allotment.policy.schema import NUMBER, TEXT, list_of

_MOMENT = re.compile(r".*\d:\d\d.*|\d{4}-\d\d-\d\d")


def outline_of(pages: list[Page], plain: bool) -> Outline:
    """`plain` makes every page a table of optional text, for when the guesses did not pass the check."""
    keys = {page: _key_position(page) for page in pages}
    outline = Outline()
    grids = {} if plain else _grid_columns(keys)
    tables = {page: _keyed_table(page, keys[page], outline) for page in sorted(pages, key=is_form) if page not in grids}
    for page, (home, pattern, positions) in grids.items():
        columns = tables[home] if home else _listed_answers(page, pattern, positions, outline)
        rows, position = _grid_rows(page, positions, [table for table in tables.values() if table is not columns])
        if rows is None:
            position = keys[page] or page.used[0]
            rows = tables[page] = _keyed_table(page, position, outline)
        name = statement_name(name_from(pattern or page.title, "grid"), outline)
        outline.grids.append(GuessedGrid(name, page, rows, position, columns, pattern, plain_column(page, positions)))
    keyed = [table for table in tables.values() if table.keys]
    for page, table in tables.items():
        for key in () if plain else table.columns:
            _refer_key(key, page, [other for other in keyed if not other.owners])
    for page, table in tables.items():
        taken = {p for column in table.columns for p in column.positions} | set(grids[page][2] if page in grids else ())
        positions = [position for position in page.used if position not in taken]
        known = [other for other in keyed if not other.owners]
        table.columns += _plain_columns(page, positions) if plain else _columns(page, positions, known)
        table.columns.sort(key=lambda column: min(column.positions))
        _key_by_pair(table, page)
        _name_columns(table, page)
    return outline


def leading_position(page: Page) -> int:
    """Where a key usually stands: first, or after a form's timestamp."""
    timeless = (p for p in page.used if not any(map(_MOMENT.fullmatch, page.layout.cells(p)[:5])))
    return next(timeless, page.used[0])


def _key_position(page: Page) -> int | None:
    """A column that is filled and never repeats. Amounts do so by chance, so their header must say "key" too."""
    named, unnamed = [], []
    title = set(map(singular_of, words_in(page.title)))
    first = leading_position(page)
    for position in page.used:
        cells, words = page.layout.cells(position), words_in(page.layout.header(position))
        if not all(cells) or len(set(map(loose, cells))) < len(cells) or plain_column(page, [position]).type is None:
            continue
        # "Phone number" may differ in every row too, but does not name what the rows are.
        says_key = bool(words and KEY_WORD.fullmatch(words[-1]))
        if says_key and (position == first or words[-1] == "id" or set(words[:-1]) <= title):
            named.append(position)
        elif position == first or says_key or (not are_digits(cells) and re.search("name|mail", "".join(words))):
            unnamed.append(position)
    return next(iter(named + unnamed), None)


def _keyed_table(page: Page, key: int | None, outline: Outline) -> GuessedTable:
    table = new_table(table_name(page, key, outline), page, outline)
    if key is not None:
        table.keys = page.layout.cells(key)
        table.columns.append(GuessedColumn([key], TEXT, key=True))
    first = leading_position(page)
    counts = Counter(filter(None, page.layout.cells(first)))
    if repeated := next((text for text, count in counts.items() if count > 1), None):
        table.note = f"{cited(page.layout.header(first))} is not the key, as it has {cited(repeated)} more than once."
    elif key is None:
        table.note = "No column could be the key, as each has blanks or repeats."
    return table


def _grid_columns(keys: dict[Page, int | None]) -> dict[Page, tuple[Page | None, str | None, list[int]]]:
    """For each page that holds a grid: the page whose keys head its columns, their pattern, and their positions."""
    keyed = {page: key for page, key in keys.items() if key is not None}
    found: dict[Page, tuple[Page | None, str | None, list[int]]] = {}
    for page in keyed:
        fits = [
            (home, pattern, positions)
            for home, key in keyed.items()
            if home is not page
            for pattern, positions in headed_by(page, GuessedTable("", "", home, home.layout.cells(key)))
            if keyed[page] not in positions and plain_column(page, positions).type
        ]
        if fits:
            # The rows of one grid may be numbered like the columns of another, so the closest fit wins.
            found[page] = max(fits, key=lambda fit: len(fit[2]) ** 2 / len(fit[0].layout.rows))
        elif len(keys) == 1:
            for pattern, labels in answers(page).items():
                if plain_column(page, list(labels)).type == NUMBER:
                    found.setdefault(page, (None, pattern, list(labels)))
    return {page: fit for page, fit in found.items() if fit[0] not in found}


def _listed_answers(page: Page, pattern: str | None, positions: list[int], outline: Outline) -> GuessedTable:
    table = new_table("options", None, outline)
    table.keys = [answers(page)[pattern or ""][position] for position in positions]
    table.note = "Taken from the headers. To give each one a size or other facts, make this a table of its own."
    return table


def _grid_rows(page: Page, cells: list[int], tables: list[GuessedTable]) -> tuple[GuessedTable | None, int]:
    for position in page.used:
        texts = page.layout.cells(position)
        if position not in cells and len(set(texts)) == len(texts):
            for table in sorted(tables, key=lambda table: len(table.keys)):
                if are_keys(texts, page, table):
                    return table, position
    return None, 0


def _refer_key(key: GuessedColumn, page: Page, tables: list[GuessedTable]) -> None:
    """A key such as "Applicant" makes its table further facts about the applicants."""
    refer(key, page, tables)
    if key.type is None or key.type.kind != "row":
        key.type, key.meant, key.note = TEXT, None, None


def _plain_columns(page: Page, positions: list[int]) -> list[GuessedColumn]:
    found = [plain_column(page, [position]) for position in positions]
    return [GuessedColumn(one.positions, TEXT, optional=True) if one.type else one for one in found]


def _columns(page: Page, positions: list[int], tables: list[GuessedTable]) -> list[GuessedColumn]:
    columns = []
    found = numbered(page, positions)
    for pattern, series in found.items():
        column = plain_column(page, series)
        if column.type is None:
            continue
        cells = [text for position in series for text in page.layout.cells(position) if text]
        # Under bare numbers, the same few names over and over are choices too.
        repeating = pattern == "*" and not are_digits(cells) and len(set(cells)) * 2 <= len(cells)
        column.are_choices = bool(CHOICE_WORD.search(pattern)) or pattern == "*"
        column.type, column.note = list_of(TEXT), None
        refer(column, page, tables)
        if column.meant or repeating or CHOICE_WORD.search(pattern):
            is_bare = pattern == "*" or (len(found) == 1 and column.are_choices)
            column.are_choices, column.name = True, "choices" if is_bare else name_from(pattern, "choices")
            columns.append(column)
    in_series = {position for column in columns for position in column.positions}
    for position in positions:
        if position not in in_series:
            column = plain_column(page, [position])
            is_amount = column.type == NUMBER
            column.are_choices = not is_amount and bool(CHOICE_WORD.search(page.layout.header(position)))
            refer(column, page, tables)
            columns.append(column)
    return columns


def _key_by_pair(table: GuessedTable, page: Page) -> None:
    pair = [column for column in table.columns if column.type and column.type.kind == "row" and not column.optional][:2]
    if table.has_key or len(pair) < 2 or pair[0].meant is pair[1].meant:
        return
    cells = [map(loose, page.layout.cells(column.positions[0])) for column in pair]
    if len(set(zip(*cells, strict=True))) == len(page.layout.rows):
        pair[0].key = pair[1].key = True
        table.note = None


def insist_on_key(table: GuessedTable) -> None:
    """What is placed must have a key. If no column will do, the check tells which rows of the likeliest to mend."""
    if table.page is None or table.has_key:
        return
    first = leading_position(table.page)
    table.columns = [column for column in table.columns if column.positions != [first]]
    table.columns.insert(0, GuessedColumn([first], TEXT, key=True))
    _name_columns(table, table.page)


def _name_columns(table: GuessedTable, page: Page) -> None:
    taken: set[str] = set()
    for column in table.columns:
        position = column.positions[0]
        header = page.layout.header(position) if page.layout.names[position] else ""
        column.name = unused(column.name or name_from(header, "id" if column.key else "column"), taken)
