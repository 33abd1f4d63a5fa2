"""Counts, totals and scores. The answers follow from the manual's words, not from the compiler."""

from fractions import Fraction

import pytest

from random_policies.worked import Worked, table

TABLES = (
    table("students", "grade: number | choices: list of labs", "a,9,X;Y", "b,-2,X;Z;Y", "c,4,Y"),
    table("labs", "places: number | building: text, optional | head: head", "X,2,N,V", "Y,unlimited,,V", "Z,0,S,W"),
    table("heads", "", "V", "W", "U"),
    "assign each student to 1 lab",
    "rank labs by student.choices",
    "let crowd = count(students)",
    "curve bend:\n  1 -> 10\n  3 -> 20\n  4 -> 0",
)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        # With a and b in X, and c in Y.
        ("count(students) + count(labs) + count(placements where student.grade > 0)", 8),
        ("count(different lab)", 2),
        ("count(different lab, student.grade > 5)", 3),
        ("count(different lab.building)", 1),
        ("count(different student.choices where student.grade < 5)", 3),
        ("total(student.grade where lab.places < 5)", 7),
        ("largest(student.grade) - smallest(student.grade)", 11),
        ("largest(student.grade where student.grade < 0)", -2),
        ("smallest(student.grade where student.grade > 0)", 4),
        ('largest(-5 where lab is "Z") + smallest(5 where lab is "Z")', 0),
        ("total(1 for each lab)", 3),
        ("total(1 for each open lab)", 2),
        ("total(1 for each lab.building)", 2),
        ("total(1 for each heads) * 10 + total(1 for each lab.head)", 32),
        ("total(1 for each lab, heads)", 3),
        ("total(1 for each lab where crowd >= 2)", 1),
        ("smallest(crowd for each lab)", 0),
        ("smallest(crowd for each open lab)", 1),
        ("largest(-crowd for each open lab)", -1),
        ("smallest(1 for each lab where crowd > 2)", 0),
        ("largest(total(1 for each lab) for each heads)", 2),
        ("total(largest(crowd for each lab) for each heads)", 2),
        ("total(max(lab.places - crowd, 0) for each lab where lab.places < 5)", 0),
        ("total(min(crowd, lab.places) for each lab)", 3),
        ("total(abs(crowd - 1.5) for each lab)", Fraction(5, 2)),
        ("total(bend(crowd) for each lab)", 15 + 10 + 10),
        ("bend(total(student.grade where rank is 1) - 7.5)", 10),
        ("bend(total(student.grade where rank is 1))", 0),
        ("total(if crowd > 1 then total(student.grade) else -1 for each lab)", 5),
        ("total(round(-crowd / 2) for each lab)", -2),
        ("total(round(crowd / 3, 1) for each lab)", 1),
        ("total(crowd / lab.places otherwise 1 for each lab where lab.places > 0)", 1),
    ],
)
def test_the_value_of_a_goal_in_either_direction(expression, value):
    worked = Worked(*TABLES, f'goal "Up": maximize {expression}', f'goal "Down", priority 2: minimize {expression}')
    worked.proved()
    assert worked.judged("a:X b:X c:Y").scores == [value, -value]


def test_a_score_is_what_is_maximized_less_what_is_minimized_and_what_wishes_cost():
    worked = Worked(
        *TABLES,
        "setting bonus = 50%",
        'goal "Grades", weight bonus: maximise total(student.grade)',
        'goal "Labs", weight 3: minimise count(different lab)',
        'goal "Shown", weight 0: maximize crowd',
        'wish "Room", weight 10: each lab takes at most 1 student',
    )
    assert worked.score("a:X b:X c:Y") == Fraction(11, 2) - 3 * 2 - 10
    assert worked.judged("a:X b:X c:Y").goals[2].value == 3


def test_a_later_priority_never_harms_an_earlier_one():
    worked = Worked(
        *TABLES,
        'goal "Late", priority 7, weight 1000000: maximize count(students where lab is "Z")',
        'goal "Early", priority 2, weight 0.001: maximize count(students where ranked)',
    )
    assert worked.solved().evaluation.scores == [Fraction(3, 1000), 1_000_000]


@pytest.mark.parametrize(("aim", "counts"), [("maximize top", [2, 0, 1, 0]), ("minimize bottom", [1, 2, 0, 0])])
def test_top_choices_wants_first_choices_and_bottom_choices_avoids_last_ones(aim, counts):
    # Two first choices leave b or c a third. Only a in Z spares them both.
    worked = Worked(
        table("students", "choices: list of labs", "a,X;Z;Y", "b,Y;X;Z", "c,Y;X;Z"),
        table("labs", "", "X", "Y", "Z"),
        "assign each student to 1 lab",
        "rank labs by student.choices",
        'rule "One": each lab takes at most 1 student',
        f'goal "It": {aim} choices',
    )
    worked.proved()
    assert worked.solved().evaluation.scores == [counts]


@pytest.mark.parametrize(
    "comparison", ["total(exam.heads) <= 90% * 70", "total(exam.heads) / 70 <= 90%", "total(exam.heads / 70) <= 0.9"]
)
@pytest.mark.parametrize(("heads", "fits"), [(42, True), (43, False)])
def test_63_of_70_seats_is_at_most_90_percent_however_it_is_written(comparison, heads, fits):
    worked = Worked(
        table("exams", "heads: number", "a,21", f"b,{heads}"),
        table("rooms", "", "X"),
        "assign each exam to 1 room",
        f'rule "It": overall: {comparison}',
    )
    assert bool(worked.allowed()) == fits


def test_a_group_made_by_a_reference_to_a_target_does_not_stand_for_the_target():
    worked = Worked(
        table("students", "former: lab | choices: list of labs", "a,X,Y;X"),
        table("labs", "floor: number", "X,1", "Y,2"),
        "assign each student to 1 lab",
        "rank labs by student.choices",
        'goal "It": maximize total(10 * lab.floor + rank for each open student.former, lab.floor, rank)',
    )
    assert worked.score("a:Y") == 21
