"""Warnings stay silent where they would be untrue. Their wording is in tests/messages/warnings."""

from pathlib import Path

import pytest

import allotment
from allotment.advice import idle

DATA = (Path(__file__).parents[1] / "messages" / "data").as_posix()
HEAD = f"""\
table students (student) from "{DATA}/students.csv":
  id: text, key
  grade: number
  exchange: yes or no
  kind: one of ["home", "abroad", "visiting"]
  choices: list of labs from columns "Choice *"
table labs (lab) from "{DATA}/labs.csv":
  id: text, key
  town: text
rank labs by student.choices
"""
ONE = "assign each student to 1 lab\n"
AT_MOST = "assign each student to at most 1 lab\n"
BAR = 'rule "Bar": forbid when student.exchange and lab is "A"\n'
SOUND = {
    "just enough places": ONE + 'rule "R": each lab.town takes at most 2 students',
    "a limit on some students": ONE + 'rule "R": each lab takes at most 1 student where student.exchange',
    "a limit on some labs": ONE + 'rule "R": each lab where lab.town is "York" takes at most 1 student',
    "a limit that is a wish": ONE + 'wish "W": each lab takes at most 1 student',
    "places in each slot": "list days (day) = 1 to 2\nassign each student to 1 lab in each day\n"
    'rule "R": each lab takes at most 2 students in each day',
    "one pair excluded": ONE + 'rule "R": allow only when student.grade < 9 or lab is not "C"',
    "a declared option that nobody has": ONE + 'rule "R": forbid when student.kind is not "visiting" and rank is 2',
    "a barred claim left out": ONE
    + BAR
    + 'rule "R": no reverse assignments where not (student.exchange and lab is "A")',
    "required at a first choice": ONE
    + 'rule "A": require when student is "S1" and lab is "A"\nrule "R": no reverse assignments',
    "people are placed first": AT_MOST
    + 'goal "A": maximize count(students)\ngoal "B", priority 2: minimize bottom choices',
    "a rule places people": AT_MOST + 'rule "R": overall: count(different lab) >= 2\ngoal "B": minimize bottom choices',
    "a wish places people": AT_MOST
    + 'wish "W", weight 9: each lab takes at least 1 student\ngoal "B": minimize total(rank otherwise 3)',
    "who is placed varies": AT_MOST + 'goal "G": maximize total(student.grade)',
    "a goal that is only reported": ONE + 'goal "G", weight 0: maximize count(students)',
    "a subject that is to get nothing": "assign each student to if student.exchange then 0 else 1 lab\n"
    'rule "R": forbid when student.exchange',
}


def warnings(text, tmp_path):
    (tmp_path / "p.rules").write_text(text, encoding="utf-8")
    result = allotment.check(tmp_path / "p.rules")
    assert result.ok
    return [message.text for message in result.warnings]


@pytest.mark.parametrize("name", SOUND)
def test_no_warning(name, tmp_path):
    assert warnings(HEAD + SOUND[name], tmp_path) == []


def test_a_rule_is_not_called_idle_on_a_sample_of_pairs(tmp_path, monkeypatch):
    text = HEAD + ONE + BAR + 'rule "R": allow only when student.grade > size(student.choices + [lab])'
    assert ["applies to nothing" in text for text in warnings(text, tmp_path)] == [True]
    monkeypatch.setattr(idle, "_MOST_PLACEMENTS_TRIED", 11)
    assert warnings(text, tmp_path) == []


def test_a_part_that_is_taken_only_within_a_united_target_is_not_left_out(tmp_path):
    (tmp_path / "rooms.csv").write_text("id,parts\nA,\nB,\nAB,A; B\n")
    text = (
        'table rooms (room) from "rooms.csv":\n  id: text, key\n  parts: list of rooms\nlist exams (exam) = 1\n'
        'assign each exam to 1 room\nrule "Large": forbid when room.parts is empty\n'
    )
    assert len(warnings(text, tmp_path)) == 1
    assert warnings(text + "unite rooms by room.parts", tmp_path) == []
