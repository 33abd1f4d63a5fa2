import pytest

from allotment.basics.messages import Mistakes
from random_policies.worked import Worked, table

LABS = table("labs", "topic: topic | wet: yes or no", "W,art,yes", "X,art,no", "Y,law,yes", "Z,zoo,yes")
TOPICS = table("topics", "", "art", "law", "zoo", "maths")
GRID = (
    'grid interest from "interest.csv":\n  rows: students\n  columns: labs\n  cells: number, optional',
    {"interest.csv": "id,W,X,Y,Z\na,5,0,5,\n"},
)


def policy(ranking, *more):
    students = table("students", "choices: list of labs | themes: list of topics", "a,Z;;Z;X;W,maths;law;art")
    return Worked(students, LABS, TOPICS, GRID, "assign each student to 1 lab", f"rank {ranking}", *more)


def ranks(*statements):
    (own,) = policy(*statements).case.ranks.values()
    return {target.key: rank for target, rank in own.items()}


def test_blanks_and_repeats_close_up():
    assert ranks("labs by student.choices") == {"Z": 1, "X": 2, "W": 3}


def test_choices_that_where_leaves_out_close_up():
    assert ranks("labs by student.choices where lab.wet") == {"Z": 1, "W": 2}


def test_equal_values_share_a_rank_with_no_gap_after_them_and_empty_is_unranked():
    assert ranks("labs by higher interest") == {"W": 1, "Y": 1, "X": 2}
    assert ranks("labs by lower interest") == {"X": 1, "W": 2, "Y": 2}


def test_where_is_not_asked_about_an_empty_value():
    assert ranks("labs by lower interest where interest > 0") == {"W": 1, "Y": 1}


def test_a_second_choice_stays_second_when_no_target_offers_the_first():
    assert ranks("topics by student.themes") == {"Y": 2, "W": 3, "X": 3}


def test_where_guards_a_division_by_zero():
    assert len(policy("labs by lower 1 / interest where interest > 0").allowed()) == 4


def test_a_rank_that_divides_by_zero_is_a_mistake_unless_the_pair_is_excluded():
    with pytest.raises(Mistakes, match="divides by zero"):
        policy("labs by lower 1 / interest").lowered()
    excluded = policy("labs by lower 1 / interest", 'rule "It": forbid when interest is 0')
    assert excluded.allowed() == {"a:W", "a:Y", "a:Z"}
