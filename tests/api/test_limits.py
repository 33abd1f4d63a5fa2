"""The time limit covers loading and writing, and a call leaves the collector as it found it."""

import gc
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

import pytest

import allotment
from allotment.api import loading, solving
from allotment.api.alarm import before
from allotment.solve.outcome import Outcome


def endless(*_):
    for _ in range(3000):
        try:
            time.sleep(0.01)
        except Exception:
            continue
    raise AssertionError("never cut short")


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(solving, "_LOADING_GRACE", 0)


@pytest.mark.parametrize("stage", ["read_data", "lower"])
def test_loading_that_overruns_ends_in_unknown(allot, small, monkeypatch, no_grace, stage):
    monkeypatch.setattr(loading, stage, endless)
    done = allot("solve", "policy.rules", "--out", "run", "--time-limit", "0.1", "--json")
    assert (done.code, done.json["status"]) == (3, "unknown")
    assert "Time ran out while the data" in done.err
    assert [file["role"] for file in done.json["inputs"]] == ["spec"]
    assert "Nobody alone" in Path("run/report.html").read_text(encoding="utf-8")


def test_an_overrun_never_replaces_the_folder_that_holds_its_data(small, monkeypatch, no_grace):
    allotment.audit("policy.rules", "fair.csv", "run")
    monkeypatch.setattr(loading, "read_data", endless)
    with pytest.raises(allotment.Mistakes, match="is inside"):
        allotment.solve("policy.rules", "run", data={"students": "run/inputs/students.csv"}, time_limit=0.1)


def test_an_overrun_still_gives_the_mistakes_of_the_spec(small, edit, monkeypatch, no_grace):
    edit("policy.rules", "project.places students", "project.plases students")
    monkeypatch.setattr(loading, "read_data", endless)
    with pytest.raises(allotment.Mistakes, match="plases"):
        allotment.solve("policy.rules", time_limit=0.1)


def test_the_alarm_works_in_any_thread():
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(before, time.monotonic() + 0.02, endless).result() is None


def test_an_alarm_that_rings_as_the_work_ends_never_reaches_the_caller():
    ends = {before(time.monotonic() + n * 1e-5, lambda: time.sleep(0.001) or "done") for n in range(200)}
    assert ends <= {None, "done"}


def test_time_is_kept_back_for_each_placement(small, monkeypatch):
    deadlines = []

    def search(case, program, options, crew):
        deadlines.append(options.deadline)
        return Outcome("unknown")

    monkeypatch.setattr(import_module("allotment.solve.solver"), "solve", search)
    monkeypatch.setattr(solving, "_SECONDS_A_PLACEMENT", 2)
    clock = iter([0])
    monkeypatch.setattr(solving, "time", type("Clock", (), {"monotonic": lambda: next(clock, 50)}))
    monkeypatch.setattr(solving, "before", lambda _, work: work())
    allotment.solve("policy.rules", time_limit=100)
    assert deadlines == [100 - 3 * 2]


def test_the_collector_rests_during_a_call_and_is_put_back_even_after_a_mistake(small):
    usual, during = gc.get_threshold(), []
    with pytest.raises(allotment.Mistakes):
        allotment.solve("absent.rules", progress=lambda _: during.append(gc.get_threshold()))
    assert during[0] > usual
    assert (gc.get_threshold(), gc.get_freeze_count()) == (usual, 0)


@pytest.mark.parametrize("solver", ["glpk", "highs"])
def test_each_solver_gives_the_same_week_with_two_jobs_and_the_report_names_the_reductions(tmp_path, solver):
    spec = allotment.init("course-rooms", tmp_path / "rooms")
    record = allotment.solve(spec, tmp_path / "run", solver=solver, jobs=2).record()
    assert (record["status"], record["scores"], record["solver"]) == ("optimal", [-13980], solver)
    assert "independent parts" in record["reductions"]
    assert ", ".join(record["reductions"]) in (tmp_path / "run/report.html").read_text(encoding="utf-8")
