"""What an editor shows beside the text of a spec: its outline, its tables as read, and a run's missed choices."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path

from allotment.api.arguments import Settings, changes_of
from allotment.api.loading import read_spec
from allotment.api.reopening import reopen
from allotment.basics.messages import Message, Mistakes
from allotment.basics.source import Source, Span
from allotment.basics.values import Empty, Value, shown
from allotment.data.columns import UNREAD
from allotment.data.findings import Findings
from allotment.data.grid_reader import grid_headers
from allotment.data.layout import Layout, column_letters, lay_out
from allotment.data.positions import positions_of
from allotment.data.reader import read_with_findings
from allotment.data.sources import Sources
from allotment.data.tables import Table
from allotment.policy.calls import FUNCTIONS
from allotment.policy.expressions import SUMMARIES
from allotment.policy.lookups import BUILT_IN
from allotment.policy.schema import GridDeclaration
from allotment.syntax.grammar import grammar
from allotment.syntax.parser import parse


@dataclass(frozen=True)
class Outline:
    """What a text declares, as far as it parses. `columns` is by both names of each table."""

    settings: dict[str, str]
    clauses: dict[str, tuple[str, Span]]
    assign: Span | None
    names: list[str]
    columns: dict[str, list[str]]
    files: list[str]


@dataclass(frozen=True)
class TableAsRead:
    """`rows` are by their number in the file, and `faults` by that number and the column."""

    name: str
    source: str
    columns: list[str]
    rows: dict[int, list[str]]
    faults: dict[tuple[int, str], Message]


@dataclass(frozen=True)
class Choices:
    """A subject's targets, and those ranked above the worst of them that it did not get, each with its rank."""

    subject: str
    got: dict[str, int | None]
    missed: dict[str, int]


def keywords() -> list[str]:
    return sorted({*grammar().keywords, *SUMMARIES, *FUNCTIONS, *BUILT_IN})


def outline(text: str) -> Outline:
    settings, clauses, assign, names, files = {}, {}, None, [], []
    columns: dict[str, list[str]] = {}
    for statement in parse(Source("", text))[0]:
        kind = statement.kind
        if kind in ("rule", "wish", "goal", "measure"):
            clauses[statement[0].text] = kind, statement.span
        elif kind == "assign":
            assign = statement.span
        elif kind in ("table", "list", "grid", "setting", "let", "curve"):
            own = [word.text for word in (statement[0], statement.inside("singular")) if word]
            names += own
            if kind == "setting":
                settings[own[0]] = statement[1].span.words
            if kind == "table":
                columns |= {name: [column[0].text for column in statement.all("column")] for name in own}
            if file := statement.inside("file"):
                files.append(file.text.replace("\\", "/"))
    return Outline(settings, clauses, assign, names, columns, files)


def tables_as_read(spec: Path, text: str, settings: Settings = None) -> list[TableAsRead]:
    """Those whose file can be opened, then the grids. There are none while a declaration of a table has a mistake."""
    try:
        schema = read_spec(spec, changes_of(settings, None, ()), text).schema
    except Mistakes:
        return []
    data, findings = read_with_findings(schema, spec.parent)
    read = [name for name in schema.tables if name in data.tables and name in findings]
    tables = [_as_read(data.tables[name], findings[name]) for name in read]
    sources = Sources(spec.parent, {})
    return tables + [_grid_as_read(grid.declaration, sources, findings[name]) for name, grid in data.grids.items()]


def _as_read(table: Table, findings: Findings) -> TableAsRead:
    columns = list(table.declaration.columns)
    rows = {row.number or 0: [_cell(row.cells[column]) for column in columns] for row in table.rows}
    by_header = {header: column for column, header in table.headers.items()}
    faults: dict[tuple[int, str], Message] = {}
    for declared, message in findings.each_cell():
        if (place := message.place) and place.row is not None and place.row in rows and columns:
            column = declared if declared in columns else by_header.get(place.header or "", columns[0])
            if message.severity == "mistake" or (place.row, column) not in faults:
                faults[place.row, column] = message
                if message.severity == "mistake" and declared in columns:
                    rows[place.row][columns.index(column)] = place.value or ""
    return TableAsRead(table.declaration.name, str(table.place), columns, rows, faults)


def _grid_as_read(grid: GridDeclaration, sources: Sources, findings: Findings) -> TableAsRead:
    """From the sheet, since a Grid leaves out the very rows and columns whose keys are faulty."""
    sheet = sources.sheet([grid.name], grid.file, grid_headers(grid))
    layout = lay_out(sheet, grid_headers(grid), Findings(sheet.place))
    positions = _positions_read(grid, layout)
    headers = [layout.header(position) for position in positions]
    columns = [
        header if headers.count(header) == 1 else f"{header} ({column_letters(position)})"
        for position, header in zip(positions, headers, strict=True)
    ]
    rows = {number: cells for number, *cells in zip(layout.numbers, *map(layout.cells, positions), strict=True)}
    faults: dict[tuple[int, str], Message] = {}
    for declared, message in findings.each_cell():
        if (place := message.place) is None or place.row is None:
            continue
        if declared == "columns":
            rows = {place.row: headers} | rows
        # Two columns may share a header, so a cell is known by its text too.
        under = [at for at, header in enumerate(headers) if header == place.header and place.row in rows]
        for at in [at for at in under if rows[place.row][at] == place.value] or under:
            if message.severity == "mistake" or (place.row, columns[at]) not in faults:
                faults[place.row, columns[at]] = message
    return TableAsRead(grid.name, str(sheet.place), columns, rows, faults)


def _positions_read(grid: GridDeclaration, layout: Layout) -> list[int]:
    filled = [position for position, names in enumerate(layout.names) if names or any(layout.cells(position))]
    keys = positions_of(grid.row_header, layout) if grid.row_header else filled[:1]
    others = positions_of(grid.column_headers, layout) if grid.column_headers else filled
    return list(dict.fromkeys([*keys, *others]))


def _cell(value: Value) -> str:
    if isinstance(value, tuple):
        return "; ".join(map(_cell, value))
    return "" if value is UNREAD or isinstance(value, Empty) else shown(value)


def choices_in(folder: Path) -> list[Choices]:
    """Of a run that has an assignment."""
    run = reopen(folder).run
    got: dict[str, dict[str, int | None]] = {subject.key: {} for subject in run.case.subjects}
    for subject, target, _ in run.evaluation.placements if run.evaluation else ():
        got[subject.key][target.key] = run.case.ranks[subject].get(target)
    found = []
    for subject in run.case.subjects:
        own = got[subject.key]
        worst = max((rank or math.inf for rank in own.values()), default=math.inf)
        ranks = sorted(run.case.ranks[subject].items(), key=lambda pair: pair[1])
        missed = {target.key: rank for target, rank in ranks if rank < worst and target.key not in own}
        found.append(Choices(subject.key, own, missed))
    return found
