"""Seeded data for the benchmark. Each function fills a folder with a policy and its tables."""

import csv
import random
import shutil
from itertools import accumulate
from pathlib import Path

SPECS = Path(__file__).parents[2] / "specs"

_ELECTIVES = """\
title "One elective for each student"

table students (student) from "students.csv":
  id: text, key
  choices: list of courses

table courses (course) from "courses.csv":
  id: text, key
  capacity: whole number

assign each student to at most 1 course
rank courses by student.choices

rule "Only chosen courses":
  allow only when ranked

rule "Course capacity":
  each course takes at most course.capacity students

goal "Good choices":
  maximize total(20 - rank)
"""


def read(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def example(name, folder):
    shutil.copytree(SPECS / name, folder, dirs_exist_ok=True)


def electives(folder, students=10_000, courses=400):
    """Eight choices each, some courses far more popular than others, and about 13% more places than students."""
    dice, size = random.Random(1), students / courses
    keys = [f"C{number:04}" for number in range(courses)]
    places = [(key, round(size * dice.uniform(0.66, 1.6))) for key in keys]
    rankings = _rankings(dice, keys, students, length=8, spread=0.5)
    _write(folder / "courses.csv", ["id", "capacity"], places)
    _write(folder / "students.csv", ["id", "choices"], ((key, ";".join(choices)) for key, choices in rankings))
    (folder / "policy.rules").write_text(_ELECTIVES, encoding="utf-8")


def exam_terms(folder, terms):
    """The example's term, held again in each later year, so that the best score is a known multiple."""
    example("exam-rooms", folder)
    exams = read(folder / "exams.csv")
    again = (
        {**exam, "id": f"{exam['id']}-{term}", "date": f"{int(exam['date'][:4]) + term}{exam['date'][4:]}"}.values()
        for term in range(terms)
        for exam in exams
    )
    _write(folder / "exams.csv", exams[0], again)


def rotation(folder, students):
    """The example's policy and laboratories, with their capacities in proportion to the students."""
    example("lab-rotation", folder)
    few, labs = read(folder / "students.csv"), read(folder / "labs.csv")
    places = [(lab["id"], round(int(lab["capacity"]) * students / len(few))) for lab in labs]
    rankings = _rankings(random.Random(1), [lab["id"] for lab in labs], students, length=11, spread=0.75)
    _write(folder / "labs.csv", ["id", "capacity"], places)
    _write(folder / "students.csv", few[0], ([key, *choices, "", ""] for key, choices in rankings))


def _rankings(dice, keys, students, length, spread):
    popularity = list(accumulate(dice.lognormvariate(0, spread) for _ in keys))
    for number in range(students):
        choices = {}
        while len(choices) < length:
            choices.update(dict.fromkeys(dice.choices(keys, cum_weights=popularity, k=length - len(choices))))
        yield f"S{number:06}", list(choices)


def _write(path, headings, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(headings)
        writer.writerows(rows)
