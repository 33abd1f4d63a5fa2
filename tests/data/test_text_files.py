"""A table gives the same rows however its file was saved."""

import csv
import subprocess
import sys
from unicodedata import normalize

import pytest

from allotment.basics.messages import Mistakes
from allotment.basics.values import Fraction
from allotment.data import files, sheets
from allotment.data.files import read_file, spec_text
from allotment.data.tables import InputFile
from data.reading import as_csv, mistakes, read, rows

SPEC = """table labs (lab) from "labs.csv":
  id: text, key
  hourly_cost: number
  needs: list of text
"""
TABLE = [["id", "Hourly cost", "needs"], ["Café", "2.5", "a; b; c"], ["007", "3", ""]]
CLEAN = as_csv(TABLE, lineterminator="\n")
EXPECTED = [["Café", Fraction(5, 2), ["a", "b", "c"]], ["007", 3, []]]
NAMES = 'table people (person) from "people.csv":\n  name: text, key\n'
FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "decomposed accents": normalize("NFD", CLEAN),
    "semicolons and decimal commas": as_csv(TABLE, ";").replace("2.5", "2,5"),
    "tabs": as_csv(TABLE, "\t"),
    "sep line": "sep=^\r\n" + as_csv(TABLE, "^"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "all quoted": as_csv(TABLE, quoting=csv.QUOTE_ALL),
    "quoted line breaks": CLEAN.replace("a; b; c", '"a\r\nb\r\nc"').replace("Hourly cost", '"Hourly\ncost"'),
    "short row": CLEAN.replace("3,\n", "3\n"),
    "empty columns": as_csv([["", *row, "", ""] for row in TABLE]),
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "titles": "Labs; spring; 2027\nMade on, 1 March\n\n" + CLEAN,
    "untidy headers": CLEAN.replace("id,Hourly cost", " ID\u200b ,HOURLY\xa0-Cost"),
    "padding": CLEAN.replace(",", " , "),
    "repeated header": as_csv([*TABLE[:2], TABLE[0], TABLE[2]]),
    "other columns": as_csv([["Timestamp", *reversed(TABLE[0])], *(["#N/A", *reversed(row)] for row in TABLE[1:])]),
    "three header rows": as_csv([TABLE[0], ["Lab", "Cost?", "Needs?"], ['{"ImportId":"QID1"}'] * 3, *TABLE[1:]]),
    "names in second header row": as_csv([["Q1", "Q2", "Q3"], TABLE[0], ['{"ImportId":"QID1"}'] * 3, *TABLE[1:]]),
    "answer kinds": as_csv([TABLE[0], ["", "Response", "Open-Ended Response"], *TABLE[1:]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_rows(form):
    data, messages = read(SPEC, labs_csv=FORMS[form])
    assert (rows(data, "labs"), messages) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (CLEAN + "Total,5.5,\n", "adds up the rows above it"),
        (as_csv([TABLE[0], ["", "(euros)", ""], *TABLE[1:]]), "second row of headers"),
        (as_csv([TABLE[0], ["Which lab?", "How much?", "Needs"], *TABLE[1:]]), "second row of headers"),
    ],
)
def test_a_row_that_is_not_data_is_left_out_with_a_warning(content, said):
    data, [message] = read(SPEC, labs_csv=content)
    assert rows(data, "labs") == EXPECTED
    assert message.severity == "warning" and said in message.text


def test_a_row_called_total_stays_when_it_is_no_sum():
    data, [message] = read(SPEC, labs_csv=CLEAN + "Total,4,\n")
    assert rows(data, "labs")[-1] == ["Total", 4, []]
    assert message.severity == "warning"


def test_one_column_keeps_its_commas():
    data, messages = read(NAMES, people_csv="Name\nSmith, Ann\nJones, Bo\n")
    assert (rows(data, "people"), messages) == ([["Smith, Ann"], ["Jones, Bo"]], [])


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp1252", "Café"),
        ("cp1252", "Zoë’s lab|José Muñoz|Søren|Müller|Émile|Conceição"),
        ("mac_roman", "Café culture|Zoë"),
        ("mac_roman", "José Muñoz|Müller|François"),
        ("cp850", "Müller|Jörg|José"),
        ("cp1250", "Łukasz Wałęsa|Dvořák|Michał"),
        ("cp1254", "Ayşe Yılmaz|Çağla|İbrahim"),
        ("cp1251", "Иванов|Мария Петрова"),
        ("cp1253", "Γιώργος|Μαρία Παπαδοπούλου"),
        ("cp1255", "דוד כהן|שרה לוי"),
        ("cp1256", "محمد علي|فاطمة الزهراء"),
        ("cp874", "สมชาย ใจดี|ห้องเรียน"),
        ("cp932", "山田太郎|さくら|研究室"),
        ("cp932", "佐藤"),
        ("gbk", "王伟|张秀英|实验室"),
        ("big5", "陳志明|實驗室|林淑芬"),
        ("cp949", "김민준|이서연|박지훈"),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(codec, names):
    data, [message] = read(NAMES, people_csv="\n".join(["name", *names.split("|")]).encode(codec))
    assert list(data.tables["people"].by_key) == names.split("|")
    assert message.severity == "warning" and "guessed" in message.text


@pytest.mark.parametrize(("stated", "codec", "name"), [("windows-1250", "cp1250", "č"), ("Windows-874", "cp874", "ก")])
def test_a_stated_encoding_needs_no_guess(stated, codec, name):
    spec = NAMES.replace('.csv"', f'.csv" encoding "{stated}"')
    data, messages = read(spec, people_csv=f"name\n{name}".encode(codec))
    assert (rows(data, "people"), messages) == ([[name]], [])
    data, [message] = read(spec, people_csv=f"name\n{name}")
    assert (rows(data, "people"), message.severity) == ([[name]], "warning")


@pytest.mark.parametrize("stated", ["klingon", "hex", "rot13"])
def test_an_unknown_encoding_is_a_mistake_in_the_spec(stated):
    [message] = read(NAMES.replace('.csv"', f'.csv" encoding "{stated}"'), people_csv="name\nA")[1]
    assert (message.text, message.place.line) == (f'There is no encoding called "{stated}".', 1)


@pytest.mark.parametrize(
    ("content", "said", "row"),
    [
        ("", "This file is empty", None),
        (b"\x89PNG\0\0\0\x0dIHDR\0\0", "not text", None),
        ("<html><table>", "web page", None),
        (CLEAN.encode() + "Zoë,1,\n".encode("cp1252"), "may mix two encodings", None),
        (CLEAN.replace("a; b", '"a; b'), "is not closed", 2),
        (CLEAN.replace("a; b", '"a; b') + 'X,1,"c"\n', "is not closed", 2),
        (CLEAN.replace("a; b; c", "a, b, c"), "more cells than there are headers", 2),
        (CLEAN.replace("Hourly cost", "Hourly costs"), 'Did you mean "Hourly costs"?', 1),
        ("id,hourly cost,needs,Hourly-Cost\nA,1,,2\n", "Columns B and D have the same header", 1),
        ('sep=,\nTitle\n\nid,hourly cost,needs\nA,1,"a\nb"\n\nB,x,\n', '"x" is not a number', 6),
    ],
)
def test_a_broken_file_gets_one_message(content, said, row):
    [message] = mistakes(read(SPEC, labs_csv=content)[1])
    assert said in str(message)
    assert (message.place.file, message.place.row) == ("labs.csv", row)


def test_too_many_rows_are_refused():
    [message] = read(NAMES, people_csv="name\n" + "a\n" * sheets.MOST_ROWS)[1]
    assert message.text == "This table has more than the limit of 500,000 rows."


def test_files_that_cannot_be_read(tmp_path, monkeypatch):
    (tmp_path / "students.csv").write_text("id\n" * 100)
    with pytest.raises(Mistakes, match=r'Did you mean "students\.csv"'):
        read_file(tmp_path / "studnets.csv", "studnets.csv")
    with pytest.raises(Mistakes, match="is a folder"):
        read_file(tmp_path, "here")
    monkeypatch.setattr(files, "MOST_FILE_BYTES", 100)
    with pytest.raises(Mistakes, match="larger than the limit"):
        read_file(tmp_path / "students.csv", "students.csv")


@pytest.mark.parametrize(("codec", "warnings"), [("utf-8-sig", 0), ("utf-16", 0), ("cp1252", 1)])
def test_a_spec_from_notepad(tmp_path, codec, warnings):
    text, messages = spec_text(InputFile("p.rules", tmp_path, "title “Café”\r\n# end\r".encode(codec)))
    assert (text, len(messages)) == ("title “Café”\n# end\n", warnings)


@pytest.mark.parametrize("content", [b"PK\x03\x04", b"{\\rtf1 title}"])
def test_a_spec_from_word_is_refused(tmp_path, content):
    with pytest.raises(Mistakes, match="must be plain text"):
        spec_text(InputFile("p.rules", tmp_path, content))


def test_plain_text_needs_no_heavy_library():
    script = (
        "import sys, allotment.data.reader, allotment.data.assignment as a\n"
        "a.open_file(a.InputFile('a', None, b'id,name'), None, []).sheet([])\n"
        "print({'charset_normalizer', 'python_calamine'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
