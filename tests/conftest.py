"""Fixtures for the tests of the API, the commands and the run folder."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest

pytest_plugins = ["browsing"]

SMALL = {
    "policy.rules": """\
title "Small projects"

setting bonus = 1

table students (student) from "students.csv":
  id: text, key
  choices: list of projects from columns "Choice *"

table projects (project) from "projects.csv":
  id: text, key
  places: whole number

assign each student to 1 project
rank projects by student.choices

rule "Group size":
  because "A supervisor has only so much time."
  each project takes at most project.places students

wish "Nobody alone", priority 2, weight 3:
  each project takes at least 2 students or none

goal "Good choices", weight bonus:
  minimize total(rank otherwise 9)

measure "Worst choice":
  largest(rank where ranked)

measure "Sizes":
  count(students) for each project
""",
    "students.csv": "id,Choice 1,Choice 2\n001,A,B\n002,A,C\n003,B,A\n",
    "projects.csv": "id,places\nA,1\nB,2\nC,0\n",
    "fair.csv": "student,project\n001,B\n002,A\n003,B\n",
    "crowded.csv": "student,project\n001,A\n002,A\n",
}


@pytest.fixture
def small(tmp_path, monkeypatch):
    """A working folder with a small policy. `fair.csv` is its one best assignment, and `crowded.csv` breaks it."""
    for name, text in SMALL.items():
        (tmp_path / name).write_bytes(text.encode())
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def edit():
    def replace_in(name, old, new):
        text = Path(name).read_text(encoding="utf-8")
        assert old in text
        Path(name).write_text(text.replace(old, new), encoding="utf-8")

    return replace_in


@dataclass
class Done:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def allot(capsys):
    """Runs a command in this process."""
    from allotment.cli.main import main

    def run(*words):
        code = main(list(map(str, words)))
        return Done(code, *capsys.readouterr())

    return run
