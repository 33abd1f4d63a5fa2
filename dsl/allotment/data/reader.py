"""Reads every table and grid that a spec declares."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from allotment.basics.messages import Message, Mistakes
from allotment.data.findings import Findings
from allotment.data.grid_reader import grid_headers, read_grid
from allotment.data.keys import KeyIndex
from allotment.data.sources import Sources
from allotment.data.table_reader import TableReader, listed_table
from allotment.data.tables import Data
from allotment.policy.schema import Schema


def read_data(schema: Schema, folder: Path, replaced: Mapping[str, Path]) -> tuple[Data, list[Message]]:
    """The data, with all mistakes and warnings. It is only fit for use when there is no mistake.

    `replaced` gives another file for a table or grid, by its plural name.
    """
    # Nearly all that is built here is kept, so looking for garbage in it would only cost time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _Reading(schema, Sources(folder, replaced)).read()
    finally:
        if collecting:
            gc.enable()


def read_with_findings(schema: Schema, folder: Path) -> tuple[Data, dict[str, Findings]]:
    """The data as far as it can be read, and what is wrong with each table, to be shown cell by cell."""
    reading = _Reading(schema, Sources(folder, {}))
    return reading.read()[0], reading.findings


class _Reading:
    def __init__(self, schema: Schema, sources: Sources) -> None:
        self._schema = schema
        self._sources = sources
        self._data = Data({}, {}, sources.files)
        self.findings: dict[str, Findings] = {}
        self._failures: dict[str, list[Message]] = {name: [] for name in (*schema.tables, *schema.grids)}
        self._readers: dict[str, TableReader] = {}
        self._indexes: dict[str, KeyIndex | None] = {}
        self._awaiting_keys: set[str] = set()

    def read(self) -> tuple[Data, list[Message]]:
        for name in self._schema.tables:
            if index := self._index(name):
                self._data.tables[name] = index.table
        for reader in self._readers.values():
            reader.read_other_columns()
        for name, grid in self._schema.grids.items():
            with self._noting_failure(name):
                sheet = self._sources.sheet([name], grid.file, grid_headers(grid))
                self.findings[name] = Findings(sheet.place)
                self._data.grids[name] = read_grid(grid, sheet, self._index, self.findings[name])
        messages = list(self._sources.warnings)
        for name, failures in self._failures.items():
            messages += failures + (self.findings[name].messages() if name in self.findings else [])
        return self._data, list(dict.fromkeys(messages))

    def _index(self, name: str) -> KeyIndex | None:
        """Reads a table's keys when they are first needed, since keys may be references themselves."""
        if name in self._awaiting_keys:
            text = f'The key of "{name}" refers back to "{name}", so no row of it can be named.'
            mend = "Give the table a key of its own, such as: id: text, key"
            self._failures[name].append(Message(text, self._schema.tables[name].span.place, mend))
            return None
        if name not in self._indexes:
            self._indexes[name] = None
            self._awaiting_keys.add(name)
            with self._noting_failure(name):
                self._indexes[name] = self._read_keys(name)
            self._awaiting_keys.remove(name)
        return self._indexes[name]

    def _read_keys(self, name: str) -> KeyIndex:
        declaration = self._schema.tables[name]
        if declaration.file is None:
            return KeyIndex(listed_table(declaration))
        wanted = [column.headers for column in declaration.columns.values()]
        sheet = self._sources.sheet([name, declaration.singular], declaration.file, wanted)
        self.findings[name] = Findings(sheet.place)
        self._readers[name] = TableReader(declaration, sheet, self._index, self.findings[name])
        return self._readers[name].read_keys()

    @contextmanager
    def _noting_failure(self, name: str) -> Iterator[None]:
        try:
            yield
        except Mistakes as mistakes:
            self._failures[name] += mistakes.messages
