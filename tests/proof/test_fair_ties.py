"""Ties come from the seed and the keys, and from nothing else."""

import csv
import io
import os
import shutil
import subprocess
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
import xlsxwriter

import allotment
from allotment.data.tables import Placement
from allotment.explain.fewest_moves import solve_near
from allotment.model.lowering import lower
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options
from allotment.solve.solver import solve
from random_policies.checks import how_many, lowered
from random_policies.enumeration import keys_of
from random_policies.generator import sample
from random_policies.medium import medium
from random_policies.samples import Sample

SPECS = Path(__file__).parents[2] / "specs"
GRIDS = ("interest.csv", "form.csv")


def shuffled_rows(name, text, dice):
    """The rows, a grid's columns and the members of each list in one cell, none of which carry a rank here."""
    header, *rows = csv.reader(io.StringIO(text))
    dice.shuffle(rows)
    rows = [["; ".join(dice.sample(parts := cell.split("; "), len(parts))) for cell in row] for row in rows]
    columns = list(range(len(header)))
    if name in GRIDS:
        columns[1:] = dice.sample(columns[1:], len(columns) - 1)
    return [[row[column] for column in columns] for row in (header, *rows)]


def as_csv(rows):
    csv.writer(stream := io.StringIO()).writerows(rows)
    return stream.getvalue()


def shuffled(one, seed):
    dice = Random(seed)
    return replace(one, files={name: as_csv(shuffled_rows(name, text, dice)) for name, text in one.files.items()})


def written(program):
    """All that a solver sees, in its order."""
    return (
        [tuple(row.key for row in placement if row) for placement in program.circuit.placements],
        [(list(row.terms.items()), row.low, row.high) for row in program.constraints],
        [list(stage.objective.terms.items()) for stage in program.stages],
    )


def answer(function, *arguments, **options):
    try:
        result = function(*arguments, **options)
    except allotment.Mistakes:
        return "mistake", []
    return result.status, sorted(tuple(map(str, placement)) for placement in result.placements)


def test_the_model_is_the_same_in_any_order_of_rows():
    differing, compared = [], 0
    for seed in range(how_many(45)):
        one = sample(seed, subjects=5, targets=4, risky=False)
        if first := lowered(one):
            compared += 1
            if written(first[1]) != written(lowered(shuffled(one, seed))[1]):
                differing.append(seed)
    assert compared > how_many(25)
    assert differing == []


@pytest.mark.parametrize(
    ("size", "seed"), [(size, n) for size, count in (("small", 3), ("medium", 1)) for n in range(how_many(count))]
)
def test_every_method_gives_the_same_in_any_order_of_rows(tmp_path, size, seed):
    one = medium(seed) if size == "medium" else sample(seed, subjects=5, targets=4, risky=False, twins=True)
    answers = []
    for jobs, version in enumerate((one, shuffled(one, seed)), 1):
        spec = version.save(tmp_path / str(jobs))
        manual = answer(allotment.baseline, spec, "higher 1", seed=seed)
        found = [manual, answer(allotment.solve, spec, seed=seed, jobs=jobs)]
        if manual[1]:
            header = ["student", "lab", "cycle"][: 2 if manual[1][0][2] == "None" else 3]
            rows = Random(jobs).sample(manual[1], len(manual[1]))
            (near := spec.with_name("near.csv")).write_text(as_csv([header, *(row[: len(header)] for row in rows)]))
            found += [answer(allotment.solve, spec, jobs=jobs, near=near, moves=moves) for moves in (None, "fewest")]
        answers.append(found)
    assert answers[0] == answers[1]


@pytest.mark.parametrize("name", ["project-groups", "seminar-groups", "course-rooms", "lab-rotation", "exam-rooms"])
def test_an_example_has_the_same_model_in_any_order_of_rows(name):
    if name == "exam-rooms" and how_many(1) == 1:
        pytest.skip("large, so it runs with ALLOTMENT_PROOF=2 or more")
    files = {path.name: path.read_text("utf-8-sig") for path in (SPECS / name).glob("*.csv")}
    one = Sample(((SPECS / name / "policy.rules").read_text("utf-8"),), (), files)
    same = written(lowered(one)[1]) == written(lowered(shuffled(one, 1))[1])
    assert same


def test_neither_hash_seed_nor_jobs_nor_file_format_changes_the_assignment(tmp_path):
    folder = shutil.copytree(SPECS / "project-groups", tmp_path / "spec")
    with xlsxwriter.Workbook(folder / "students.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(shuffled_rows("", (folder / "students.csv").read_text("utf-8"), Random(0))):
            sheet.write_row(number, 0, row)
    found = []
    for number, source in enumerate(("students.csv", "students.xlsx"), 1):
        words = f"solve policy.rules --out run --jobs {number} --data students={source}".split()
        environment = {**os.environ, "PYTHONHASHSEED": str(number)}
        subprocess.run([sys.executable, "-m", "allotment", *words], cwd=folder, env=environment, check=True)
        found.append(sorted((folder / "run" / "assignment.csv").read_text("utf-8").splitlines()))
    assert found[0] == found[1]


def equals(clauses):
    """Six identical students, and three identical labs with room for half of them."""
    declarations = (
        'table students (student) from "students.csv":\n  id: text, key',
        'table labs (lab) from "labs.csv":\n  id: text, key',
        "assign each student to at most 1 labs",
        'rule "Room":\n  each lab takes at most 1 students',
    )
    return Sample(declarations, clauses, {"students.csv": "id\nA\nB\nC\nD\nE\nF\n", "labs.csv": "id\nX\nY\nZ\n"})


FULL = 'goal "Full":\n  maximize count(students)'
TWO = 'rule "Two":\n  overall: count(students) <= 2'


@pytest.mark.parametrize(("clauses", "placed"), [((FULL,), 3), ((FULL, TWO), 2)])
def test_identical_subjects_and_targets_win_equally_often(clauses, placed):
    case, seeds, wins = equals(clauses).case(), how_many(100), Counter()
    with Crew() as crew:
        for seed in range(seeds):
            outcome = solve(case, lower(case, seed), Options(time.monotonic() + 60), crew)
            pairs = keys_of(outcome.evaluation.placements)
            wins.update([*pairs, *(key for pair in pairs for key in pair)])
    for winners in ("ABCDEF", "XYZ", [(student, lab) for student in "ABCDEF" for lab in "XYZ"]):
        share = placed / len(winners)
        for winner in winners:
            assert is_about(wins[winner], seeds, share), wins


def test_no_name_of_a_group_wins_more_often():
    """Each student is a group, by a text, and only two groups can be served."""
    one = equals(('goal "Served":\n  maximize total(min(count(students), 1) for each student.team)', TWO))
    one = replace(
        one,
        declarations=(one.declarations[0] + "\n  team: text", *one.declarations[1:]),
        files={**one.files, "students.csv": "id,team\nA,a\nB,b\nC,c\nD,d\n"},
    )
    case, seeds, wins = one.case(), how_many(100), Counter()
    with Crew() as crew:
        for seed in range(seeds):
            outcome = solve(case, lower(case, seed), Options(time.monotonic() + 60), crew)
            wins.update(student for student, _ in keys_of(outcome.evaluation.placements))
    assert all(is_about(wins[student], seeds, 1 / 2) for student in "ABCD"), wins


def test_no_early_row_keeps_its_place_more_often_in_a_rerun():
    """All six were in one lab, which now holds one."""
    case, seeds, wins = equals((FULL,)).case(), how_many(100), Counter()
    earlier = [Placement(student, case.targets[0]) for student in case.subjects]
    with Crew() as crew:
        for seed in range(seeds):
            outcome, _ = solve_near(lower(case, seed), earlier, case.subjects, Options(time.monotonic() + 60), crew)
            wins.update(student for student, lab in keys_of(outcome.evaluation.placements) if lab == "X")
    assert all(is_about(wins[student], seeds, 1 / 6) for student in "ABCDEF"), wins


def is_about(wins, draws, share):
    return abs(wins - draws * share) <= 3.5 * (draws * share * (1 - share)) ** 0.5
