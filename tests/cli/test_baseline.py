"""`allot baseline`, on cases worked out by hand."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest

import allotment
from allotment.report.record_file import sealed
from docs.pages import blocks_of, page_text

HEAD = """\
table students (student) from "students.csv":
  id: text, key
  grade: number
  team: text, optional
  level: one of ["low", "high"]
  choices: list of projects
table projects (project) from "projects.csv":
  id: text, key
  cost: number
"""
ONE = "assign each student to 1 project\n"
RANKED = "rank projects by student.choices\n"
ALONE = "each project takes at most 1 student"
BY_GRADE = "higher student.grade"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = ["id,grade,team,level,choices", "a,7,t,high,X;Y;Z", "B,9,,low,X;Z;Y", "c,8,t,low,X;Y;Z"]
    Path("students.csv").write_text("\n".join(rows))
    Path("projects.csv").write_text("id,cost\nX,3\nY,2\nZ,1\n")

    def spec(*rules, head=ONE + RANKED):
        clauses = "".join(f'rule "R{number}":\n  {rule}\n' for number, rule in enumerate(rules))
        Path("policy.rules").write_text(HEAD + head + clauses)

    return spec


def picks(by=BY_GRADE, **options):
    allotment.baseline("policy.rules", by, "run", **options)
    with Path("run/assignment.csv").open(encoding="utf-8-sig") as file:
        return " ".join(row["student"] + row["project"] for row in csv.DictReader(file))


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ([ALONE], "aZ BX cY"),
        (["for each project: count(students) < 2"], "aZ BX cY"),
        (["for each project: 16 >= total(student.grade) and count(students) >= 1"], "aX BX cY"),
        (["for each project: if project.cost > 2 then count(students) is 1"], "aY BX cY"),
        (["for each project: 2 * count(students) + 1 <= 3"], "aZ BX cY"),
        (["overall: total(project.cost) <= 5"], "a BX cY"),
        (["overall: total(project.cost for each open project) <= 4", ALONE], "a BX cZ"),
        (["overall: count(different project) <= 2", ALONE], "a BX cY"),
        (["each project takes at least 1 student"], "aX BX cX"),
        (["for each project: count(students) <= count(students where student.grade > 8)"], "aX BX cX"),
        (["keep students together by student.team", "each project takes at most 2 students"], "aY BX cY"),
        (["keep students apart by student.team"], "aY BX cX"),
        (['require when student is "a" and project is "X"', ALONE], "aX BZ cY"),
        (['require when project is "X"', ALONE], "aZ BX cY"),
        (['forbid when project is "X" and student.grade > 8', ALONE], "aY BZ cX"),
    ],
)
def test_what_refuses_a_pick(write, rules, expected):
    write(*rules)
    assert picks() == expected


def test_without_ranks_the_best_valued_goes_first(write):
    write(ALONE, head=ONE + 'goal "Cheap":\n  minimize total(project.cost)\n')
    assert picks() == "aX BZ cY"


def test_a_subject_takes_all_its_places_in_its_turn(write):
    write("each project takes at most 2 students", head="assign each student to 2 projects\n" + RANKED)
    assert picks() == "aY aZ BX BZ cX cY"


@pytest.mark.parametrize(
    ("by", "expected"),
    [
        ("lower student.grade", "aX BZ cY"),
        ("lower student", "aX BZ cY"),
        ("higher student.level, higher student.id", "aX BZ cY"),
        ("lower student.level, lower round(student.grade, 1)", "aY BZ cX"),
        ("higher student.team is empty, lower student.grade", "aY BX cZ"),
    ],
)
def test_orders(write, by, expected):
    write(ALONE)
    assert picks(by) == expected


def test_an_order_uses_lets_and_settings(write):
    write(ALONE, head=ONE + RANKED + "setting sign = 1\nlet merit = sign * student.grade\n")
    told = []
    assert picks("higher merit", settings={"sign": -1}, warn=told.append) == "aX BZ cY"
    assert told == []
    assert allotment.verify("run").ok


def test_the_seed_breaks_ties(write):
    write(ALONE)
    drawn = [picks("higher 1", seed=seed) for seed in (0, 1, 2, 3, 4, 5, 0)]
    assert len(set(drawn)) > 1 and drawn[0] == drawn[-1]


@pytest.mark.parametrize(
    ("by", "said"),
    [
        (" ", "--by is empty"),
        ("higher student.grade,", "a comma with no order"),
        ("student.grade", 'starts with "higher" or "lower"'),
        ("lower", 'Nothing follows "lower"'),
        ("higher student.grad", 'Did you mean "grade"?'),
        ("higher student.grade +", 'Something is missing after "+"'),
        ("higher student.grade lower student.id", "Put a comma between"),
        ("higher project.cost", "depends on the project"),
        ("higher count(students)", "looks at many placements"),
        ("higher student.choices", "size(student.choices)"),
        ("higher student.team", 'row 3, column "team": This cell is empty, but "student.team" in --by needs'),
        ("higher 1 / (student.grade - 9)", "zero"),
    ],
)
def test_a_slip_in_the_order(write, allot, by, said):
    write(ALONE)
    done = allot("baseline", "policy.rules", "--by", by, "--out", "run")
    assert done.code == 2 and said in done.err and "let " not in done.err
    assert not Path("run").exists()


def test_the_run_is_an_ordinary_one(write, allot):
    write(ALONE)
    done = allot("baseline", "policy.rules", "--by", BY_GRADE, "--seed", "4", "--out", "run", "--json")
    facts = [done.json[name] for name in ("status", "command", "order", "seed", "solver")]
    assert (done.code, facts) == (0, ["valid", "baseline", BY_GRADE, 4, None])
    assert allot("verify", "run", "--resolve").code == 0
    assert allot("why", "run", "a", "X", "--json").json["verdict"] == "tie"
    assert allot("notices", "run", "--out", "notices").code == 0
    assert "by the manual method" in Path("notices/pages/a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("order", "said"), [("lower student.grade", "is not what"), ("up", "cannot be used")])
def test_verify_picks_again(write, order, said):
    write(ALONE)
    picks()
    file = Path("run/result.json")
    file.write_bytes(sealed({**json.loads(file.read_bytes()), "order": order})[0])
    found = allotment.verify("run")
    assert found.status == "altered" and said in found.disagreements[0]


def test_the_report_tells_of_the_method_and_of_who_is_left_over(write, visit):
    write("overall: count(students) <= 2")
    assert picks() == "a BX cX"
    page = visit(Path("run/report.html"))
    verdict = page.inner_text(".verdict")
    assert "manual method" in verdict and BY_GRADE in verdict and 'breaks 1 rule: "assign"' in verdict
    assert 'student "a" has 0 projects' in page.inner_text("body")


def test_the_manual_shows_what_is_printed(allot, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    transcript = "".join(block.text for block in blocks_of(page_text("what-if/baseline.md")))
    steps = re.findall(r"^\$ allot (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.MULTILINE)
    assert len(steps) > 2
    for command, shown in steps:
        done = allot(*shlex.split(command))
        assert done.code == shown.startswith("Broken"), done.err
        assert re.fullmatch(".*".join(map(re.escape, shown.split("…"))), done.out, re.DOTALL), done.out
