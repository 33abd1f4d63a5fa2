"""The harness runs, and notices a wrong score. No time is asserted."""

from functools import partial

import pytest

import allotment
from benchmarks import bench, generated
from benchmarks.cases import Baseline, Case


@pytest.fixture(autouse=True)
def cold(monkeypatch):
    monkeypatch.setattr(bench, "_warm_up", lambda: None)


def test_a_row_is_run_beside_its_baseline(monkeypatch, capsys):
    fill = partial(generated.electives, students=40, courses=10)
    monkeypatch.setattr(bench, "CASES", [Case("tiny", fill, baseline=Baseline("electives", "highs", 2))])
    assert bench.main(["tiny"]) == 0
    row = capsys.readouterr().out.splitlines()[-1]
    assert "optimal" in row and "x as fast" in row and row.endswith("agree")


def test_a_further_case_with_another_score_fails(small, capsys):
    home = small / "cases" / "mine"
    home.mkdir(parents=True)
    generated.electives(home, students=10, courses=10)
    (home / "expected.toml").write_text('[year]\nargs = ["solve", "policy.rules"]\nscores = [1]\n')
    assert bench.main(["--cases", "cases", "mine"]) == 1
    assert capsys.readouterr().out.endswith("DIFFER\n")


@pytest.mark.parametrize(
    ("fill", "table", "rows"),
    [
        (partial(generated.exam_terms, terms=2), "exams", 1818),
        (partial(generated.rotation, students=20), "students", 20),
    ],
)
def test_generated_data_suits_its_policy(tmp_path, fill, table, rows):
    fill(tmp_path)
    assert allotment.check(tmp_path / "policy.rules").tables[table] == rows
