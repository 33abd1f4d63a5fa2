"""What the files of a run hold."""

import csv
import json
import shutil
import zipfile
from hashlib import sha256
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import allotment

UNITED = """\
table exams (exam) from "exams.csv":
  id: text, key
  sitters: whole number
  day: one of ["Mon", "Fri"]
table rooms (room) from "rooms.csv":
  id: text, key
  seats: whole number
  parts: list of rooms
assign each exam to at most 1 room during exam.day
unite rooms by room.parts, splitting exam.sitters by room.seats
"""


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def sheets(path):
    with CalamineWorkbook.from_path(path) as book:
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_record_of_a_broken_audit(small):
    record = allotment.audit("policy.rules", "crowded.csv", "run").record()
    assert (record["format"], record["status"], record["scores"], record["conflict"]) == (1, "broken", [-2, 0], None)
    assert record["goals"] == [
        {"name": "Good choices", "priority": 1, "weight": 1, "direction": "minimize", "value": 2}
    ]
    assert record["wishes"] == [{"name": "Nobody alone", "priority": 2, "weight": 3, "missed_by": 0, "breaches": []}]
    assert record["measures"][0] == {"name": "Worst choice", "value": 1}
    assert record["measures"][1]["value"][0] == {"group": ["A"], "value": 2}
    assert [(rule["name"], rule["holds"], [b["rows"] for b in rule["breaches"]]) for rule in record["rules"]] == [
        ("assign", False, [{"students": ["003"]}]),
        ("Group size", False, [{"projects": ["A"], "students": ["001", "002"]}]),
    ]
    manual = (Path(__file__).parents[2] / "docs/run-folder.md").read_text(encoding="utf-8")
    assert [field for field in record if f"`{field}`" not in manual] == []


def test_every_other_file_is_recorded_with_its_hash(small):
    record = allotment.audit("policy.rules", "fair.csv", "run").record()
    files = [path for path in Path("run").rglob("*.*") if path.name != "result.json"]
    assert {file["path"]: file["sha256"] for file in record["inputs"]} | record["outputs"] == {
        path.relative_to("run").as_posix(): sha256(path.read_bytes()).hexdigest() for path in files
    }
    assert Path("run/inputs/students.csv").read_bytes() == Path("students.csv").read_bytes()


def test_a_moved_run_is_repeated_from_its_inputs_alone_though_their_names_clash(small, edit):
    edit("policy.rules", '"projects.csv"', '"../outside/List.csv"')
    moves = {"policy.rules": "spec/policy.rules", "projects.csv": "outside/List.csv"}
    moves |= {"students.csv": "other/list.csv", "fair.csv": "spec/list.csv"}
    for name, place in moves.items():
        Path("work", place).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(name, Path("work", place))
    changes = {"data": {"students": "work/other/list.csv"}, "settings": {"bonus": 0.1}, "without": ["Sizes"]}
    first = allotment.audit("work/spec/policy.rules", "work/spec/list.csv", "run", **changes)
    shutil.rmtree("work")
    shutil.move("run", "moved")

    record = json.loads(Path("moved/result.json").read_text(encoding="utf-8"))
    paths = [file["path"] for file in record["inputs"]]
    assert paths == ["inputs/policy.rules", "inputs/2/list.csv", "inputs/3/List.csv", "inputs/list.csv"]
    by_role = {file["role"]: Path("moved", file["path"]) for file in record["inputs"]}
    data = {name: Path("moved", file["path"]) for file in record["inputs"] for name in file["serves"]}
    given = record["given"]
    again = allotment.audit(
        by_role["spec"], by_role["assignment"], data=data, settings=given["set"], without=given["without"]
    )
    assert (again.scores, again.measures, again.placements) == (first.scores, first.measures, first.placements)


def test_data_below_the_spec_keeps_its_place(small, edit):
    Path("data").mkdir()
    shutil.move("students.csv", "data")
    edit("policy.rules", '"students.csv"', '"data/students.csv"')
    allotment.audit("policy.rules", "fair.csv", "run")
    assert allotment.check("run/inputs/policy.rules").ok


def test_an_unplaced_subject_has_a_row_with_no_target(small):
    allotment.audit("policy.rules", "crowded.csv", "run")
    assert Path("run/assignment.csv").read_bytes() == b"student,project,rank\r\n001,A,1\r\n002,A,1\r\n003,,\r\n"
    assert sheets("run/assignment.xlsx") == {
        "By student": [["student", "project", "rank"], ["001", "A", 1], ["002", "A", 1], ["003", "", ""]],
        "By project": [["project", "student", "rank"], ["A", "001", 1], ["A", "002", 1], ["B", "", ""], ["C", "", ""]],
    }


def test_slots_are_the_third_column(small, edit):
    edit("policy.rules", "to 1 project", "to at most 1 project in each term\nlist terms (term) = 1 to 2")
    Path("plan.csv").write_text("term,student,project\n2,001,C\n1,001,B\n")
    allotment.audit("policy.rules", "plan.csv", "run")
    assert rows("run/assignment.csv")[:3] == [
        ["student", "project", "term", "rank"],
        ["001", "B", "1", "2"],
        ["001", "C", "2", ""],
    ]


def test_a_united_target_shares_out_its_head_count(small):
    Path("policy.rules").write_text(UNITED)
    Path("exams.csv").write_text("id,sitters,day\nBig,40,Fri\nSmall,5,Mon\n")
    Path("rooms.csv").write_text("id,seats,parts\nA,30,\nB,10,\nAB,40,A; B\n")
    Path("plan.csv").write_text("exam,room\nBig,AB\nSmall,A\n")
    first = allotment.audit("policy.rules", "plan.csv", "run")
    assert rows("run/assignment.csv") == [
        ["exam", "room", "part 1", "sitters in part 1", "part 2", "sitters in part 2"],
        ["Big", "AB", "A", "30", "B", "10"],
        ["Small", "A", "", "", "", ""],
    ]
    assert sheets("run/assignment.xlsx")["By room"] == [
        ["room", "day", "exam", "as part of", "sitters here"],
        ["A", "Mon", "Small", "", ""],
        ["A", "Fri", "Big", "AB", 30],
        ["B", "Fri", "Big", "AB", 10],
    ]
    for name in ("assignment.csv", "assignment.xlsx"):
        assert allotment.audit("policy.rules", Path("run", name)).placements == first.placements


@pytest.mark.parametrize("name", ["assignment.csv", "assignment.xlsx"])
def test_odd_keys_stay_text_and_read_back(small, name):
    keys = ["=1+1", "@home", "-x", "007", "Zoë, 学生", 'a "b"', "<r>&</r>", "{=A1}", "http://example.org", "_x0041_"]
    keys += ["bell\x07"]
    for file, heading in (("students.csv", ["id", "Choice 1"]), ("plan.csv", ["student", "project"])):
        with Path(file).open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows([heading, *([key, "A"] for key in keys)])
    allotment.audit("policy.rules", "plan.csv", "run")
    assert [row[0] for row in rows("run/assignment.csv")[1:4]] == ["'=1+1", "'@home", "'-x"]
    assert Path("run/assignment.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with zipfile.ZipFile("run/assignment.xlsx") as book:
        markup = book.read("xl/worksheets/sheet1.xml")
    assert b"<f" not in markup and b"<hyperlink" not in markup
    assert [placed.subject for placed in allotment.audit("policy.rules", Path("run", name)).placements] == keys


def test_a_policy_with_no_subjects_still_gets_its_files(small):
    Path("students.csv").write_text("id,Choice 1\n")
    assert allotment.solve("policy.rules", "run").status == "optimal"
    assert sheets("run/assignment.xlsx")["By student"] == rows("run/assignment.csv") == [["student", "project", "rank"]]
