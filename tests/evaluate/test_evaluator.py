from fractions import Fraction

import pytest

from allotment.basics.messages import Mistakes
from random_policies.worked import Worked, table

TABLES = (
    table("students", "grade: number", "a,9", "b,4"),
    table("labs", "cost: number, optional", "X,", "Y,2"),
    "assign each student to 1 lab",
)
COST = 'goal "Cost": minimize total(lab.cost)'


def test_a_breach_of_assign_comes_first_and_names_the_subject():
    (finding,) = Worked(*TABLES).judged("a:X a:Y").rules
    assert finding.name == "assign"
    assert [breach.text for breach in finding.breaches] == [
        'student "a" has 2 labs, but must have exactly 1',
        'student "b" has 0 labs, but must have exactly 1',
    ]


def test_a_breach_gives_the_values_that_decided_it():
    (finding,) = Worked(*TABLES, 'rule "It": allow only when student.grade >= 5').judged("a:X b:Y").rules
    assert [breach.text for breach in finding.breaches] == [
        'student "b" is in lab "Y", but student.grade is 4, below 5'
    ]


def test_an_empty_value_is_never_taken_for_0():
    with pytest.raises(Mistakes, match=r'labs.csv, row 2, column "cost"'):
        Worked(*TABLES, COST).judged("a:X b:Y")


def test_an_excluded_placement_is_scored_like_any_other():
    found = Worked(*TABLES, COST, 'rule "It": forbid when student.grade < 5').judged("a:Y b:Y")
    assert (found.keeps_rules, found.scores) == (False, [-4])


def test_a_goal_has_no_value_when_an_excluded_placement_meets_an_empty_one():
    found = Worked(*TABLES, COST, 'rule "It": forbid when lab.cost is empty').judged("a:X b:Y")
    assert (found.scores, found.merit) == ([None], None)
    assert 'row 2, column "cost"' in found.goals[0].why_no_value


def test_an_audit_reports_the_breach_when_only_a_broken_limit_leads_to_an_empty_value():
    worked = Worked(
        *TABLES,
        'rule "One": each lab takes at most 1 student',
        'goal "Crowding": minimize total(if count(students) > 1 then lab.cost else 0 for each lab)',
    )
    assert worked.allowed() == {"a:X b:Y", "a:Y b:X"}
    found = worked.judged("a:X b:X")
    assert (found.rules[0].missed_by, found.scores) == (1, [None])


def test_a_measure_makes_a_table_and_says_where_it_has_no_value():
    worked = Worked(
        *TABLES,
        'measure "Mean": average(student.grade) for each lab',
        'measure "Ratio": total(student.grade) / count(students) for each lab',
    )
    mean, ratio = worked.judged("a:Y b:Y").measures
    assert [(row.group, row.value) for row in mean.rows] == [(("X",), 0), (("Y",), Fraction(13, 2))]
    assert [row.value for row in ratio.rows] == [None, Fraction(13, 2)]
    assert "divides by zero" in ratio.rows[0].why_no_value


def test_loads_say_where_each_group_stands():
    (finding,) = Worked(*TABLES, 'rule "It": each lab takes between 1 and 3 students').judged("a:Y b:Y").rules
    assert [(load.label, load.value, load.least, load.most) for load in finding.loads] == [
        ('lab "X"', 0, 1, 3),
        ('lab "Y"', 2, 1, 3),
    ]


def test_a_placement_that_is_in_no_group_needs_no_value_for_the_later_groups():
    worked = Worked(
        *TABLES,
        'rule "It": each open lab.cost, 1 / (student.grade - 9) takes 1 student',
        'rule "Not": forbid when student is "a" and lab is "Y"',
    )
    assert worked.allowed() == {"a:X b:X", "a:X b:Y"}
