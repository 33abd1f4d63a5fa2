"""Reads declarations and files that a test gives as text."""

import csv
import io
import tempfile
from functools import cache
from pathlib import Path

import xlsxwriter

from allotment.basics.source import Source
from allotment.basics.values import Empty, Row
from allotment.data.reader import read_data
from allotment.policy.checker import check_policy


@cache
def schema_of(spec):
    checked = check_policy(Source("policy.rules", spec))
    assert checked.schema is not None, "\n".join(map(str, checked.messages))
    return checked.schema


def read(spec, replaced=None, **files):
    """`labs_csv="…"` is the file labs.csv."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in files.items():
            (folder / ".".join(file.rsplit("_", 1))).write_bytes(
                content.encode() if isinstance(content, str) else content
            )
        return read_data(schema_of(spec), folder, {table: folder / file for table, file in (replaced or {}).items()})


def plain(value):
    if isinstance(value, tuple):
        return [plain(member) for member in value]
    return value.key if isinstance(value, Row) else None if isinstance(value, Empty) else value


def rows(data, table):
    columns = data.tables[table].declaration.columns
    return [[plain(row.cells[column]) for column in columns] for row in data.tables[table].rows]


def mistakes(messages):
    return [message for message in messages if message.severity == "mistake"]


def as_csv(table, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(table)
    return text.getvalue()


def read_column(kind, cells, delimiter=",", keys=("A",)):
    """The values of one column of that type, and the messages. It may refer to `labs`, which has these keys."""
    spec = f'table things (thing) from "t.csv":\n  id: text, key\n  it: {kind}\n'
    spec += 'table labs (lab) from "labs.csv":\n  id: text, key\n'
    table = [("id", "it"), *((f"r{number}", cell) for number, cell in enumerate(cells))]
    labs = as_csv([("id", "note"), *((key, "") for key in keys)])
    data, messages = read(spec, t_csv=as_csv(table, delimiter), labs_csv=labs)
    return [row[1] for row in rows(data, "things")] if "things" in data.tables else None, messages


def as_xlsx(**sheets):
    """Each sheet is its rows, or a function of the workbook and the sheet that fills it."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "dd/mm/yyyy"}) as book:
        for name, filling in sheets.items():
            sheet = book.add_worksheet(name)
            if callable(filling):
                filling(book, sheet)
            else:
                for number, row in enumerate(filling):
                    sheet.write_row(number, 0, row)
    return content.getvalue()
