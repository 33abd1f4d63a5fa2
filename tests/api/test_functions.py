import json
import math
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import allotment

ROOT = Path(__file__).parents[2]


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    for name in allotment.__all__:
        assert getattr(allotment, name).__name__ == name
        assert f"`{name}" in manual
    assert not hasattr(allotment, "nothing")


def test_solve_is_the_function_even_after_the_stage_was_imported():
    code = "from allotment.solve.outcome import Options; import allotment; print(type(allotment.solve).__name__)"
    assert python(code) == ["function"]


def test_heavy_libraries_wait_until_they_are_needed(small):
    loaded = "; import sys; print(*{'lark', 'pyomo', 'jinja2', 'xlsxwriter'} & set(sys.modules))"
    assert python("import allotment.cli.main" + loaded) == []
    assert python("import allotment; assert allotment.check('policy.rules').ok" + loaded) == ["lark"]


def test_solve_returns_data_and_neither_prints_nor_writes(small, capfd):
    before, stages = set(small.iterdir()), []
    result = allotment.solve("policy.rules", progress=stages.append)
    assert (result.status, result.ok, result.scores) == ("optimal", True, [-4, -3])
    assert result.placements == [("001", "B", None, 2), ("002", "A", None, 1), ("003", "B", None, 1)]
    assert (result.unplaced, result.folder, result.report) == ([], None, None)
    assert stages[0] == allotment.Progress("reading")
    assert capfd.readouterr() == ("", "")
    assert set(small.iterdir()) == before


def test_the_result_is_what_the_folder_records(small):
    result = allotment.audit("policy.rules", "crowded.csv", "run")
    assert (result.status, result.ok, result.unplaced) == ("broken", False, ["003"])
    assert result.record() == json.loads(Path("run/result.json").read_text(encoding="utf-8"))
    assert result.report.samefile("run/report.html")


def test_compile_gives_a_model_that_another_solver_solves(small):
    from pyomo.environ import ConcreteModel, Objective, SolverFactory, value

    model = allotment.compile("policy.rules", without=["Nobody alone"])
    assert isinstance(model, ConcreteModel)
    SolverFactory("highs").solve(model, options={"threads": 1})
    (objective,) = model.component_data_objects(Objective, active=True)
    assert value(objective) == pytest.approx(-4)


@pytest.mark.parametrize("value", [2.5, "2.5", "250%", Fraction(5, 2), Decimal("2.5")])
def test_a_setting_may_be_a_python_number(small, value):
    assert allotment.audit("policy.rules", "fair.csv", settings={"bonus": value}).scores[0] == -10


def test_a_setting_may_be_any_other_python_value(small, edit):
    edit("policy.rules", "setting bonus = 1", 'setting bonus = 1\nsetting a = no\nsetting b = ["x"]\nsetting c = 1')
    result = allotment.audit("policy.rules", "fair.csv", settings={"a": True, "b": ["y", "z"], "c": math.inf})
    assert result.record()["settings"] == {"bonus": 1, "a": True, "b": ["y", "z"], "c": "unlimited"}


@pytest.mark.parametrize("value", [None, Fraction(1, 3), ["a,b"], math.nan, "many"])
def test_a_setting_that_cannot_be_kept_exactly_is_a_mistake(small, value):
    (found,) = allotment.check("policy.rules", settings={"bonus": value}).mistakes
    assert '"bonus"' in found.text


def test_one_name_may_stand_for_the_list_of_rules_to_leave_out(small):
    assert allotment.check("policy.rules", without="Group size").clauses["rules"] == []


def test_check_gives_the_mistakes_of_the_spec_and_then_of_the_data(small, edit):
    edit("policy.rules", "project.places students", "project.plases students")
    edit("projects.csv", "B,2", "B,two")
    result = allotment.check("policy.rules")
    assert not result.ok
    assert [(m.place.file, m.place.line, m.place.row) for m in result.mistakes] == [
        ("policy.rules", 18, None),
        ("projects.csv", None, 3),
    ]


def test_check_finds_an_empty_value_that_reaches_a_goal(small, edit):
    edit("policy.rules", "rank otherwise 9", "rank")
    assert "Good choices" in str(allotment.check("policy.rules").mistakes[0])


def test_data_paths_start_at_the_working_folder_and_a_singular_will_do(small, monkeypatch):
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    Path("students.csv").write_text("id,Choice 1\n7,A\n")
    assert allotment.check("../policy.rules", data={"student": "students.csv"}).tables == {"students": 1, "projects": 3}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"studnets": "students.csv"}, 'Did you mean "students"?'),
        ({"student": "students.csv", "students": "fair.csv"}, 'two files for "students"'),
        ({"terms": "students.csv"}, "is a list in the spec"),
        ({"students": "absent.csv"}, 'There is no file "absent.csv"'),
    ],
)
def test_mistakes_in_replaced_data(small, edit, data, words):
    edit("policy.rules", "setting bonus = 1", "setting bonus = 1\nlist terms (term) = 1 to 2")
    assert words in str(allotment.check("policy.rules", data=data).mistakes[0])


def test_warnings_are_told_and_recorded(small, edit):
    edit("policy.rules", "setting bonus = 1", "setting bonus = 1\nsetting spare = 2")
    told = []
    result = allotment.audit("policy.rules", "fair.csv", warn=told.append)
    assert told == result.warnings
    assert 'The setting "spare" is never used.' in [warning["message"] for warning in result.record()["warnings"]]


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "students.csv").write_text("mine")
    with pytest.raises(allotment.Mistakes, match="already holds"):
        allotment.init("project-groups", tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("students.csv", "mine")]


@pytest.mark.parametrize("name", sorted(path.parent.name for path in ROOT.glob("specs/*/policy.rules")))
def test_init_copies_an_example_whole_and_says_that_its_data_is_generated(name, tmp_path):
    spec = allotment.init(name, tmp_path / "new" / "copy")
    assert {path.name: path.read_bytes() for path in spec.parent.iterdir()} == {
        path.name: path.read_bytes() for path in (ROOT / "specs" / name).iterdir() if path.is_file()
    }
    assert f'title "{allotment.examples()[name]}"' in spec.read_text(encoding="utf-8")
    assert "generated" in (spec.parent / "README.md").read_text(encoding="utf-8")


def block(page, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_rule_file_in_the_readme_solves(tmp_path):
    spec = allotment.init("project-groups", tmp_path)
    spec.write_text(block("README.md", "rules"), encoding="utf-8")
    assert allotment.solve(spec).status == "optimal"


def test_the_script_in_the_manual_runs_with_no_guard(tmp_path):
    (tmp_path / "script.py").write_text(block("docs/api.md", "python"), encoding="utf-8")
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[0] == "optimal [-1255]"
