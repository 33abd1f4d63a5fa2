"""Expressions on one placement, with the values that the manual gives them."""

from fractions import Fraction

import pytest

from allotment.basics.messages import Mistakes
from allotment.formulas.formula import NoValue
from allotment.policy.expressions import SUBJECT, TARGET
from random_policies.worked import Worked, table

TABLES = (
    table(
        "students",
        "gap: number, optional | flag: yes or no, optional | tags: list of text | none: list of text | born: date"
        "| team: team | rival: student, optional | choices: list of labs",
        "a,,,x;y,,2001-02-03,T,,Y",
    ),
    table("labs", "places: number", "X,unlimited", "Y,1"),
    table("teams", "topic: topic", "T,art"),
    table("topics", "level: number", "art,3"),
    table("offers", "team: team, key | lab: lab, key | cost: number", "T,Y,4"),
    "assign each student to 1 lab",
    "rank labs by student.choices",
    "curve fullness:\n  40% -> 30\n  90% → 90",
)


def value_of(expression):
    """For student a in lab X, which a did not rank."""
    case = Worked(*TABLES, f'measure "It": count(different {expression})').case
    (typed,) = case.policy.measures[0].value.operands
    return case.formulas.value(typed)({SUBJECT: case.subjects[0], TARGET: case.targets[0]})


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("1 + 2 * 3 ^ 2", 19),
        ("-2 ^ 2", -4),
        ("2 ^ 3 ^ 2", 512),
        ("2 ^ -1", Fraction(1, 2)),
        ("8 ^ (1 / 3)", 2),
        ("10 - 3 - 2", 5),
        ("12 / 3 / 2", 2),
        ("0.1 + 0.2 is 30%", True),
        ("round(2.5) - round(-2.5) + round(1.25, 1)", Fraction(73, 10)),
        ("min(3, 1, 2) + max(1, 5) + abs(-2)", 8),
        ("fullness(0) + fullness(65%) + fullness(2)", 30 + 60 + 90),
        ("yes or yes and no", True),
        ("not no and no", False),
        ("if no then no", True),
        ("if yes then if no then no else no", False),
        ("student.gap * 2 + 1 otherwise 3 + 4", 7),
        ("max(student.gap, 1) otherwise 7", 7),
        ("student.gap otherwise 1 < 2", True),
        ("student.gap is student.gap", False),
        ("student.gap is not 0", True),
        ("student.none is empty and student.tags is not empty", True),
        ("student.gap is not empty and student.gap < 1", False),
        ("student.gap is empty or student.gap < 1", True),
        ("rank > 1000000 and not rank <= 1000000 and not ranked", True),
        ("rank + 1 otherwise 12", 12),
        ("lab.places > 10 ^ 100", True),
        ("5 / lab.places", 0),
        ('student.tags is ["y", "x"]', True),
        ("student.tags includes all student.none", True),
        ("student.tags includes any student.none", False),
        ('size(student.tags + ["z"]) + size(labs)', 5),
        ('student.born < "2001-02-04"', True),
        ("topic.level", 3),
        ("offer.cost is empty", True),
        ("student.rival.tags is empty", True),
        ("1 is in student.choices.places", True),
    ],
)
def test_value(expression, value):
    assert value_of(expression) == value


@pytest.mark.parametrize(
    "expression",
    [
        "student.gap < 1",
        "(student.gap < 1) otherwise no",
        "rank + 1 > 2",
        "not student.flag",
        "1 / (topic.level - 3)",
        "lab.places - lab.places",
        "0 * lab.places",
        "lab.places - 10 ^ 400",
    ],
)
def test_no_value(expression):
    with pytest.raises(NoValue):
        value_of(expression)


def test_a_negative_weight_is_a_mistake():
    with pytest.raises(Mistakes, match="never negative"):
        Worked(*TABLES, 'goal "It", weight 1 - size(labs): maximize count(students)')


def test_a_target_that_is_a_part_of_itself_is_a_mistake():
    with pytest.raises(Mistakes, match='"X" is a part of itself, by way of room "Y"'):
        rooms = table("rooms", "parts: list of rooms", "X,Y", "Y,X")
        Worked(table("exams", "", "a"), rooms, "assign each exam to 1 room", "unite rooms by room.parts")
