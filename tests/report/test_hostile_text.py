"""Keys, cells, titles and names that look like markup, formulas or escape codes stay text in every output."""

import csv
import re
import zipfile
from pathlib import Path

import pytest

MARKUP = "</svg></title></script><script>evil()</script><evil x='"
KEYS = [MARKUP, "=1+1", "@x", "\x1b[2Jx\x9b", "two\nlines", '" evil="1', "'=2", "+a;b", "-x,y", "\u202eabc", "$(x) `y`"]
SPEC = f"""\
title "={MARKUP}"
setting bonus = 1
table students (student) from "students.csv":
  id: text, key
  note: text
  time: time span
  first: lab
  grade: number
table labs (lab) from "labs.csv":
  id: text, key
assign each student to 1 lab during student.note, student.time
rank labs by [student.first]
rule "=1{MARKUP}":
  because "{MARKUP}"
  each lab takes at most 1 students
rule "+claim{MARKUP}":
  no reverse assignments by higher student.grade
wish "@2{MARKUP}":
  each lab takes at least 1 students
goal "-3{MARKUP}", weight bonus:
  minimize total(rank otherwise 9)
measure "=4{MARKUP}":
  count(students) for each student.note
"""


def write(name, rows):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


@pytest.fixture
def hostile(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("policy.rules").write_text(SPEC, encoding="utf-8")
    students = ([key, KEYS[n % 2], "08:00-09:00", KEYS[n % 3], n] for n, key in enumerate(KEYS))
    write("students.csv", [["id", "note", "time", "first", "grade"], *students])
    write("labs.csv", [["id"], *([key] for key in KEYS)])
    write("few.csv", [["id"], *([key] for key in KEYS[:3])])
    write("crowded.csv", [["student", "lab"], *([key, MARKUP] for key in KEYS)])
    write("unknown.csv", [["student", "lab"], *([key + "?", key] for key in KEYS)])


def test_every_output_keeps_hostile_text_as_text(hostile, allot):
    for code, *words in [
        (0, "check", "policy.rules"),
        (0, "solve", "policy.rules", "--out", "out/run"),
        (1, "solve", "policy.rules", "--data", "labs=few.csv", "--out", "out/impossible"),
        (0, "solve", "policy.rules", "--near", "crowded.csv", "--out", "out/near"),
        (1, "audit", "policy.rules", "crowded.csv", "--out", "out/audit"),
        (2, "audit", "policy.rules", "unknown.csv"),
        (0, "baseline", "policy.rules", "--by", "higher student.grade", "--out", "out/manual"),
        (0, "compare", "out/run", "out/audit", "--out", "out/comparison"),
        (0, "notices", "out/run", "--out", "out/notices"),
        (0, "why", "out/run", KEYS[3], MARKUP),
        (0, "why", "out/run", KEYS[4], KEYS[3]),
        (0, "verify", "out/run"),
        (0, "sweep", "policy.rules", "--vary", "bonus=1,2", "--jobs", "1", "--out", "out/sweep"),
        (0, "compile", "policy.rules", "--to", "out/model.lp"),
        (0, "compile", "policy.rules", "--to", "out/other.mps"),
    ]:
        done = allot(*words)
        assert done.code == code, (words, done)
        assert not re.search("[\x1b\x9b\u202e]|two\nlines", done.out + done.err), words
    files = [path for path in Path("out").rglob("*.*") if path.is_file() and "inputs" not in path.parts]
    assert {".html", ".csv", ".xlsx", ".lp", ".mps"} <= {path.suffix for path in files}
    for path in files:
        assert re.fullmatch(r"[\w.~ -]+", path.name)
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as book:
                assert not any(re.search(b"<f[ >]|<evil|\x1b", book.read(name)) for name in book.namelist()), path
            continue
        text = path.read_text("utf-8-sig")
        if path.suffix == ".html":
            assert not re.search(r'<evil|<script>evil|<[^<>]*" evil="1', text), path
        elif path.suffix == ".csv":
            cells = [cell for row in csv.reader(text.splitlines(True)) for cell in row]
            assert not [cell for cell in cells if re.match(r"\s*[-=+@]", cell) and not re.fullmatch(r"-[\d.]+", cell)]
        elif path.suffix in (".lp", ".mps"):
            assert not any(key in text for key in KEYS), path
    assert "&lt;evil" in Path("out/run/report.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["assignment.csv", "assignment.xlsx"])
def test_our_own_files_read_back_to_the_same_keys(hostile, allot, name):
    allot("solve", "policy.rules", "--out", "run")
    assert allot("audit", "policy.rules", f"run/{name}", "--out", "audit").code == 0
    assert allot("solve", "policy.rules", "--near", f"run/{name}", "--seed", 5, "--out", "near").code == 0
    first, *others = (Path(folder, "assignment.csv").read_bytes() for folder in ("run", "audit", "near"))
    assert others == [first, first]
