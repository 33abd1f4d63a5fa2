"""What differs between the statements, the settings and the data of two policies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeVar

from allotment.basics.values import Empty, Row, Value
from allotment.data.tables import Data
from allotment.policy.policy import Policy
from allotment.syntax.words import statements

_Key = TypeVar("_Key")
_Thing = TypeVar("_Thing")
_CLAUSES = ("rule", "wish", "goal", "measure")
_UNNAMED = ("assign", "rank", "unite")


class Change(NamedTuple):
    """A side is None where its run lacks the thing."""

    kind: str
    name: str
    before: Value
    after: Value


class CellChange(NamedTuple):
    row: str
    column: str
    before: Value
    after: Value


@dataclass(frozen=True)
class DataChange:
    """Of a table, list or grid. Rows go by their keys, and `cells` are of the rows and columns that both runs have."""

    name: str
    change: Literal["added", "removed", "changed"]
    rows_added: list[str]
    rows_removed: list[str]
    columns_added: list[str]
    columns_removed: list[str]
    cells: list[CellChange]
    reordered: bool


def paired(
    before: Mapping[_Key, _Thing], after: Mapping[_Key, _Thing]
) -> Iterator[tuple[_Key, _Thing | None, _Thing | None]]:
    """Every key of either, with what each has for it."""
    return ((key, before.get(key), after.get(key)) for key in {**before, **after})


def comparable(value: Value) -> Value:
    """Equal for equal cells of two runs, which share no Row and no Empty."""
    if isinstance(value, tuple):
        return tuple(map(comparable, value))
    if isinstance(value, bool):
        return ("yes or no", value)  # Python takes True for 1
    return value.key if isinstance(value, Row) else None if isinstance(value, Empty) else value


def setting_changes(before: Policy, after: Policy) -> list[Change]:
    pairs = paired(before.settings, after.settings)
    return [Change("setting", name, old, new) for name, old, new in pairs if comparable(old) != comparable(new)]


class _Statement(NamedTuple):
    words: list[str]
    text: str


def statement_changes(before: Policy, after: Policy) -> list[Change]:
    """Word by word, so that layout and comments make no difference."""
    return [
        Change(kind, name, old and old.text, new and new.text)
        for (kind, name), old, new in paired(_in_force(before), _in_force(after))
        if (old and old.words) != (new and new.words)
    ]


def _in_force(policy: Policy) -> dict[tuple[str, str], _Statement]:
    found = {}
    for words in statements(policy.source):
        kind, span = words[0].text, replace(words[0].span, end=words[-1].span.end)
        if kind in _CLAUSES:
            names = [clause.name for clause in policy.clauses if span.start <= clause.span.start < span.end]
        else:
            names = [] if kind in ("title", "setting") else ["" if kind in _UNNAMED else words[1].text]
        for name in names:
            found[kind, name] = _Statement([word.text for word in words], span.text)
    return found


class _Sheet(NamedTuple):
    columns: list[str]
    rows: dict[str, dict[str, Value]]


def data_changes(before: Data, after: Data) -> list[DataChange]:
    """Of the values that were read, whatever file they came from."""
    changes = []
    for name, first, second in paired(_sheets(before), _sheets(after)):
        old, new = first or _Sheet([], {}), second or _Sheet([], {})
        rows = [key for key in old.rows if key in new.rows]
        columns = [column for column in old.columns if column in new.columns]
        cells = (
            CellChange(key, column, old.rows[key].get(column), new.rows[key].get(column))
            for key in rows
            for column in columns
        )
        parts = (
            [key for key in new.rows if key not in old.rows],
            [key for key in old.rows if key not in new.rows],
            [column for column in new.columns if column not in columns],
            [column for column in old.columns if column not in columns],
            [cell for cell in cells if comparable(cell.before) != comparable(cell.after)],
            rows != [key for key in new.rows if key in old.rows],
        )
        if first is None or second is None:
            changes.append(DataChange(name, "added" if first is None else "removed", *parts))
        elif any(parts):
            changes.append(DataChange(name, "changed", *parts))
    return changes


def _sheets(data: Data) -> dict[str, _Sheet]:
    sheets = {
        name: _Sheet(list(table.declaration.columns), {row.key: row.cells for row in table.rows})
        for name, table in data.tables.items()
    }
    for name, grid in data.grids.items():
        rows = {row.key: {column.key: cell for column, cell in cells.items()} for row, cells in grid.cells.items()}
        sheets[name] = _Sheet(list(dict.fromkeys(column for cells in rows.values() for column in cells)), rows)
    return sheets
