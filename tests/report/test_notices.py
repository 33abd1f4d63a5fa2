"""Notices: what they keep to themselves, their file names, and their folder."""

import csv
import re
from pathlib import Path

import pytest

import allotment
from allotment.basics.values import Row
from allotment.report.notices import LIST, page_paths
from random_policies.worked import Worked, table

STUDENTS = table(
    "students",
    "name: text | grade: number | choices: list of labs | mate: student, optional | team: text, optional"
    " | feud: text, optional | note: text, optional",
    "KEYA,Name Zqa,9.911,X;Y;Z,KEYB,,f,",
    "KEYB,Name Zqb,8.822,X;Y;Z,KEYA,t,,KEYA",
    "KEYC,Name Zqc,7.733,X;Y;Z,KEYA,t,,with KEYD",
    "KEYD,Name Zqd,6.644,X;Y;Z,KEYC,,f,",
)
LABS = table("labs", "owner: student | about: text", "X,KEYA,for KEYA", "Y,KEYB,", "Z,KEYC,")
LABS = (LABS[0].replace("about: text", "about: text, optional"), LABS[1])
MARKS = {"KEYA": "KEYA|Zqa|9.911", "KEYB": "KEYB|Zqb|8.822", "KEYC": "KEYC|Zqc|7.733", "KEYD": "KEYD|Zqd|6.644"}


@pytest.mark.parametrize(
    "sentence",
    [
        "each lab takes at most 1 student",
        'forbid when lab is "X" and student.grade < student.mate.grade',
        "allow only when student.grade >= lab.owner.grade",
        'forbid when lab is "X" and student is not "KEYA"',
        'forbid when lab.about is "for KEYA" and student.name is not "Name Zqa"',
        'require when student.note is "KEYA" and lab is "Y"',
        'require when student.note is "with KEYD" and lab is "Y"',
        "keep students together by student.team",
        "keep students apart by student.feud",
        "no reverse assignments by higher student.grade",
        'for each lab where lab is "X": smallest(student.grade) > 9',
        "each lab.owner takes at most 2 students",
    ],
)
def test_no_page_shows_what_the_report_shows_of_another_subject(sentence, tmp_path):
    rule = f'rule "For keya":\n  because "Asked for by Name Zqa and KEYD."\n  {sentence}'
    parts = ('title "KEYC and others"', "assign each student to 1 lab", "rank labs by student.choices", rule)
    spec = Worked(STUDENTS, LABS, *parts).sample.save(tmp_path)
    (tmp_path / "made.csv").write_text("student,lab\nKEYA,X\nKEYB,Y\nKEYC,Y\nKEYD,Z\n")
    allotment.audit(spec, tmp_path / "made.csv", tmp_path / "run")
    pages = {k: p.read_text("utf-8") for k, p in allotment.notices(tmp_path / "run", tmp_path / "out").pages.items()}
    assert any("rule “For [another student]”" in page for page in pages.values())
    for key, page in pages.items():
        assert f"student &#34;{key}&#34;" in page
        assert not re.findall("|".join(marks for other, marks in MARKS.items() if other != key), page, re.IGNORECASE)


def test_a_subjects_own_values_are_shown(small, edit):
    edit("policy.rules", 'wish "Nobody', 'rule "Big":\n  allow only when project.places > 1 or rank > 1\nwish "Nobody')
    allotment.solve("policy.rules", "run")
    page = allotment.notices("run", "out").pages["002"].read_text("utf-8")
    assert "Barred by the rule “Big”: project.places is 1, not above 1, and rank is 1, not above 1." in page


def test_file_names_are_safe_and_distinct_on_every_system():
    keys = ["S1", "s1", "../x", "a/b", "a\\b", "CON", "nul.txt", "COM1", "é", "e\u0301", "e", "x" * 300, "x" * 301]
    keys += [".", "-r", "名前", "a b", "a-b", "ſ1", "007"]
    paths = list(page_paths([Row("students", key, 0, None, {}) for key in keys]).values())
    assert len({path.lower() for path in paths}) == len(keys)
    assert all(re.fullmatch(r"pages/[A-Za-z0-9][A-Za-z0-9_~-]{0,59}\.html", path) for path in paths)
    assert not {"pages/CON.html", "pages/COM1.html"} & set(paths)
    assert paths[-1] == "pages/007.html"


def test_the_command_lists_the_pages_and_replaces_only_untouched_notices(small, allot):
    allotment.audit("policy.rules", "fair.csv", "run")
    assert "not for handing out" in allot("notices", "run", "--out", "out").out
    done = allot("notices", "run", "--out", "out", "--json")
    with Path("out", LIST).open(newline="") as stream:
        listed = {row["student"]: str(Path("out", row["file"])) for row in csv.DictReader(stream)}
    assert (done.code, done.json["pages"], len(listed)) == (0, listed, 3)
    Path("out/result.json").write_text("mine")
    Path("other").mkdir()
    Path("other/mine.txt").write_text("mine")
    for out, words in [("out", "did not write"), ("other", "not a set of notices"), ("run/n", "within the run")]:
        done = allot("notices", "run", "--out", out)
        assert done.code == 2
        assert words in done.err
    assert Path("out/result.json").exists()
    assert Path("other/mine.txt").exists()


def test_an_altered_run_and_one_without_an_assignment_get_no_notices(small, allot, edit):
    allotment.audit("policy.rules", "fair.csv", "run")
    edit("run/assignment.csv", "001,B", "001,C")
    done = allot("notices", "run", "--out", "out")
    assert (done.code, "was altered" in done.err) == (1, True)
    edit("projects.csv", "B,2", "B,0")
    allotment.solve("policy.rules", "none")
    done = allot("notices", "none", "--out", "out")
    assert (done.code, "has no assignment" in done.err) == (2, True)
    assert not Path("out").exists()
