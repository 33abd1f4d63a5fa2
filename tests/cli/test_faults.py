"""Whatever befalls a real `allot solve`, a whole run is left, the inputs are as they were, and no process stays."""

import json
import os
import select
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import allotment
from allotment.report.destination import Destination
from allotment.report.leftovers import Workspace
from endless import endless

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals, and hands a pipe down to the solvers")

PATIENCE = 120


def contents(folder="."):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def hidden():
    return list(Path().glob(".*"))


def status():
    assert allotment.verify("run").status == "verified"
    return json.loads(Path("run/result.json").read_bytes())["status"]


@pytest.fixture(autouse=True)
def earlier(small):
    allotment.audit("policy.rules", "fair.csv", "run")
    return contents("run")


@contextmanager
def started(event, mishap, *options):
    inputs = {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}
    watched, held = os.pipe()
    words = [Path(__file__).with_name("mishap.py"), str(held), event, mishap, "solve", "policy.rules", "--out", "run"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, *words, *options], **pipes, pass_fds=[held], start_new_session=True
    ) as allot:
        os.close(held)
        try:
            yield allot
        finally:
            allot.kill()
    assert select.select([watched], [], [], PATIENCE)[0], "a solver is still running"
    os.close(watched)
    assert {path: path.read_bytes() for path in inputs} == inputs


def suffer(event, mishap, *options):
    with started(event, mishap, *options) as allot:
        said = allot.communicate(timeout=PATIENCE)[1].decode()
    assert "reached" in said and "Traceback" not in said, said
    return allot.returncode, said


@pytest.mark.parametrize("event", ["reading", "preparing the search", "solving"])
def test_ctrl_c_before_any_answer_changes_nothing(event):
    before = contents()
    assert suffer(event, "ctrl-c")[0] == 130
    assert contents() == before


def test_ctrl_c_keeps_the_best_answer_as_feasible():
    endless()
    assert suffer("answer", "ctrl-c", "--jobs", "1")[0] == 0
    assert status() == "feasible"


def test_ctrl_c_as_two_jobs_start_leaves_neither_running(earlier):
    endless("xy")
    assert suffer("solving", "ctrl-c", "--jobs", "2")[0] == 130
    assert contents("run") == earlier


@pytest.mark.parametrize(
    ("event", "kept"), [("solving priority 2", "feasible"), ("checking the answer", "optimal"), ("write re", "optimal")]
)
def test_ctrl_c_while_no_solver_is_at_work_keeps_the_answer(event, kept):
    assert suffer(event, "ctrl-c")[0] == 0
    assert (status(), hidden()) == (kept, [])


def test_ctrl_c_in_the_conflict_search_keeps_the_verdict(edit):
    edit("projects.csv", "B,2", "B,1")
    assert suffer("finding the rules", "ctrl-c")[0] == 1
    assert status() == "impossible"


def test_a_killed_solver_changes_nothing():
    endless()
    before = contents()
    code, said = suffer("answer", "SIGKILL")
    assert code == 70 and "ended unexpectedly" in said
    assert contents() == before


def test_a_disk_that_takes_no_more_changes_nothing():
    before = contents()
    code, said = suffer("writing", "no-space")
    assert code == 2 and "cannot be written" in said
    assert contents() == before


@pytest.mark.parametrize(
    ("event", "kept"), [("write re", "valid"), ("rename .run.new", "valid"), ("rename .run.old", "optimal")]
)
def test_the_next_run_tidies_up_after_a_killed_one(event, kept):
    assert suffer(event, "kill")[0] == -signal.SIGKILL
    assert hidden()
    Destination.checked(Path("run"), [])
    assert (status(), hidden()) == (kept, [])


def test_a_second_run_leaves_the_work_of_a_live_one_alone():
    with started("write re", "pause") as allot:
        assert any(b"reached" in line for line in allot.stderr)
        allotment.audit("policy.rules", "crowded.csv", "run")
        assert status() == "broken"
        allot.communicate(timeout=PATIENCE)
    assert (allot.returncode, status(), hidden()) == (0, "optimal", [])


def test_long_names_that_begin_alike_do_not_recover_each_others_runs(small):
    one, other = (Workspace(small / ("x" * 50 + end)) for end in "12")
    Path("run").rename(one.path("old"))
    one.path("lock").touch()
    Workspace.recover(other.real)
    Workspace.recover(one.real)
    assert (one.real.exists(), other.real.exists(), hidden()) == (True, False, [])
