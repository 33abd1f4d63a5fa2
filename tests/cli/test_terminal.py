"""Odd consoles, odd data and our own faults never end in a traceback."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import allotment
from allotment.evaluate.evaluator import evaluate
from allotment.solve.outcome import Bound, Outcome

AUDIT = ["audit", "policy.rules", "crowded.csv", "--out", "run"]


@pytest.fixture
def solver(monkeypatch):
    """Stands in for the search, to reach ends that a real one meets only by chance."""
    return lambda stand_in: monkeypatch.setattr(import_module("allotment.solve.solver"), "solve", stand_in)


def raising(error):
    def stand_in(*_):
        raise error

    return stand_in


@pytest.mark.parametrize("error", [allotment.Fault("The two\ndisagree."), KeyError("disagree")])
def test_a_fault_is_one_line_and_exit_70(allot, small, solver, monkeypatch, error):
    monkeypatch.delenv("ALLOT_TRACEBACK", raising=False)
    solver(raising(error))
    done = allot("solve", "policy.rules", "--out", "run")
    last = done.err.splitlines()[-1]
    assert (done.code, done.out) == (70, "")
    assert last.startswith("This is a fault in Allotment") and "disagree" in last and "report" in last
    assert "Traceback" not in done.err
    assert not Path("run").exists()
    monkeypatch.setenv("ALLOT_TRACEBACK", "1")
    done = allot("solve", "policy.rules", "--out", "run", "--json")
    assert "Traceback" in done.err
    assert done.json["status"] == "fault"


def test_ctrl_c_with_no_answer_keeps_the_earlier_run(allot, small, solver):
    allot(*AUDIT)
    earlier = Path("run/result.json").read_bytes()
    solver(lambda *_: Outcome("unknown", interrupted=True))
    assert allot("solve", "policy.rules", "--out", "run").code == 130
    assert Path("run/result.json").read_bytes() == earlier


def test_an_unfinished_proof_gives_its_bound_and_gap(allot, small, solver):
    def stopped(case, *_):
        from allotment.data.tables import Placement

        placements = [Placement(s, case.targets[n]) for s, n in zip(case.subjects, (1, 0, 1), strict=True)]
        return Outcome("feasible", evaluate(case, placements), Bound(1, -4, -3), interrupted=True)

    solver(stopped)
    done = allot("solve", "policy.rules", "--out", "run")
    sentence = "the score is -4, and no assignment can beat -3: a gap of 1 (25.00%)."
    assert done.code == 0
    assert "was stopped" in done.out and sentence in done.out
    assert sentence in Path("run/report.html").read_text(encoding="utf-8")
    assert allotment.solve("policy.rules").bound["gap"] == 1


def test_an_unusable_folder_is_refused_before_the_search(allot, small, solver):
    solver(raising(AssertionError("solved")))
    assert allot("solve", "policy.rules", "--out", "students.csv/run").code == 2


def test_control_characters_are_escaped(allot, small, edit):
    for name in ("students.csv", "crowded.csv"):
        edit(name, "001", "0\x1b[2J1")
    assert "0\\x1b[2J1" in allot(*AUDIT).out
    edit("projects.csv", "B,2", "B,t\x1b[2Jwo")
    done = allot(*AUDIT)
    assert "t\\x1b[2Jwo" in done.err and "\x1b" not in done.err


def test_a_console_that_lacks_the_letters(small, edit):
    edit("policy.rules", "Group size", "班の人数")
    command = [sys.executable, "-m", "allotment", *AUDIT]
    done = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert done.returncode == 1
    assert b"\\u73ed" in done.stdout and b"Traceback" not in done.stderr


def test_a_closed_pipe_spoils_neither_the_run_nor_its_exit_code(small):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([sys.executable, "-m", "allotment", *AUDIT], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 1
    assert Path("run/report.html").exists()


def test_progress_is_shown_on_a_terminal_and_then_wiped(allot, small, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    done = allot("solve", "policy.rules", "--out", "run")
    assert "s  reading" in done.err and "s  writing" in done.err
    assert done.err.endswith(" \r")


def test_a_mend_of_several_lines_keeps_its_line_ends(allot, small, edit):
    edit("policy.rules", "assign each", "let x = 1 1 1\nassign each")
    said = allot("check", "policy.rules").err
    assert "\n  For example:" in said and "\\n" not in said
