"""The solver's own process: how it starts, dies and is told to end."""

import os
import subprocess
import sys
from array import array

import pytest

from allotment.basics.messages import Fault
from allotment.solve.child.task import Matrix, Task
from allotment.solve.process import SolverProcess
from random_policies.medium import medium

# Only a hang gets this far.
PATIENCE = 60


def task(columns=(0, 1)):
    """The most of 2a + 3b, where a + b <= 1."""
    numbers = [2, 3], [0, 0], [1, 1], [1, 1], [0], [1], [0, 2], columns, [1, 1]
    return Task("glpk", Matrix(*map(array, "dddbddiid", numbers)), PATIENCE)


@pytest.fixture
def process():
    started = SolverProcess()
    yield started
    started.close()


def test_one_process_runs_task_after_task(process):
    assert [[report[:3] for report in process.run(task())] for _ in range(2)] == [[("optimal", {1: 1}, 3)]] * 2


def test_a_killed_process_is_a_fault(process):
    process._child.kill()
    with pytest.raises(Fault, match="ended unexpectedly"):
        list(process.run(task()))


def test_an_abort_in_glpk_is_a_fault_with_its_last_words(process):
    with pytest.raises(Fault, match=r"ended unexpectedly.*duplicate"):
        list(process.run(task(columns=(0, 0))))


def test_an_exception_in_the_process_is_a_fault_that_names_it(process):
    with pytest.raises(Fault, match=r"ended unexpectedly.*AttributeError"):
        list(process.run(task()._replace(matrix=None)))


@pytest.mark.parametrize("greeting", ["Welcome", "hello", "INFO ready", "cached"])
def test_what_python_prints_as_it_starts_is_not_taken_for_a_report(tmp_path, monkeypatch, greeting):
    (tmp_path / "sitecustomize.py").write_text(f"print({greeting!r}, flush=True)")
    monkeypatch.syspath_prepend(tmp_path)
    noisy = SolverProcess()
    try:
        assert [report.status for report in noisy.run(task()._replace(seconds=5))] == ["optimal"]
    finally:
        noisy.close()


def test_a_stopped_process_takes_no_more_tasks(process):
    process.stop()
    assert [report.status for report in process.run(task())] == ["stopped"]


def test_a_script_needs_no_main_guard(tmp_path):
    medium(0, "days").save(tmp_path)
    script = 'import allotment\nprint("started")\nprint(allotment.solve("policy.rules", jobs=2).status)'
    (tmp_path / "script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE)
    assert done.stdout.split() == ["started", "optimal"], done.stderr


# Even numbers never add up to an odd one, which a search takes for ever to find out.
ENDLESS = """
import subprocess, sys
from array import array
from functools import partial
from allotment.solve.child.task import Matrix, Task
from allotment.solve.process import SolverProcess

subprocess.Popen = partial(subprocess.Popen, pass_fds=[int(sys.argv[1])])
n = 60
numbers = [1] * n, [0] * n, [1] * n, [1] * n, [n + 1], [n + 1], [0, n], range(n), [2] * n
for report in SolverProcess().run(Task("glpk", Matrix(*map(array, "dddbddiid", numbers)), 120)):
    print(report.status, flush=True)
"""


@pytest.mark.skipif(os.name != "posix", reason="hands a pipe down to the solver's process")
def test_a_busy_process_does_not_outlive_a_killed_parent():
    import select

    watched, held = os.pipe()
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS, str(held)], stdout=subprocess.PIPE, pass_fds=[held]
    ) as parent:
        os.close(held)
        first = parent.stdout.readline()
        parent.kill()
    assert first == b"searching\n"
    # The pipe ends when the last process that holds it does.
    assert select.select([watched], [], [], PATIENCE)[0] == [watched]
    os.close(watched)
