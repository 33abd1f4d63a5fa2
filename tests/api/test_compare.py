"""Comparisons of small runs, whose right answers can be seen at a glance."""

import json
from pathlib import Path

import pytest

import allotment

ROOMS = """\
table courses (course) from "courses.csv":
  id: text, key

table rooms (room) from "rooms.csv":
  id: text, key
  rate: number

assign each course to 1 room

goal "Cost":
  minimize total(room.rate)
"""


def audited(name, rows, heading="student,project", spec="policy.rules", **changes):
    Path(f"{name}.csv").write_text("\n".join([heading, *rows.split()]) + "\n")
    allotment.audit(spec, f"{name}.csv", name, **changes)
    return name


def effects(result):
    return {move["subject"]: move["effect"] for move in result.moves}


@pytest.fixture
def pair(small):
    return audited("one", "001,B 002,A 003,B"), audited("two", "001,A 002,C 003,B", settings={"bonus": 2})


@pytest.fixture
def rooms(small):
    Path("rooms.rules").write_text(ROOMS)
    Path("courses.csv").write_text("id\na\nb\nc\nd\n")
    Path("rooms.csv").write_text("id,rate\nR1,10\nR2,10\nR3,30\n")
    return lambda name, rows, **changes: audited(name, rows, "course,room", "rooms.rules", **changes)


def test_moves_ranks_and_figures(allot, pair):
    found = allot("compare", *pair, "--out", "out", "--json").json
    assert found == json.loads(Path("out/comparison.json").read_bytes())
    assert [found[name] for name in ("same", "moved", "slot_only", "gained", "lost")] == [1, 2, 0, 1, 1]
    assert (found["judged_by"], found["shares"]["same"]) == ("rank", 1 / 3)
    assert found["moves"][0] == {
        "subject": "001",
        "before": [{"target": "B", "slot": None, "rank": 2}],
        "after": [{"target": "A", "slot": None, "rank": 1}],
        "effect": "gained",
        "to_alike": False,
    }
    assert found["choices"] == [{"rank": 1, "before": 2, "after": 2}, {"rank": 2, "before": 1, "after": 1}]
    assert found["wishes"] == [{"name": "Nobody alone", "before": 1, "after": 3, "difference": 2, "percent": 200}]
    sizes = [(*row["group"], row["difference"], row["percent"]) for row in found["measures"][1]["rows"]]
    assert sizes == [("A", 0, 0), ("B", -1, -50), ("C", 1, None)]
    assert found["differences"] == {"rules": [], "settings": [{"name": "bonus", "before": 1, "after": 2}], "data": []}


def test_a_baseline_against_a_run_kept_near_it(allot, small):
    allot("baseline", "policy.rules", "--by", "lower student.id", "--out", "manual")
    allot("solve", "policy.rules", "--near", "manual/assignment.csv", "--out", "near")
    result = allotment.compare("manual", "near", "out")
    assert [run["command"] for run in result.record()["runs"]] == ["baseline", "solve"]
    assert effects(result) == {"001": "lost", "002": "gained"}
    page = result.report.read_text(encoding="utf-8")
    assert "lower student.id" in page and "Kept near" in page


def test_a_run_equals_itself_and_nothing_is_written_without_out(pair, small):
    files = set(small.rglob("*"))
    result = allotment.compare("one", "one")
    assert (result.same, result.moved, result.report, set(small.rglob("*"))) == (3, 0, None, files)
    assert not any(result.differences.values())


def test_changed_rules_and_data_are_listed_but_layout_is_not(pair, edit):
    edit("policy.rules", "each project takes at most", "# a remark\n  each   project takes at most")
    edit("policy.rules", "otherwise 9", "otherwise 8")
    Path("students.csv").write_text("id,Choice 1,Choice 2\n002,A,C\n001,B,A\n004,B,A\n")
    result = allotment.compare("one", audited("new", "001,A 002,A 004,B", without=["Sizes"]), "out")
    rules = [(one["kind"], one["name"], bool(one["after"])) for one in result.differences["rules"]]
    assert rules == [("goal", "Good choices", True), ("measure", "Sizes", False)]
    (data,) = result.differences["data"]
    assert (data["rows_added"], data["rows_removed"], data["reordered"]) == (["004"], ["003"], True)
    assert data["cells"] == [{"row": "001", "column": "choices", "before": "A; B", "after": "B; A"}]
    assert [result.record()[name] for name in ("in_both", "only_before", "only_after")] == [2, ["003"], ["004"]]
    # A second choice both times, but by the new list it has left its first.
    assert effects(result) == {"001": "lost"}


def test_a_target_that_is_gone_is_judged_by_the_earlier_ranks(pair):
    Path("projects.csv").write_text("id,places\nA,1\nB,2\n")
    Path("students.csv").write_text("id,Choice 1,Choice 2\n001,A,B\n002,A,\n003,B,A\n")
    assert effects(allotment.compare("two", audited("new", "001,A 002,B"))) == {"002": "lost", "003": "lost"}


def test_a_change_of_slot_alone_is_counted_apart(small, edit):
    edit(
        "policy.rules",
        "assign each student to 1 project",
        "list terms (term) = 1 to 2\n\nassign each student to 1 project in each term",
    )
    Path("students.csv").write_text("id,Choice 1,Choice 2,Choice 3\n1,A,B,\n2,A,B,C\n3,A,B,\n")
    one = audited("one", "1,A,1 1,B,2 2,A,1 2,C,2 3,A,1 3,B,2", "student,project,term")
    two = audited("two", "1,B,1 1,A,2 2,B,1 2,B,2 3,A,1 3,B,2", "student,project,term")
    result = allotment.compare(one, two, "out")
    assert (result.same, result.slot_only, effects(result)) == (1, 1, {"2": "mixed"})
    assert "B in term 1 (choice 2); A in term 2 (choice 1)" in result.report.read_text(encoding="utf-8")


def test_without_ranks_the_value_decides_and_losing_a_costly_place_is_no_gain(allot, rooms):
    runs = rooms("one", "a,R1 b,R1 c,R3 d,R3"), rooms("two", "a,R2 b,R3 c,R1")
    result = allotment.compare(*runs)
    assert effects(result) == {"a": "level", "b": "lost", "c": "gained", "d": "lost"}
    assert [move["subject"] for move in result.moves if move["to_alike"]] == ["a"]
    assert (result.goals[0]["difference"], result.goals[0]["percent"]) == (-30, -37.5)
    assert "since there are no ranks: 1 gained, 2 lost" in allot("compare", *runs, "--out", "out").out


def test_a_move_that_neither_run_can_judge_is_unclear(rooms):
    one = rooms("one", "a,R1")
    Path("rooms.csv").write_text("id,rate\nR9,5\n")
    assert effects(allotment.compare(one, rooms("two", "a,R9"))) == {"a": "unclear"}


def test_runs_with_different_tables(allot, pair, rooms):
    done = allot("compare", "one", rooms("other", "a,R1"), "--out", "out")
    assert done.code == 0
    assert "The runs have no subject in common." in done.out
    assert 'The subjects are "students" in one run and "courses" in the other' in done.out


def test_a_run_with_no_assignment_still_shows_what_differs(allot, pair, edit):
    edit("projects.csv", "B,2", "B,1")
    assert allotment.solve("policy.rules", "none").status == "impossible"
    done = allot("compare", "one", "none", "--out", "out")
    assert done.code == 0
    assert 'The run "none" has no assignment' in done.out and "data projects: 1 cell changed" in done.out
    result = allotment.compare("none", "one", "out")
    assert (result.same, result.moved, result.goals[0]["before"], result.goals[0]["after"]) == (None, None, None, 4)


@pytest.mark.parametrize("altered", ["one", "two"])
def test_an_altered_run_is_refused(allot, pair, edit, altered):
    edit(f"{altered}/assignment.csv", "003,B", "003,A")
    done = allot("compare", *pair, "--out", "out", "--json")
    assert (done.code, done.json["status"], Path("out").exists()) == (1, "altered", False)


def test_only_an_earlier_comparison_is_replaced(allot, pair):
    assert [allot("compare", *pair, "--out", "out").code for _ in range(2)] == [0, 0]
    Path("out/mine.txt").write_text("notes")
    for out, reason in (("out", "mine.txt"), ("two", "within the run"), ("one/x", "within the run"), (".", "not a")):
        done = allot("compare", *pair, "--out", out)
        assert done.code == 2 and reason in done.err
    assert Path("out/mine.txt").exists() and allotment.verify("two").status == "verified"


@pytest.mark.parametrize("width", [1000, 360])
def test_the_report_in_a_browser(pair, edit, visit, width):
    edit("students.csv", "003", "<b>3</b>")
    page = visit(allotment.compare("one", audited("new", "001,A 002,C <b>3</b>,B"), "out").report, width)
    assert "0 (0%) placed alike and 2 (100%) moved" in page.inner_text(".verdict")
    assert page.locator("details", has_text="Lost").locator("td").all_inner_texts() == [
        "002",
        "A (choice 1)",
        "C (choice 2)",
    ]
    assert "<b>3</b>" in page.inner_text("[aria-labelledby=members]")
    bars = page.get_by_role("group", name="Sizes").locator("tbody tr").nth(1).locator("rect")
    before, after = (bar.bounding_box()["width"] for bar in bars.all())
    assert before == pytest.approx(2 * after, rel=0.05) and after > 10
    assert page.get_by_role("group", name="Choices granted").locator("rect").count() == 4
    assert page.evaluate("document.documentElement.scrollWidth") <= width
