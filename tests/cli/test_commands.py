import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import allotment
from allotment.cli.parser import COMMANDS


def test_version(allot):
    done = allot("--version")
    assert (done.code, done.out) == (0, f"allot {allotment.__version__}\n")


def test_with_no_command_it_lists_them(allot):
    done = allot()
    assert done.code == 0
    assert all(name in done.out for name in COMMANDS)


# "edit" does not end by itself, so the tests of the workbench run its example.
@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "edit"])
def test_the_examples_in_the_help_run(allot, name, tmp_path, monkeypatch):
    policy = {"audit": "course-rooms", "sweep": "lab-rotation"}.get(name, "project-groups")
    monkeypatch.chdir(allotment.init(policy, tmp_path).parent)
    examples = allot(name, "--help").out.partition("example:\n")[2].splitlines()
    assert examples
    if name == "notices":
        allot("solve", "policy.rules", "--out", "run")
    if name == "compare":
        allot("solve", "policy.rules", "--out", "run")
        shutil.copytree("run", "other")
    for example in examples:
        assert allot(*shlex.split(example)[1:]).code == (1 if name in ("audit", "baseline") else 0)


def test_solve_shows_the_verdict_the_goals_and_where_the_report_is(allot, small):
    done = allot("solve", "policy.rules", "--out", "run")
    assert done.code == 0
    assert done.out.splitlines() == [
        "Optimal. Every rule is kept, and it is proven that no assignment is better.",
        "3 of 3 students placed.",
        "",
        "  Good choices  4",
        "  Nobody alone  missed by 1",
        "  Worst choice  2",
        "",
        f"Assignment: {Path('run/assignment.xlsx')}",
        f"Report:     {Path('run/report.html')}",
    ]


def test_json_is_the_result_file_and_records_the_options(allot, small):
    Path("more.csv").write_text("id,places\nA,3\nB,3\nC,3\n")
    options = ["--set", "bonus=2", "--data", "project=more.csv", "--without", "Nobody alone", "--seed", "5"]
    record = allot("solve", "policy.rules", "--out", "run", "--json", "--jobs=1", "--time-limit=60", *options).json
    assert record == json.loads(Path("run/result.json").read_text(encoding="utf-8"))
    assert record["given"] == {"set": {"bonus": "2"}, "data": {"project": "more.csv"}, "without": ["Nobody alone"]}
    assert [record[name] for name in ("scores", "seed", "jobs", "time_limit", "solver")] == [[-6], 5, 1, 60, "glpk"]


def test_an_impossible_policy_exits_1_and_leaves_no_earlier_assignment(allot, small, edit):
    assert allot("audit", "policy.rules", "fair.csv", "--out", "run").code == 0
    edit("projects.csv", "B,2", "B,1")
    done = allot("solve", "policy.rules", "--out", "run")
    assert (done.code, done.out.split()[0]) == (1, "Impossible.")
    assert sorted(path.name for path in Path("run").iterdir()) == ["inputs", "report.html", "result.json"]


def test_no_answer_in_time_exits_3(allot, small):
    done = allot("solve", "policy.rules", "--out", "run", "--time-limit", "0.000001")
    assert (done.code, done.out.split()[0]) == (3, "Unknown.")
    assert not Path("run/assignment.csv").exists()


def test_a_broken_audit_exits_1_and_shows_breaches(allot, small):
    done = allot("audit", "policy.rules", "crowded.csv", "--out", "run")
    assert done.code == 1
    assert done.out.startswith('Broken. The assignment breaks 2 rules: "assign" and "Group size".')
    assert 'project "A" has 2 students (001 and 002)' in done.out


def test_an_unknown_key_in_an_audited_file_is_a_mistake(allot, small, edit):
    edit("fair.csv", "002,A", "002,Z")
    done = allot("audit", "policy.rules", "fair.csv", "--out", "new/run")
    assert (done.code, done.out) == (2, "")
    assert "fair.csv, row 3" in done.err
    assert not Path("new").exists()


@pytest.mark.parametrize(
    "command", ["check policy.rules", "solve policy.rules --out new/run", "compile policy.rules --to new/model.lp"]
)
def test_a_mistake_gives_its_place_and_leaves_nothing(allot, small, edit, command):
    edit("policy.rules", "project.places students", "project.plases students")
    done = allot(*command.split())
    assert (done.code, done.out) == (2, "")
    assert done.err.startswith("Mistake in policy.rules, line 18")
    done = allot(*command.split(), "--json")
    assert (done.code, done.json["status"]) == (2, "mistake")
    assert [(m["file"], m["line"], m["severity"]) for m in done.json["messages"]] == [("policy.rules", 18, "mistake")]
    assert not Path("new").exists()


def test_warnings_go_to_standard_error(allot, small, edit):
    edit("policy.rules", "setting bonus = 1", "setting bonus = 1\nsetting spare = 2")
    for command in ("check policy.rules", "audit policy.rules fair.csv --out run", "compile policy.rules --to m.lp"):
        done = allot(*command.split())
        assert (done.code, done.err.count("never used"), done.out.count("never used")) == (0, 1, 0)


@pytest.mark.parametrize("name", ["model.lp", "new/model.mps"])
def test_compile_writes_the_model_and_its_legend(allot, small, name):
    record = allot("compile", "policy.rules", "--to", name, "--json").json
    assert Path(record["model"]).stat().st_size > 0
    assert "Group size" in Path(record["legend"]).read_text(encoding="utf-8")


def test_init_lists_the_examples_and_its_advice_works(allot, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert re.search("project-groups +Final-year project groups", allot("init").out)
    assert [example["name"] for example in allot("init", "--json").json["examples"]] == list(allotment.examples())
    advice = allot("init", "project-groups", "my policy").out.partition("allot ")[2]
    assert allot(*shlex.split(advice)).code == 0


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("slove policy.rules", 'Did you mean "solve"?'),
        ("--verison", 'Did you mean "--version"?'),
        ("solve", '"allot solve" needs SPEC and --out.'),
        ("solve policy.rules --output run", 'Did you mean "--out"?'),
        ("solve policy.rules --out", "--out needs a value"),
        ("solve policy.rules --out ''", "--out needs a name"),
        ("solve policy.rules --out run --time 5", 'Did you mean "--time-limit"?'),
        ("solve policy.rules --out run --time-limit soon", '--time-limit needs a number, and "soon" is not one.'),
        ("solve policy.rules --out run --time-limit nan", "above 0"),
        ("solve policy.rules --out run --time-limit -1", "above 0"),
        ("solve policy.rules --out run --seed 1.5", "--seed needs a whole number"),
        ("solve policy.rules --out run --jobs 0", "from 1 up"),
        ("solve policy.rules --out run --solver cplex", 'Choose "glpk" or "highs".'),
        ("check policy.rules --without Group size", "put it in double quotes"),
        ("check policy.rules --without 'Group sise'", 'Did you mean "Group size"?'),
        ("check policy.rules --set bonus", '--set needs a name, "=" and a value'),
        ("check policy.rules --set bonus=1 --set bonus=2", 'both "1" and "2"'),
        ("check policy.rules --data students=", "gives no file"),
        ("check polcy.rules", 'Did you mean "policy.rules"?'),
        ("compile policy.rules --to model.txt", "End it in .lp or .mps."),
        ("compile policy.rules --to students.csv/model.lp", "a file is in the way"),
        ("init project-group", 'Did you mean "project-groups"?'),
        ("init project-groups students.csv", "is a file"),
    ],
)
def test_a_bad_command_gets_a_plain_message(allot, small, command, words):
    before = set(small.iterdir())
    done = allot(*shlex.split(command))
    assert (done.code, done.out) == (2, "")
    assert words in done.err
    assert allot(*shlex.split(command), "--json").json["status"] == "mistake"
    assert set(small.iterdir()) == before
