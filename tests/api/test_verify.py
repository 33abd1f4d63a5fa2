"""A run folder can be moved, and nothing false in it gets past `verify`, even with its hashes made to match."""

import json
import shutil
import sys
from hashlib import sha256
from pathlib import Path
from unicodedata import normalize

import pytest

import allotment
from allotment.api import solving
from allotment.api.reopening import reopen
from allotment.report.record_file import sealed
from allotment.solve import solver
from allotment.solve.proof import Verdict

FILES = [
    "assignment.csv",
    "assignment.xlsx",
    "report.html",
    "result.json",
    "inputs/policy.rules",
    "inputs/students.csv",
]
needs_links = pytest.mark.skipif(sys.platform == "win32", reason="links need special rights")


@pytest.fixture
def run(small):
    return allotment.audit("policy.rules", "fair.csv", "run").folder


def forge(folder, change=lambda record: None):
    """Edits the record, and makes every hash and the fingerprint match."""
    record = json.loads((folder / "result.json").read_bytes())
    for file in record["inputs"]:
        file["sha256"] = sha256((folder / file["path"]).read_bytes()).hexdigest()
    record["outputs"] = {name: sha256((folder / name).read_bytes()).hexdigest() for name in record["outputs"]}
    change(record)
    (folder / "result.json").write_bytes(sealed(record)[0])


def as_solved(record, status):
    record.update(status=status, command="solve", solver="glpk", seed=0, time_limit=300, jobs=1)


def disagreements(folder):
    result = allotment.verify(folder)
    assert result.status == "altered" and not result.ok
    return "\n".join(result.disagreements)


def test_a_moved_run_verifies_with_its_changes_and_without_its_sources(allot, small, edit, monkeypatch):
    Path("spec").mkdir()
    edit("policy.rules", '"students.csv"', '"../students.csv"')
    Path("policy.rules").rename("spec/policy.rules")
    Path("other").mkdir()
    Path("projects.csv").rename("other/students.csv")
    changes = ["--set", "bonus=2.5", "--data", "project=other/students.csv", "--without", "Nobody alone"]
    solved = allot("solve", "spec/policy.rules", "--out", "run", *changes, "--json").json
    shutil.move("run", "moved")
    for folder in ("spec", "other"):
        shutil.rmtree(folder)
    Path("students.csv").unlink()
    done = allot("verify", "moved", "--resolve", "--fingerprint", solved["fingerprint"].upper())
    assert done.code == 0
    assert "Solving again proves that no assignment is better." in done.out
    assert f"Fingerprint: {solved['fingerprint']} (the one given)" in done.out
    assert '--set bonus=2.5 --data project=other/students.csv --without "Nobody alone"' in done.out
    reopened = reopen(Path("moved"))
    assert reopened.record == solved
    assert reopened.run.evaluation.scores == [-10]


@pytest.mark.parametrize("name", FILES)
def test_a_changed_or_missing_file_is_named(allot, run, name):
    (run / name).write_bytes((run / name).read_bytes() + b"\n")
    done = allot("verify", run, "--json")
    assert (done.code, done.json["status"], done.json["fingerprint"]) == (1, "altered", None)
    assert (done.json["altered"], done.json["missing"]) == ([name], [])
    assert allot("why", run, "001", "A").code == 1
    (run / name).unlink()
    done = allot("verify", run)
    assert done.code == 1 and f"Missing: {name}" in done.out


def test_an_added_file_is_named_but_litter_is_not(run):
    (run / ".DS_Store").touch()
    assert allotment.verify(run).ok
    (run / "inputs/notes.txt").touch()
    result = allotment.verify(run)
    assert (result.status, result.added) == ("altered", ["inputs/notes.txt"])
    assert allotment.why(run, "001", "B").verdict == "placed"


def test_names_whose_accents_were_taken_apart_in_copying_still_match(small):
    Path("students.csv").rename("élèves.csv")
    run = allotment.audit("policy.rules", "fair.csv", "run", data={"students": "élèves.csv"}).folder
    (run / "inputs/élèves.csv").rename(run / normalize("NFD", "inputs/élèves.csv"))
    assert allotment.verify(run).ok


def test_a_forged_report_shows_only_in_the_fingerprint(allot, run):
    published = allotment.verify(run).fingerprint
    (run / "report.html").write_text("All is well.")
    forge(run)
    assert "report.html" in allotment.verify(run).not_proven[-1]
    done = allot("verify", run, "--fingerprint", published)
    assert done.code == 1 and "not the one given" in done.out
    assert allot("verify", run, "--fingerprint", published[:8]).code == 2


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda r: r.update(scores=[-3, -3]), '"scores" as [-3, -3], but working it out again gives [-4, -3]'),
        (lambda r: r["goals"][0].update(value=3), '"value" of the goal "Good choices" as 3'),
        (lambda r: r["wishes"][0].update(missed_by=0), '"missed_by" of the wish "Nobody alone"'),
        (lambda r: r["wishes"][0].update(breaches=[]), '"breaches" of the wish "Nobody alone"'),
        (lambda r: r["measures"][1]["value"][2].update(value=7), 'of the measure "Sizes"'),
        (lambda r: r["rules"][0].update(holds=False), '"holds" of the rule "Group size"'),
        (lambda r: r["rules"].clear(), "the rules as []"),
        (lambda r: r["given"]["without"].append("Group size"), 'the rules as ["Group size"]'),
        (lambda r: r["given"]["set"].update(bonus="2"), '"settings"'),
        (lambda r: r.update(status="broken"), "calls the run broken, but it keeps every rule"),
        (lambda r: r.update(status="optimal"), 'which "audit" with these options cannot give'),
        (lambda r: as_solved(r, "feasible"), "gives no bound"),
    ],
)
def test_matching_hashes_hide_no_false_claim(run, change, said):
    forge(run, change)
    assert said in disagreements(run)
    with pytest.raises(allotment.Mistakes, match="was altered"):
        reopen(run)


def test_matching_hashes_hide_no_broken_rule(run, edit):
    edit(run / "assignment.csv", "001,B,2", "001,A,1")
    forge(run)
    said = disagreements(run)
    assert 'calls the run valid, but it breaks the rule "Group size"' in said
    assert "assignment.csv does not hold the placements of the audited file" in said


def test_matching_hashes_hide_no_false_rank(run, edit):
    edit(run / "assignment.csv", "001,B,2", "001,B,1")
    forge(run)
    assert disagreements(run) == "Line 2 of assignment.csv is not what Allotment writes for these placements."


def test_the_workbook_must_agree_with_the_assignment(run):
    shutil.copy(allotment.audit("policy.rules", "crowded.csv", "other").folder / "assignment.xlsx", run)
    forge(run)
    assert 'Row 2 of the sheet "By student" in assignment.xlsx does not agree' in disagreements(run)
    (run / "assignment.xlsx").write_text("no workbook")
    forge(run)
    assert "assignment.xlsx cannot be read" in disagreements(run)
    forge(run, lambda record: record["outputs"].pop("assignment.xlsx"))
    (run / "assignment.xlsx").unlink()
    assert allotment.verify(run).missing == ["assignment.xlsx"]


def test_odd_keys_come_back_from_both_assignment_files(small):
    keys = ["=1+1", "'x", "a;b", "1.0", "1", "_x0041_", "two\nlines", "é <&>", "a\x01b", "TRUE", "-5", "a,b"]
    Path("students.csv").write_text("id,Choice 1\n" + "".join(f'"{key}",A\n' for key in keys), encoding="utf-8")
    run = allotment.solve("policy.rules", "run", without="Group size", jobs=1).folder
    assert allotment.verify(run).disagreements == []
    assert {allotment.why(run, key, "A").record()["subject"] for key in keys} == set(keys)


def test_a_table_cannot_be_read_from_a_stand_in(run):
    shutil.copy(run / "inputs/projects.csv", run / "inputs/spare.csv")
    forge(run, lambda record: record["inputs"][2].update(path="inputs/spare.csv"))
    assert '"projects" came from inputs/spare.csv' in disagreements(run)


@pytest.mark.parametrize("path", ["../projects.csv", "inputs/../../projects.csv", "{here}/projects.csv"])
def test_no_recorded_path_leads_out(run, small, path):
    forge(run, lambda record: record["inputs"][2].update(path=path.format(here=small)))
    assert "has no plain file" in disagreements(run)


def test_no_path_in_the_spec_leads_out(run, edit):
    edit(run / "inputs/policy.rules", '"projects.csv"', '"../../projects.csv"')
    forge(run, lambda record: record["inputs"][2]["serves"].clear())
    assert 'names no input for "projects"' in disagreements(run)


@needs_links
@pytest.mark.parametrize("name", ["inputs/students.csv", "inputs", "result.json"])
def test_no_link_leads_out(run, small, name):
    (run / name).rename("outside")
    (run / name).symlink_to(small / "outside")
    result = allotment.verify(run)
    assert result.status == "altered" and name in result.altered + result.added
    assert result.disagreements


def test_any_damage_to_the_record_gives_a_message(allot, run):
    whole = (run / "result.json").read_bytes()
    for content in (b"", b"[]", b"\xff\xfe\x00", whole[:200], b"[" * 100_000, b'{"status": 1, "status": 2}'):
        (run / "result.json").write_bytes(content)
        done = allot("verify", run)
        assert done.code == 1 and "Changed: result.json" in done.out
    for field in json.loads(whole):
        for value in (None, [{"name": []}], {"x": 10**400}, "\ud800"):
            (run / "result.json").write_bytes(sealed({**json.loads(whole), field: value})[0])
            assert allot("verify", run).code in (0, 1), (field, value)


def test_what_is_no_run_is_a_mistake(allot, run):
    for name, said in (("nowhere", "There is no folder"), (".", "is not a run"), ("fair.csv", "is a file")):
        done = allot("verify", name)
        assert done.code == 2 and said in done.err
    forge(run, lambda record: record.update(format=2))
    assert "Install a later release" in allot("verify", run).err


def test_an_unaltered_run_exits_as_it_did_when_it_was_made(allot, small, edit, monkeypatch):
    allot("audit", "policy.rules", "crowded.csv", "--out", "broken")
    edit("projects.csv", "B,2", "B,1")
    allot("solve", "policy.rules", "--out", "impossible")
    monkeypatch.setattr(solving, "before", lambda *_: None)
    allot("solve", "policy.rules", "--out", "unknown")
    for status, code in (("broken", 1), ("impossible", 1), ("unknown", 3)):
        done = allot("verify", status, "--json")
        assert (done.code, done.json["status"], done.json["run_status"]) == (code, "verified", status)
    assert allotment.verify("impossible", resolve=True).proof == "impossible"
    assert allotment.verify("unknown", resolve=True).proof == "unknown"
    assert "no copy of its data" in allot("why", "unknown", "001", "A").err


def test_only_solving_again_shows_a_false_proof(allot, small):
    Path("poor.csv").write_text("student,project\n001,B\n002,B\n003,A\n")
    run = allotment.audit("policy.rules", "poor.csv", "run").folder
    assert allotment.verify(run, resolve=True).proof == "beaten"
    forge(run, lambda record: as_solved(record, "optimal"))
    assert any("no assignment is better" in doubt for doubt in allotment.verify(run).not_proven)
    done = allot("verify", run, "--resolve", "--json")
    assert (done.code, done.json["status"], done.json["resolved_scores"]) == (1, "refuted", [-4, -3])
    done = allot("verify", run, "--resolve", "--time-limit", "1e-9", "--json")
    assert (done.code, done.json["status"], done.json["proof"]) == (3, "unknown", "unknown")


def test_a_run_whose_proof_is_unfinished_verifies_and_answers_why(small, monkeypatch):
    prove = solver.prove
    with monkeypatch.context() as patch:
        patch.setattr(solver, "prove", lambda *given: Verdict(prove(*given).best, False))
        run = allotment.solve("policy.rules", "run", jobs=1).folder
    result = allotment.verify(run, resolve=True)
    assert (result.status, result.run_status, result.proof) == ("verified", "feasible", "best")
    assert allotment.why(run, "001", "A").verdict == "costs"
    forge(run, lambda record: record["bound"].update(reached=-3))
    assert "which is not the run's score" in disagreements(run)
