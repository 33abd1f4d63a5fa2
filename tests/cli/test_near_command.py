"""`allot solve --near`, from the file to the report, and the page of the manual about it."""

import json
import re
from pathlib import Path

import pytest

import allotment
from allotment.explain import near_search
from allotment.report.record_file import sealed
from docs.pages import blocks_of, page_text

SECOND_BEST = "student,project\n001,A\n002,B\n003,B\n"


def near(text, moves=None, out="rerun"):
    Path("before.csv").write_text(text, encoding="utf-8")
    return allotment.solve("policy.rules", out, near="before.csv", moves=moves)


def test_the_gone_the_displaced_and_the_new_are_not_counted(small, visit):
    result = near("student,project\n001,A\n002,Closed\n999,B\n")
    found = {kind: [one["subject"] for one in result.near[kind]] for kind in ("moves", "displaced", "new")}
    assert found == {"moves": ["001"], "displaced": ["002"], "new": ["003"]}
    assert (result.status, result.near["moved"], result.near["gone"]) == ("optimal", 1, ["999"])
    assert [one.place.value for one in result.warnings if one.place.file == "before.csv"] == ["Closed", "999"]
    assert (small / "rerun" / result.near["file"]).read_bytes() == (small / "before.csv").read_bytes()
    assert allotment.verify("rerun", resolve=True).proof == "best"
    rows = visit(result.report).locator("section[aria-labelledby=moves] tbody tr").all_inner_texts()
    assert [row.split() for row in rows] == [["001", "A", "B"], ["002", "Closed", "A"], ["003", "–", "B"]]


def test_a_list_keeps_its_known_members_and_an_unplaced_subject_is_counted(small):
    found = near("student,project\n001; 999,B\n002,A\n003,\n", out=None).near
    assert ([one["subject"] for one in found["moves"]], found["gone"], found["new"]) == (["003"], ["999"], [])


def test_why_verify_and_notices_respect_the_limit(small):
    assert near(SECOND_BEST, "fewest").near["moved"] == 0
    assert allotment.verify("rerun", resolve=True).proof == "best"
    answer = allotment.why("rerun", "002", "A")
    assert (answer.verdict, answer.rules) == ("impossible", [])
    assert "The rules would allow it with 2 moves, and no fewer." in answer.text
    page = allotment.notices("rerun", "notices").pages["002"]
    assert "within that limit" in Path(page).read_text(encoding="utf-8")


def test_a_limit_that_cannot_be_met_is_named_but_is_not_blamed_for_the_rules(small, edit):
    result = near("student,project\n001,A\n002,A\n003,A\n", 1)
    assert (result.status, result.conflict["rules"]) == ("impossible", [])
    assert result.near["needed"] == {"moves": 2, "proven": True}
    assert allotment.verify("rerun", resolve=True).proof == "impossible"
    edit("projects.csv", "B,2", "B,1")
    result = near(SECOND_BEST, 0)
    assert (result.conflict["rules"], result.near["needed"]) == (["Group size"], None)


@pytest.mark.parametrize("change", [{"moved": 0}, {"limit": 1}, {"limit": "all"}, {"moves": []}])
def test_a_false_account_of_the_moves_is_found(small, change):
    near(SECOND_BEST)
    record = json.loads((file := small / "rerun/result.json").read_bytes())
    file.write_bytes(sealed({**record, "near": record["near"] | change})[0])
    assert allotment.verify("rerun").status == "altered"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--moves 1", "--near FILE"),
        ("--near fair.csv --moves -1", "from 0 up"),
        ("--near fair.csv --moves some", '"some" is neither'),
        ("--near missing.csv", "missing.csv"),
        ("--near run/assignment.csv", "which this run would replace"),
        ("--near others.csv", "names none of the students"),
        ("--near zeros.csv", "leading zeros"),
    ],
)
def test_mistakes_are_refused_and_the_earlier_run_is_kept(small, allot, words, said):
    Path("others.csv").write_text("student,project\nx,A\n")
    Path("zeros.csv").write_text("student,project\n1,A\n002,B\n")
    fingerprint = allotment.audit("policy.rules", "fair.csv", "run").record()["fingerprint"]
    done = allot("solve", "policy.rules", "--out", "run", *words.split())
    assert done.code == 2 and said in done.err
    assert allotment.verify("run").fingerprint == fingerprint


@pytest.fixture
def in_cycles(small, edit):
    edit("policy.rules", "to 1 project", "to 1 project in each cycle")
    edit("policy.rules", "assign each", "list cycles (cycle) = 1 to 2\n\nassign each")
    edit("policy.rules", "takes at most project.places students", "takes at most project.places students in each cycle")


def test_changes_of_slot_need_no_proof_and_a_slot_that_is_gone_is_no_move(in_cycles, monkeypatch):
    rows = [",".join(one[:3]) for one in allotment.solve("policy.rules").placements]
    text = "\n".join(["student,project,cycle", rows[0][:-1] + "9", *rows[1:]])
    found = near(text, out=None).near
    assert (found["moved"], [one["subject"] for one in found["slot_changes"]]) == (0, ["001"])
    monkeypatch.setattr(near_search, "_SECONDS_FOR_LAST_STEPS", 0)
    assert near(text, out=None).status == "optimal"


def test_the_manual_shows_what_is_printed(allot, tmp_path, monkeypatch):
    monkeypatch.chdir(allotment.init("course-rooms", tmp_path / "example").parent)
    rooms = Path("rooms.csv").read_text(encoding="utf-8")
    Path("fewer-rooms.csv").write_text(re.sub("O50-522.*\n", "", rooms), encoding="utf-8")
    (block,) = blocks_of(page_text("what-if/near.md"))
    for step in block.text.split("$ allot ")[1:]:
        command, shown = step.split("\n", 1)
        printed = allot(*command.split()).out
        assert re.fullmatch(".*".join(map(re.escape, shown.split("…"))), printed, re.DOTALL), printed
