import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import allotment
from allotment.api.sweeping import workers
from allotment.report.sweep_folder import folder_for
from allotment.report.sweep_table import SweepTable, SweptRun
from docs.pages import blocks_of, page_text


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture
def started(monkeypatch):
    """Each process that a sweep starts."""
    children, start = [], subprocess.Popen

    def noted(*words, **options):
        children.append(start(*words, **options))
        return children[-1]

    monkeypatch.setattr(workers.subprocess, "Popen", noted)
    return children


def test_the_manual_and_the_report_of_its_example(allot, tmp_path, monkeypatch, visit):
    allotment.init("lab-rotation", tmp_path / "example")
    monkeypatch.chdir(tmp_path / "example")
    (block,) = blocks_of(page_text("what-if/sweep.md"))
    command, shown = block.text.removeprefix("$ allot ").split("\n", 1)
    done = allot(*command.split())
    assert done.code == 0, done.err
    assert re.fullmatch(".*".join(map(re.escape, shown.split("…"))), done.out.replace(os.sep, "/")), done.out
    rows = rows_of("sweep/sweep.csv")
    assert [row["score at priority 1"] for row in rows] == ["242464", "241664", "240880"]
    assert allotment.verify(Path("sweep", rows[1]["folder"])).ok

    page = visit(Path("sweep/report.html"), width=375)
    for index, row in enumerate(rows):
        line = page.locator("#runs tbody tr").nth(index)
        assert line.locator("td").all_inner_texts()[3:6] == [
            row[name] for name in ("Few open slots", "Even groups", "Worst choice granted")
        ]
        assert ("beaten by" in line.inner_text()) == bool(row["beaten by"])
        assert Path("sweep", line.locator("a").get_attribute("href").replace("%3D", "=")).is_file()
    chart = page.get_by_role("img", name="Few open slots against Student satisfaction")
    light, heavy = (chart.locator(".point", has_text=f"weight={n}").locator("circle") for n in (20, 40))
    assert heavy.bounding_box()["x"] < light.bounding_box()["x"]
    assert heavy.bounding_box()["y"] > light.bounding_box()["y"]
    assert chart.locator(".hollow", has_text="weight=0").count() == bool(rows[0]["beaten by"])
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_impossible_and_faulty_values_are_rows_and_a_script_needs_no_guard(small, edit):
    edit("policy.rules", "setting bonus = 1", "setting bonus = 1\nsetting cut = 0")
    edit("policy.rules", "at most project.places", "at most project.places - cut")
    edit("projects.csv", "C,0", "C,1")
    edit("projects.csv", "B,2", "B,1")
    script = "import allotment\nprint(allotment.sweep('policy.rules', {'bonus': [-1, 2], 'cut': [0, 1]}, 'out').status)"
    Path("script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("ok\n", "")
    rows = rows_of("out/sweep.csv")
    assert [(row["bonus"], row["cut"], row["status"], row["Good choices"]) for row in rows] == [
        ("-1", "0", "mistake", ""),
        ("-1", "1", "mistake", ""),
        ("2", "0", "optimal", "4"),
        ("2", "1", "impossible", ""),
    ]
    assert "policy.rules, line" in rows[0]["note"]
    assert "Group size" in rows[3]["note"]
    assert "Sizes" not in rows[0]


def test_a_value_that_runs_out_of_time_is_a_row(small, allot):
    done = allot("sweep", "policy.rules", "--vary", "bonus=1", "--time-limit", "0.000001", "--json")
    assert (done.code, done.json["status"], done.json["runs"][0]["status"]) == (3, "unknown", "unknown")


def test_an_interrupted_sweep_goes_on_only_from_runs_of_the_same_inputs_and_options(small, allot, edit, started):
    def interrupt(progress):
        if len(started) == 2:
            raise KeyboardInterrupt

    def kept(*words):
        return [run["kept"] for run in allot("sweep", "policy.rules", "--json", *words).json["runs"]]

    with pytest.raises(KeyboardInterrupt):
        allotment.sweep("policy.rules", {"bonus": [1, 2]}, "sweep", jobs=1, progress=interrupt)
    assert all(child.poll() is not None for child in started)
    assert [path.name for path in Path("sweep/runs").iterdir()] == ["bonus=1"]
    shutil.copytree("sweep/runs/bonus=1", "sweep/runs/.bonus=2.new-0123abcd")
    assert kept("--vary", "bonus=1,2") == [True, False]
    assert len(started) == 3
    assert kept("--vary", "bonus=2") == [True]
    assert [path.name for path in Path("sweep/runs").iterdir()] == ["bonus=2"]
    assert kept("--vary", "bonus=2", "--seed", "1") == [False]
    edit("projects.csv", "A,1", "A,2")
    assert kept("--vary", "bonus=2", "--seed", "1") == [False]

    for name in ("notes.txt", "runs/notes.txt", "runs/bonus=2/notes.txt", "sweep.csv"):
        Path("sweep", name).write_text("mine")
        done = allot("sweep", "policy.rules", "--vary", "bonus=3")
        assert (done.code, Path("sweep", name).read_text()) == (2, "mine")
        assert name in done.err
        Path("sweep", name).unlink()


def test_data_that_changes_during_a_sweep_ends_it(small):
    def change(progress):
        if "finished" in progress.stage:
            Path("projects.csv").write_text("id,places\n")

    with pytest.raises(allotment.Mistakes, match="changed during the sweep"):
        allotment.sweep("policy.rules", {"bonus": [1]}, "sweep", progress=change)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("--vary bonsu=1,2", '--vary names "bonsu"'),
        ("--vary bonus=1,two", '"two" is not'),
        ("--vary bonus=1,,2", "lacks a value"),
        ("--vary bonus=1,1", "twice"),
        ("--vary bonus=1 --vary bonus=2", "twice"),
        ("--vary bonus=1 --set bonus=2", "Both --set and --vary"),
        ("--vary bonus=1,2 --without Nothing", "Nothing"),
        ("--vary bonus=1,2 --data projects=fair.csv", "fair.csv"),
        ("--vary bonus=1,2 --jobs 0", "jobs"),
        ("--vary bonus=1,2 --out .", "is not a sweep"),
        ("--vary bonus=" + ",".join(map(str, range(1001))), "limit"),
    ],
    ids=lambda text: text[:40],
)
def test_a_slip_is_found_before_any_solving(small, allot, started, words, complaint):
    before = sorted(small.iterdir())
    done = allot("sweep", "policy.rules", *words.split())
    assert (done.code, started, sorted(small.iterdir())) == (2, [], before)
    assert complaint in done.err


def test_counts_by_rank_are_drawn_in_order(small, edit):
    edit("policy.rules", "minimize total(rank otherwise 9)", "maximize top choices")
    edit("policy.rules", "setting bonus = 1", "setting bonus = 1\nsetting more = 0")
    edit("policy.rules", ", weight bonus", "")
    edit("policy.rules", "at most project.places", "at most project.places + more")
    edit("policy.rules", 'measure "Worst choice":\n  ', 'goal "Worst choice", priority 3:\n  minimize ')
    result = allotment.sweep("policy.rules", {"more": [0, 1]}, "sweep")
    assert [row["Good choices"] for row in rows_of(result.table)] == ["rank 1: 2; rank 2: 1", "rank 1: 3"]
    assert [run["beaten_by"] for run in result.runs] == [[2], []]
    assert "Good choices (in order, not to scale)" in result.report.read_text(encoding="utf-8")


def test_folders_differ_on_every_system():
    names = [folder_for({"day": value}) for value in ("mon", "Mon", "mon.", "a/b", "a:b", "x" * 99, "x" * 98)]
    assert len({name.lower().rstrip(".") for name in names}) == len(names)
    assert all(re.fullmatch(r"runs/[\w=.~]{1,70}", name) for name in names)


def test_no_cell_is_a_formula():
    table = SweepTable([SweptRun({"day": "=1+1"}, "runs/one", None, [allotment.Message("@wrong")])])
    assert table.csv().decode().splitlines()[1] == "'=1+1,mistake,,1,,,'@wrong"
