"""A run folder appears whole or not at all, and replaces nothing but an earlier run."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import allotment
from allotment.report.destination import Destination


def audit(out="run", file="fair.csv"):
    return allotment.audit("policy.rules", file, out)


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def assert_refused(folder, words, **arguments):
    before = contents(folder)
    with pytest.raises(allotment.Mistakes, match=words):
        audit(**arguments)
    assert contents(folder) == before


def test_an_earlier_run_is_replaced_whole_and_nothing_is_left_beside_it(small):
    audit(file="crowded.csv")
    Path("run/.DS_Store").write_text("")
    before = set(small.iterdir())
    audit()
    assert set(small.iterdir()) == before
    assert sorted(contents(Path("run/inputs"))) == ["fair.csv", "policy.rules", "projects.csv", "students.csv"]


def test_an_empty_folder_or_one_with_new_parents_is_filled(small):
    Path("empty").mkdir()
    assert audit("empty").report.is_file()
    assert audit("new/deep/run").report.is_file()


@pytest.mark.parametrize("result", [None, "not JSON", "[]", '{"format": 1, "status": "optimal"}'])
def test_a_folder_that_is_no_run_is_kept(small, result):
    Path("run").mkdir()
    Path("run", "result.json" if result else "thesis.docx").write_text(result or "years of work")
    assert_refused(small, "is not a run")


@pytest.mark.parametrize("name", ["notes.txt", "inputs/notes.txt", "assignment.csv", "inputs/policy.rules"])
def test_a_run_with_someones_own_work_in_it_is_kept(small, name):
    audit()
    Path("run", name).write_text("my own work")
    assert_refused(small, name)


def test_a_run_that_holds_an_input_is_kept(small):
    audit()
    assert_refused(small, "is inside", file="run/assignment.csv")


def test_a_file_or_the_working_folder_is_no_place_for_a_run(small, monkeypatch):
    assert_refused(small, "is a file", out="students.csv")
    assert_refused(small, "a file is in the way", out="students.csv/run")
    Path("empty").mkdir()
    monkeypatch.chdir("empty")
    with pytest.raises(allotment.Mistakes, match="working in"):
        allotment.audit("../policy.rules", "../fair.csv", ".")


def test_a_file_added_during_the_search_is_kept(small):
    audit()
    destination = Destination.checked(Path("run"), [])
    Path("run/notes.txt").write_text("mine")
    before = contents(small)
    with pytest.raises(allotment.Mistakes, match=r"notes\.txt"):
        destination.fill({"result.json": b"{}"})
    assert contents(small) == before


def test_a_full_disk_leaves_the_earlier_run(small, monkeypatch):
    audit()
    write = Path.write_bytes

    def until_full(path, content):
        if path.name == "report.html":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", until_full)
    assert_refused(small, "the disk is full", file="crowded.csv")


@pytest.mark.parametrize("locked", ["run", ".run.new"])
def test_a_rename_that_is_refused_leaves_the_earlier_run(small, monkeypatch, locked):
    audit()
    rename = Path.rename

    def unless_locked(path, target):
        if path.name.startswith(locked):
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", unless_locked)
    assert_refused(small, "Excel", file="crowded.csv")


def test_runs_aimed_at_one_folder_leave_one_of_them_whole(small):
    versions = []
    for file in ("fair.csv", "crowded.csv"):
        audit(file=file)
        versions.append(contents(Path("run")))
    before, destination = set(small.iterdir()), Destination.checked(Path("run"), [])
    with ThreadPoolExecutor(2) as pool:
        for _ in range(10):
            list(pool.map(destination.fill, [{name: text for name, text in v.items() if text} for v in versions]))
            assert contents(Path("run")) in versions
    assert set(small.iterdir()) == before


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_link_stays_a_link_and_a_private_folder_stays_private(small):
    Path("private").mkdir(mode=0o700)
    Path("run").symlink_to("private")
    audit()
    assert Path("run").is_symlink() and Path("private/report.html").is_file()
    assert Path("private").stat().st_mode & 0o777 == 0o700
