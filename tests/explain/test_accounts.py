"""The sentences, on cases small enough to work out by eye."""

import pytest

from allotment.explain.account_words import AccountWords, why_command
from allotment.explain.accounts import accounts
from allotment.explain.move_check import MoveCheck
from allotment.explain.obstacles import Move
from random_policies.worked import Worked, table

LABS = table("labs", "places: whole number | cost: number", "X,1,1", "Y,2,2", "Z,2,3")
RANKED = (
    table("students", "choices: list of labs", "a,X;Y;Z", "b,X;Y;Z", "c,Y;X"),
    LABS,
    "rank labs by student.choices",
)
CAPACITY = 'rule "Size":\n  each lab takes at most lab.places students'
FULL_X = 'Full: lab "X" has 1 student (a), and the rule “Size” allows at most 1.'


def said(worked, assignment, status="optimal"):
    evaluation = worked.judged(assignment)
    words = AccountWords(worked.case, evaluation, status, None)
    return {
        f"{account.subject.key}:{miss.target.key}": " | ".join(words.reasons(account, miss))
        for account in accounts(worked.case, evaluation.placements)
        for miss in account.misses
    }


def test_only_better_choices_are_explained_and_all_for_the_unplaced():
    found = said(Worked(*RANKED, "assign each student to at most 1 lab", CAPACITY), "a:X b:Y")
    assert list(found) == ["b:X", "c:Y", "c:X"]
    assert found["b:X"] == found["c:X"] == FULL_X


@pytest.mark.parametrize("status", ["optimal", "feasible", "valid", "broken"])
def test_only_a_proven_run_speaks_of_a_trade_off(status):
    worked = Worked(*RANKED, "assign each student to 1 lab", 'goal "Dear":\n  maximize total(lab.cost)')
    assert ("trade-off" in said(worked, "a:Z b:Z c:Z", status)["a:X"]) == (status == "optimal")


def test_closed_and_needed():
    rule = 'rule "Size":\n  each lab takes at least 3 students or none'
    assert said(Worked(*RANKED, "assign each student to 1 lab", rule), "a:Y b:Y c:Y")["a:X"] == (
        'Closed: lab "X" has no students, and the rule “Size” needs at least 3 to open it. | '
        'The move would leave lab "Y" with 2 students, and the rule “Size” needs at least 3.'
    )


def test_full_in_every_slot_is_told_from_full_where_the_subject_is_free():
    slots = ("list cycles (cycle) = 1 to 2", "assign each student to at most 1 lab in each cycle")
    worked = Worked(*RANKED, *slots, CAPACITY + " in each cycle")
    assert said(worked, "a:X:1 b:X:2 c:Y:1")["c:X"] == "Full in every cycle, under the rule “Size”."
    assert said(worked, "a:X:2 c:Y:1")["c:X"] == (
        'In cycle 2 – Full: lab "X", cycle 2 has 1 student (a), and the rule “Size” allows at most 1.'
    )


@pytest.mark.parametrize(
    ("aim", "better"),
    [
        ('goal "G":\n  minimize total(lab.cost)', ["a:X", "a:Y"]),
        ('goal "G":\n  maximize 5 - total(lab.cost) * 2', ["a:X", "a:Y"]),
        ('goal "G":\n  maximize total(lab.cost)', []),
        ('goal "G", weight 0:\n  minimize total(lab.cost)', []),
        ('goal "G":\n  maximize total(lab.places)\ngoal "H", priority 2:\n  minimize total(lab.cost)', ["a:Y"]),
        ('goal "G":\n  minimize total(lab.cost)\nwish "W", weight 9:\n  forbid when lab is "X"', ["a:Y"]),
        ('goal "G":\n  minimize total(lab.cost)\nrule "R":\n  allow only when lab.places > 1', ["a:Y"]),
        ('goal "G":\n  minimize total(lab.cost)\nrule "R":\n  allow only when lab.cost > 2', ["a:Y"]),
    ],
)
def test_without_ranks_the_goals_and_wishes_say_what_is_better(aim, better):
    assert list(said(Worked(table("students", "", "a"), LABS, "assign each student to 1 lab", aim), "a:Z")) == better


def test_a_move_down_the_list_may_leave_the_subject_passed_over_in_between():
    students = table("students", "choices: list of labs", "a,X;Y;Z", "b,")
    worked = Worked(students, *RANKED[1:], "assign each student to 1 lab", 'rule "R":\n  no reverse assignments')
    own, _ = placements = worked.judged("a:X b:Y").placements
    move = Move(own._replace(target=worked.case.targets[2]), own)
    found = MoveCheck(worked.case, placements).obstacles(move)
    assert [(one.kind, one.about) for one in found] == [("reversed", 'lab "Y"')]


def test_the_command_can_be_typed_whatever_the_keys():
    case = Worked(table("students", "", "-1"), table("labs", "", "A b", "$x"), "assign each student to 1 lab").case
    assert [why_command(case.subjects[0], target) for target in case.targets] == [
        'allot why RUN -- -1 "A b"',
        "allot why RUN -- -1 '$x'",
    ]
