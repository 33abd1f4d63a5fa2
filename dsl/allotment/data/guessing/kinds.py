"""The type of a column, found by trying the readers that will later read it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from allotment.basics.source import Source, Span
from allotment.basics.values import Fraction, Value
from allotment.data.cells import value_reader
from allotment.data.findings import BadCell, cited
from allotment.data.guessing.naming import mentions, words_in
from allotment.data.guessing.outline import GuessedColumn, GuessedTable, Page
from allotment.data.keys import KeyIndex
from allotment.data.lists import ListReader
from allotment.data.sheets import UNSAVED_FORMULA, is_error
from allotment.data.table_reader import listed_table
from allotment.policy.schema import (
    DATE,
    NUMBER,
    TEXT,
    TIME_SPAN,
    WHOLE_NUMBER,
    YES_OR_NO,
    TableDeclaration,
    Type,
    list_of,
    row_of,
)

NOWHERE = Span(Source("", ""), 0, 0)
CHOICE_WORD = re.compile(
    "choice|choose|prefer|pref\\b|wish|wahl|wunsch|wünsche|choix|v(oe|œ)u|opci[oó]n|scelta|keuze|tercih|希望|志望|志愿",
    re.IGNORECASE,
)
# Digits that name something: as a number they would lose their zeros or their plus.
_CODE = re.compile(r"0\d+|\+\d[\d ]{6,}|\d{12,}")
_DIGITS = re.compile(r"[\d\s.,;-]+")
_LONGEST_MEMBER = 40


@lru_cache(maxsize=32)
def _index(keys: tuple[str, ...]) -> KeyIndex:
    return KeyIndex(listed_table(TableDeclaration("", "", {}, NOWHERE, values=keys)))


def read_as(kind: Type, texts: Sequence[str], page: Page, keys: Sequence[str] = ()) -> dict[str, Value]:
    """The value of each text that can be read as this type. `keys` are those of the table that it refers to."""
    index, delimiter = _index(tuple(keys)), page.layout.delimiter
    filled = [text for text in texts if text]
    read = (
        ListReader(kind.single, filled, delimiter, lambda _: index, spread=False)
        if kind.member
        else value_reader(kind, filled, delimiter, lambda _: index)
    )
    values = {}
    for text in filled:
        try:
            values[text] = read(text)
        except BadCell:
            continue
    return values


def are_keys(texts: Sequence[str], page: Page, table: GuessedTable) -> bool:
    return bool(texts) and len(read_as(row_of(table.name), texts, page, table.keys)) == len(set(texts))


def are_digits(texts: Sequence[str]) -> bool:
    return all(_DIGITS.fullmatch(text) for text in texts if text)


def plain_column(page: Page, positions: list[int]) -> GuessedColumn:
    """The narrowest type that reads every cell, short of a reference."""
    texts = page.texts(positions)
    filled = [text for text in texts if text]
    column = GuessedColumn(positions, TEXT, optional="" in texts)
    if broken := next((text for text in filled if is_error(text) or text == UNSAVED_FORMULA), None):
        column.type, column.note = None, f"Left out, because a cell shows {cited(broken)}. Mend it, then add this."
    elif not filled:
        column.optional, column.note = True, "Every cell is blank, so the type is not known."
    elif not any(map(_CODE.fullmatch, filled)):
        column.type, column.note = _plain_type(filled, page)
    return column


def _plain_type(texts: list[str], page: Page) -> tuple[Type, str | None]:
    numbers = read_as(NUMBER, texts, page)
    if len(numbers) == len(texts):
        has_fractions = any(type(number) is Fraction for number in numbers.values())
        return NUMBER if has_fractions or read_as(WHOLE_NUMBER, texts, page) != numbers else WHOLE_NUMBER, None
    # Without minutes, "1-3" is more often a room or a range than a time.
    has_minutes = any(re.search(r"\d[:.]\d\d|[ap]m", text, re.IGNORECASE) for text in texts)
    for kind in (YES_OR_NO, DATE, TIME_SPAN) if has_minutes else (YES_OR_NO, DATE):
        if len(read_as(kind, texts, page)) == len(texts):
            return kind, None
    members = [member.strip() for text in texts for member in text.split(";")]
    if len(members) > len(texts) and max(map(len, members)) <= _LONGEST_MEMBER:
        return list_of(TEXT), None
    if len(numbers) * 3 >= len(texts) * 2:
        odd = next(text for text in texts if text not in numbers)
        return TEXT, f"{cited(odd)} does not read as a number. If it should, mend it and change text to number."
    return TEXT, None


def refer(column: GuessedColumn, page: Page, tables: Sequence[GuessedTable]) -> None:
    """Makes the column a reference if all its cells name rows of one table, and says so if most do."""
    texts = [text for text in page.texts(column.positions) if text]
    header = page.layout.header(column.positions[0])
    if column.type is None or column.type == YES_OR_NO:
        return
    if not texts:
        _refer_by_header(column, header, [table for table in tables if table.page is not page])
        return
    # Small numbers match the keys 1, 2, 3 by chance, so there the header has to agree.
    by_chance = are_digits(texts) and not column.are_choices and not all(len(text) > 3 for text in texts)
    best: tuple[int, bool, bool] = (0, False, False)
    for table in tables:
        named = mentions(header, table)
        if (by_chance and not named) or (table.page is page and (by_chance or column.key)):
            continue
        if column.key and not named:
            continue
        read = read_as(list_of(row_of(table.name)), texts, page, table.keys)
        fit = (len(read), named, table.page is not page)
        if fit <= best or len(read) * 3 < len(texts) * 2 or (by_chance and _counts(header, table)):
            continue
        best, column.meant = fit, table
        odd = next((text for text in texts if text not in read), None)
    if (meant := column.meant) is None:
        return
    if odd is not None:
        column.note = f"{cited(odd)} is not among the {meant.name}. Mend it, then make the type {meant.singular}."
        column.type = list_of(TEXT) if column.type.member else TEXT
        return
    single = len(column.positions) == 1 and are_keys(texts, page, meant)
    column.type, column.note = row_of(meant.name) if single else list_of(row_of(meant.name)), None


def _refer_by_header(column: GuessedColumn, header: str, tables: Sequence[GuessedTable]) -> None:
    """For a column such as "Fixed place" that nobody has filled in yet."""
    named = [table for table in tables if words_in(header)[-1:] == [table.singular]]
    if named and len(column.positions) == 1:
        column.type, column.meant = row_of(named[0].name), named[0]
        column.note = "Every cell is blank, so the type is taken from the header."


def _counts(header: str, table: GuessedTable) -> bool:
    """Whether a header such as "Most seminars" says how many rather than which."""
    return table.name != table.singular and table.name.rpartition("_")[2] in header.lower()
