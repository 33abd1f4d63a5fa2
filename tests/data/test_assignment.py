from pathlib import Path

import pytest

from allotment.data.assignment import read_assignment
from allotment.data.csv_text import guarded
from allotment.data.tables import InputFile
from data.reading import as_csv, as_xlsx, read

SPEC = """table students (student) from "students.csv":
  id: text, key
table labs (lab) from "labs.csv":
  id: text, key
list cycles (cycle) = 1 to 2
"""
EXPECTED = [("S1", "A", "1"), ("S2", "B", "2")]


def placed(content, students=("S1", "S2", "S3")):
    tables = read(SPEC, students_csv=as_csv([["id"], *([key] for key in students)]), labs_csv="id\nA\nB\n")[0].tables
    file = InputFile("plan.csv", Path("plan.csv"), content.encode() if isinstance(content, str) else content)
    placements, messages = read_assignment(file, tables["students"], tables["labs"], tables["cycles"])
    return [tuple(row.key for row in placement) for placement in placements], messages


@pytest.mark.parametrize(
    "content",
    [
        "student,lab,cycle\nS1,A,1\nS2,B,2\nS3,,\n",
        "Our plan\n\nCycle;Note;Labs;STUDENT\n1.0;x;a;s1\n2;;B;S2\n",
        as_xlsx(Notes=[["lab"]], Plan=[["student", "lab", "cycle"], ["S1", "A", 1], ["S2", "B", 2]]),
    ],
    ids=["ours", "by hand", "workbook"],
)
def test_columns_are_found_by_name(content):
    assert placed(content) == (EXPECTED, [])


@pytest.mark.parametrize("header", ["who,where,when\n", "id,lab,when\n", ""])
def test_columns_are_taken_by_position_with_a_warning(header):
    placements, [message] = placed(header + "S1,A,1\nS2,B,2\n")
    assert placements == EXPECTED
    assert message.severity == "warning" and "column A as the student" in message.text


def test_a_repeat_counts_once():
    placements, [message] = placed("student,lab,cycle\nS1,A,1\nS2,B,2\nS1,A,1\n")
    assert placements == EXPECTED
    assert (message.severity, message.place.row) == ("warning", 4)


def test_a_cell_may_list_several_targets():
    assert placed("student,lab,cycle\nS1,A; B,1\n") == ([("S1", "A", "1"), ("S1", "B", "1")], [])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("student,lab,cycle\nS9,,\n", '"S9" is not one of the students'),
        ("student,lab,cycle\nS1,A,3\n", '"3" is not one of the cycles'),
        ("student,lab,cycle\nS1,A,\n", "names a lab but no cycle"),
        ("student,lab,cycle\n,A,1\n", "names a lab but no student"),
        ("student,lab\nS1,A\n", 'There is no column "cycle"'),
        ("", "This file is empty"),
    ],
)
def test_mistakes(content, said):
    [message] = placed(content)[1]
    assert message.severity == "mistake" and said in message.text


def test_guarded_keys_are_no_formulas_and_read_back():
    keys = ["=1+1", "'=1+1", "''=1+1", "+44", "-x", "@A1", "'t Hooft", "a=b", "Total"]
    assert not any(guarded(key).startswith(tuple("=+-@")) for key in keys)
    assert guarded("-5") == "-5"
    content = as_csv([["student", "lab", "cycle"], *([guarded(key), "A", "1"] for key in keys)])
    assert placed(content, keys) == ([(key, "A", "1") for key in keys], [])


@pytest.mark.parametrize("keys", [["S1", "S2", "Total"], ["(a)", "S1"], ["student", "S1"]])
def test_no_row_of_our_own_file_is_taken_for_a_total_or_a_header(keys):
    tables = [["student", "lab", "cycle"], *([key, "A", "2" if key == "Total" else "1"] for key in keys)]
    assert [row[0] for row in placed(as_csv(tables), ["S0", *keys])[0]] == keys
