"""However a file was saved, `solve`, `audit` and `--near` give what the clean file gives."""

from pathlib import Path
from unicodedata import normalize

import pytest

from data.reading import as_csv, as_xlsx
from data.test_workbooks import as_ods, cell

STUDENTS = [["id", "Choice 1", "Choice 2"], ["001", "Café", "101"], ["002", "Café", "C"], ["Zoë", "101", "Café"]]
PROJECTS = [["id", "places"], ["Café", "1"], ["101", "2"], ["C", "0"]]
BEST = [["student", "project"], ["001", "101"], ["002", "Café"], ["Zoë", "101"]]


def respelled(table, spell):
    return as_csv([table[0], *([spell(text) for text in row] for row in table[1:])])


def with_timestamps(table):
    return [["Timestamp", *table[0]], *(["19/07/2027 09:30:00", *row] for row in table[1:])]


def with_three_headers(table):
    width = len(table[0])
    return [table[0], ["Which is yours?"] * width, ['{"ImportId":"QID1"}'] * width, *table[1:]]


FORMS = {
    **{
        codec: lambda table, codec=codec: as_csv(table).encode(codec)
        for codec in ("utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman")
    },
    "decomposed accents": lambda table: normalize("NFD", as_csv(table)),
    "semicolons": lambda table: as_csv(table, ";"),
    "tabs and old line ends": lambda table: as_csv(table, "\t", lineterminator="\r"),
    "sep line": lambda table: "sep=;\r\n" + as_csv(table, ";"),
    "title, blank rows and empty columns": lambda table: "Spring\n\n" + as_csv(table).replace("\r\n", ",,\n,,\n"),
    "untidy headers": lambda table: as_csv([[f"\xa0{name.upper()} " for name in table[0]], *table[1:]]),
    "padding and quoted line breaks": lambda table: respelled(table, " {}\n".format),
    "loose references": lambda table: respelled(table, lambda text: {"101": "101.0", "Café": "CAFÉ"}.get(text, text)),
    "timestamps": lambda table: as_csv(with_timestamps(table)),
    "three header rows": lambda table: as_csv(with_three_headers(table)),
    "xlsx": lambda table: as_xlsx(Notes=[["x"]], Spring=[[101 if c == "101" else c for c in row] for row in table]),
    "ods": lambda table: as_ods(*(map(cell, row) for row in table)),
}


def save(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def written():
    return sorted(Path("run/assignment.csv").read_text(encoding="utf-8-sig").splitlines())


@pytest.fixture(autouse=True)
def clean(small):
    save("students.csv", as_csv(STUDENTS))
    save("projects.csv", as_csv(PROJECTS))


def placed():
    return [line.split(",")[:2] for line in written() if not line.startswith("student")]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_in_every_command(form, allot):
    save("answers", FORMS[form](STUDENTS))
    save("given", FORMS[form](BEST))
    assert allot("audit", "policy.rules", "given", "--out", "run").code == 0
    assert placed() == BEST[1:]
    done = allot("solve", "policy.rules", "--data", "students=answers", "--near", "given", "--out", "run", "--json")
    assert (done.code, placed()) == (0, BEST[1:])
    assert [done.json["near"][kind] for kind in ("moves", "displaced", "new", "gone")] == [[]] * 4


def test_one_workbook_holds_the_tables_and_the_assignment(allot):
    save("book.xlsx", as_xlsx(Students=STUDENTS, Projects=PROJECTS, Result=BEST))
    data = ["--data", "students=book.xlsx", "--data", "projects=book.xlsx"]
    assert allot("audit", "policy.rules", "book.xlsx", *data, "--out", "run").code == 0
    assert placed() == BEST[1:]


@pytest.mark.parametrize(
    "command", [["audit", "policy.rules"], ["solve", "policy.rules", "--near"]], ids=["audit", "near"]
)
@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("001", "1", "zeros"),
        ("Café", "#N/A", "#N/A"),
        ("101", "1.01E+02", "scientific"),
        ("101", '"1,234"', "separators"),
    ],
)
def test_a_cell_spoilt_by_a_spreadsheet_is_never_taken_for_one_that_is_gone(command, old, new, said, allot):
    save("projects.csv", as_csv([*PROJECTS, ["1234", "0"]]))
    save("given.csv", as_csv(BEST).replace(old, new))
    done = allot(*command, "given.csv", "--out", "run")
    assert done.code == 2 and said in done.out + done.err
