"""Each table as the compiler read it, with its faulty cells marked."""

from __future__ import annotations

from nicegui import ui

from allotment.api.editing import TableAsRead
from allotment.basics.phrases import counted
from allotment.report.record import Record

_CELL = """
<q-td :props="props" :class="props.row.faults[props.col.name]?.kind" :title="props.row.faults[props.col.name]?.text">
  {{ props.value }}
</q-td>"""


class Tables:
    def __init__(self) -> None:
        self._shown: list[TableAsRead] | None = None
        self._box = ui.column().classes("w-full")

    def show(self, tables: list[TableAsRead]) -> None:
        if tables == self._shown:
            return
        self._shown = tables
        self._box.clear()
        with self._box:
            if not tables:
                ui.label("No table can be read until the mistakes under the editor are mended.").classes("aside")
            for table in tables:
                _table(table)


def _table(table: TableAsRead) -> None:
    about = f"{table.name}: {counted(len(table.rows), 'row')} from {table.source}"
    ui.label(about + (". Rows with a marked cell come first." if table.faults else "")).classes("heading")
    # Fields go by position, since a column may have any name.
    labels = enumerate(["Row", *table.columns])
    columns = [{"name": f"c{at}", "field": f"c{at}", "label": label, "align": "left"} for at, label in labels]
    rows = sorted((_row(table, number) for number in table.rows), key=lambda row: not row["faults"])
    shown = ui.table(columns=columns, rows=rows, row_key="c0", pagination=10)
    shown.props("dense flat bordered").classes("w-full").add_slot("body-cell", _CELL)


def _row(table: TableAsRead, number: int) -> Record:
    faults = {
        f"c{at}": {"kind": f"marked-{fault.severity}", "text": fault.text}
        for at, column in enumerate(table.columns, 1)
        if (fault := table.faults.get((number, column)))
    }
    return {f"c{at}": cell for at, cell in enumerate([number, *table.rows[number]])} | {"faults": faults}
