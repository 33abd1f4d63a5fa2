import io
from datetime import date, time
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from allotment.basics.values import Fraction, TimeSpan
from allotment.data import workbooks
from data.reading import as_xlsx, read, rows

EXAMS = """table exams (exam) from "book.xlsx" sheet "exams":
  id: text, key
  seats: whole number
  share: number
  day: date
  time: time span from columns "start" and "end"
  oral: yes or no
"""
HEADERS = ["id", "seats", "share", "day", "start", "end", "oral"]
EXPECTED = [
    ["007", 1200, Fraction(1234, 1000), date(2027, 2, 1), TimeSpan(510, 670), True],
    ["Zoë", 1200, Fraction(1, 10), date(2027, 2, 3), TimeSpan(780, 855), False],
]
# The sheet "Exams" holds what `fill_exams` writes, and "Błędy" has #DIV/0! for the seats of lab A.
XLS = (Path(__file__).parent / "workbooks" / "exams.xls").read_bytes()
LABS = 'table labs (lab) from "book.xlsx":\n  id: text, key\n  seats: number, optional\n'


def fill_exams(book, sheet):
    clock = book.add_format({"num_format": "hh:mm"})
    sheet.merge_range("A1:G1", "Summer exams")
    sheet.write_row("A3", HEADERS)
    sheet.write("A4", 7, book.add_format({"num_format": "000"}))
    sheet.write("A5", "Zoë")
    sheet.merge_range("B4:B5", 1200)
    sheet.write_formula("C4", "=1234/1000", None, 1.234)
    sheet.write("C5", 0.1, book.add_format({"num_format": "0%"}))
    sheet.write_column("D4", [date(2027, 2, 1), date(2027, 2, 3)])
    sheet.write_row("E4", [time(8, 30), time(11, 10)], clock)
    sheet.write_row("E5", [time(13), time(14, 15)], clock)
    sheet.write_column("G4", [True, False])


def zipped(members):
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def as_ods(*table):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in table)
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    content = (
        f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body><office:spreadsheet>'
        f'<table:table table:name="Exams">{body}{padding}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def cell(shown, kind="string", value=None, more=""):
    name = "value" if kind == "float" else f"{kind}-value"
    stored = "" if value is None else f'office:{name}="{value}"'
    return f'<table:table-cell office:value-type="{kind}" {stored} {more}><text:p>{shown}</text:p></table:table-cell>'


def ods_exam(key, seats, share, day, start, end, oral):
    times = [cell("", "time", f"PT{clock}M00S") for clock in (start, end)]
    return [key, seats, cell("", "float", share), cell("", "date", day), *times, cell("", "boolean", oral)]


XLSX = as_xlsx(Notes=[["nothing"]], Exams=fill_exams)
MERGED_SEATS = cell("1.200", "float", 1200, 'table:number-rows-spanned="2"')
ODS = as_ods(
    map(cell, HEADERS),
    ods_exam(cell("007", "float", 7), MERGED_SEATS, 1.234, "2027-02-01", "08H30", "11H10", "true"),
    ods_exam(cell("Zoë"), "<table:covered-table-cell/>", 0.1, "2027-02-03", "13H00", "14H15", "false"),
)


def xlsx_with(cell_xml):
    """The workbook of one lab, whose seats are this XML."""
    with ZipFile(io.BytesIO(as_xlsx(Labs=[["id", "seats"], ["A", 5]]))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    part = "xl/worksheets/sheet1.xml"
    return zipped({**members, part: members[part].replace(b'<c r="B2"><v>5</v></c>', cell_xml.encode())})


def ods_with(cell_xml):
    return as_ods([cell("id"), cell("seats")], [cell("A"), cell_xml])


@pytest.mark.parametrize("book", [XLSX, XLS, ODS], ids=["xlsx", "xls", "ods"])
def test_every_format_gives_the_same_typed_rows(book):
    data, messages = read(EXAMS, book_xlsx=book)
    assert (rows(data, "exams"), messages) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("book", "said"),
    [
        (xlsx_with('<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>'), '"#DIV/0!"'),
        (xlsx_with('<c t="e"><v>#N/A</v></c>'), '"#N/A"'),
        (xlsx_with('<c r="B2"><f>2+3</f><v/></c>'), "result was not saved"),
        (as_xlsx(Labs=[["id", "seats"], ["A", "=2+3"]]), "result was not saved"),
        (ods_with(cell("#DIV/0!", "string", "", 'table:formula="of:=1/0" calcext:value-type="error"')), '"#DIV/0!"'),
        (ods_with('<table:table-cell table:formula="of:=2+3"/>'), "result was not saved"),
    ],
    ids=range(6),
)
def test_an_error_or_unsaved_formula_is_never_a_blank(book, said):
    [message] = read(LABS, book_xlsx=book)[1]
    assert said in message.text
    assert (message.severity, message.place.row, message.place.header) == ("mistake", 2, "seats")


def test_an_error_in_an_xls_file():
    [message] = read(LABS.replace('xlsx"', 'xlsx" sheet "Błędy"'), book_xlsx=XLS)[1]
    assert str(message.place) == 'book.xlsx, sheet "Błędy", row 2, column "seats"'
    assert '"#DIV/0!"' in message.text


def test_a_formula_that_gives_no_text_is_a_blank():
    data, messages = read(LABS, book_xlsx=xlsx_with('<c r="B2" t="str"><f>""</f><v></v></c>'))
    assert (rows(data, "labs"), messages) == ([["A", None]], [])


def test_a_stored_number_is_not_read_like_text_beside_it():
    data, messages = read(LABS, book_xlsx=as_xlsx(Labs=[["id", "seats"], ["A", 1.234], ["B", "1.234"], ["C", "2,5"]]))
    assert ([row[1] for row in rows(data, "labs")], messages) == ([Fraction(1234, 1000), 1234, Fraction(5, 2)], [])


def test_a_heading_merged_over_several_columns():
    def fill(_, sheet):
        sheet.merge_range("A1:A2", "id")
        sheet.merge_range("B1:C1", "Choice")
        sheet.write_row("B2", [1, 2])
        sheet.write_row("A3", ["A", "x", "y"])

    spec = LABS.replace("seats: number, optional", 'choices: list of text from columns "Choice *"')
    data, messages = read(spec, book_xlsx=as_xlsx(Labs=fill))
    assert (rows(data, "labs"), messages) == ([["A", ["x", "y"]]], [])


@pytest.mark.parametrize(
    ("book", "said"),
    [
        (xlsx_with('<c r="XFD400000"><v>1</v></c>'), "limit of 10,000,000 cells"),
        (ods_with(cell("1", "float", 1, 'table:number-columns-repeated="999999999"')), "limit of 10,000,000 cells"),
        (XLSX[:500], "damaged"),
        (XLS[:700], "damaged"),
        (zipped({"word/document.xml": "<a/>"}), "not a workbook"),
        (as_xlsx(One=[["id", "seats"]], Two=[["id", "seats"]]), 'which sheet holds "labs": "One" or "Two"'),
        (as_xlsx(One=[]), "workbook is empty"),
    ],
    ids=range(7),
)
def test_a_workbook_that_cannot_be_used(book, said):
    [message] = read(LABS, book_xlsx=book)[1]
    assert message.severity == "mistake" and said in message.text


def test_the_limit_on_the_unpacked_size(monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_BYTES", 1000)
    [message] = read(EXAMS, book_xlsx=XLSX)[1]
    assert "Unpacked, this workbook is larger than the limit" in message.text


def test_a_missing_sheet_gets_the_nearest_name():
    [message] = read(EXAMS.replace('"exams"', '"Exam"'), book_xlsx=XLSX)[1]
    assert (message.mend, message.place.line) == ('Did you mean "Exams"?', 1)


def test_a_replacement_may_have_another_format():
    book = as_xlsx(Notes=[["nothing"]], Spring=[["id", "seats"], ["A", 5]])
    for spec, name, content in [
        (LABS.replace("book.xlsx", "labs.csv"), "new.xlsx", book),
        (LABS.replace('xlsx"', 'xlsx" sheet "Autumn"'), "new.xlsx", book),
        (LABS.replace('xlsx"', 'xlsx" sheet "Autumn"'), "new.csv", "id,seats\nA,5\n"),
    ]:
        data, messages = read(spec, {"labs": name}, **{name.replace(".", "_"): content})
        assert (rows(data, "labs"), messages, data.files["labs"].path.name) == ([["A", 5]], [], name)
