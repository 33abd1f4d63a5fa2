"""Conflicts and repairs against enumeration, and in the words that a committee reads."""

import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

import allotment
from allotment.evaluate.evaluator import evaluate
from allotment.explain import trials
from allotment.explain.conflict import conflict_of
from allotment.explain.conflict_rules import needed_rules
from allotment.formulas.case import Case
from allotment.model.lowering import lower
from allotment.policy.policy import ASSIGN
from allotment.solve import proof
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options
from allotment.solve.shortage import COUNTING, shortage
from allotment.solve.solver import solve
from random_policies.checks import how_many, lowered
from random_policies.enumeration import assignments, evaluations, valid
from random_policies.generator import sample
from random_policies.samples import Sample

PROJECTS = Path(__file__).parents[2] / "specs" / "project-groups"


@pytest.fixture(scope="module")
def crew():
    with Crew() as shared:
        yield shared


def options(seconds=60):
    return Options(time.monotonic() + seconds)


def rules_only(case):
    return Case(replace(case.policy, clauses=tuple(case.policy.rules)), case.data)


def broken(evaluation):
    return {rule.name for rule in evaluation.rules if not rule.holds}


def impossible_cases(count):
    for seed in range(how_many(count)):
        if both := lowered(sample(seed, rules=2 + seed % 3, risky=False, wide=False, plain=seed % 2 == 0)):
            found = evaluations(rules_only(both[0]))
            known = all(rule.missed_by is not None for one in found.values() for rule in one.rules)
            if known and not valid(found):
                yield both[0], found


def test_conflicts_and_repairs_agree_with_enumeration(crew):
    seen = Counter()
    for case, found in impossible_cases(90):
        conflict = conflict_of(case, options(), crew)
        names, outcomes = {rule.name for rule in conflict.rules}, list(map(broken, found.values()))
        assert conflict.minimal and conflict.narrowed and conflict.statements
        assert all(breaks & names for breaks in outcomes)
        for name in names:
            assert any(not breaks & (names - {name}) for breaks in outcomes)
            misses = [
                rule.missed_by
                for one in found.values()
                for rule in one.rules
                if broken(one) == {rule.name} == {name} and rule.missed_by != float("inf")
            ]
            offered = [repair for repair in conflict.repairs if repair.rules == [name]]
            assert (
                [(repair.size, repair.smallest) for repair in offered] == [(min(misses), True)] * bool(misses)
                if misses
                else not offered
            )
            seen["repairs"] += len(offered)
        seen[min(len(names), 2)] += 1
        check_rows(case, conflict, seen)
    assert seen[1] >= 5 and seen[2] >= 2 and seen["repairs"] >= 10 and seen["rows"] >= 5


def check_rows(case, conflict, seen):
    """With only the subjects that it names having to be placed, the conflict is still there."""
    few = Case(replace(case.policy, clauses=tuple(conflict.rules)), case.data)
    few.quantity = {key: (least * (key[0] in conflict.rows), most) for key, (least, most) in few.quantity.items()}
    if len(tried := assignments(few)) <= 600:
        assert not any(evaluate(few, assignment).keeps_rules for assignment in tried)
        seen["rows"] += few.quantity != case.quantity
    for repair in (repair for repair in conflict.repairs if repair.rules == [ASSIGN]):
        whole = rules_only(case)
        whole.quantity = {key: (0, most) for key, (_, most) in case.quantity.items()}
        if len(tried := assignments(whole)) <= 600:
            kept = (evaluate(rules_only(case), assignment) for assignment in tried)
            assert repair.size == min(len(one.rules[0].breaches) for one in kept if broken(one) == {ASSIGN})


def test_counting_finds_only_true_shortages():
    found = 0
    for seed in range(how_many(150)):
        both = lowered(sample(seed, plain=True, rules=2))
        if both and shortage(both[1].constraints, len(both[1].circuit.placements)):
            found += 1
            assert not valid(evaluations(both[0]))
    assert found >= 5


def test_three_students_who_may_take_only_a_project_for_two(tmp_path):
    data = {table: PROJECTS / f"tight-{table}.csv" for table in ("students", "projects")}
    conflict = allotment.solve(PROJECTS / "policy.rules", tmp_path / "run", data=data).conflict
    assert conflict["rules"] == ["Group size", "Prerequisites"]
    assert conflict["rows"] == {"projects": ["Layout study"], "students": ["001", "002", "003"]}
    assert conflict["statements"][0] == (
        '3 students (001, 002 and 003) need 3 places, but may take only project "Layout study", '
        'which under "Group size" holds 2.'
    )
    assert [repair["rules"] for repair in conflict["repairs"]] == [["Group size"], ["Prerequisites"], ["assign"]]
    assert conflict["repairs"][0]["changes"][0]["limit"] == {"from": 2, "to": 3}
    assert "from 2 to 3" in (tmp_path / "run" / "report.html").read_text(encoding="utf-8")


def small(clauses, people, halls="id,seats\nA,1\nB,1\nC,1\n", quantity="1"):
    declarations = (
        'table people (person) from "people.csv":\n  id: text, key\n  choices: list of halls\n  fixed: hall, optional',
        'table halls (hall) from "halls.csv":\n  id: text, key\n  seats: whole number, optional',
        f"assign each person to {quantity} halls",
        "rank halls by person.choices",
    )
    return Sample(declarations, clauses, {"people.csv": "id,choices,fixed\n" + people, "halls.csv": halls}).case()


CHOSEN, SEATS = 'rule "Chosen": allow only when ranked', 'rule "Seats": each hall takes at most hall.seats people'


def test_a_placement_for_which_a_remaining_rule_has_no_value_stays_excluded(crew):
    near = 'rule "Near": allow only when rank + 0 <= 5'
    conflict = conflict_of(small((CHOSEN, SEATS, near), "P,A,\nQ,A,\n"), options(), crew)
    assert [rule.name for rule in conflict.rules] in (["Chosen", "Seats"], ["Seats", "Near"])
    assert [repair.rules for repair in conflict.repairs] == [["Seats"], [ASSIGN]]


def test_a_required_placement_that_is_barred(crew):
    conflict = conflict_of(
        small((CHOSEN, 'rule "Fixed": require when hall is person.fixed'), "P,A,B\n"), options(), crew
    )
    assert conflict.statements == [
        '"Fixed" puts person "P" in hall "B", which no placement that is allowed can bring about.',
        '"Chosen" bars person "P" from hall "B": it was not ranked.',
    ]


def test_two_separate_conflicts_are_repaired_together(crew):
    clauses = ('rule "Few": overall: count(people) <= 1', 'rule "Fewer": overall: count(people) <= 0')
    conflict = conflict_of(small(clauses, "P,A,\nQ,B,\n"), options(), crew)
    assert len(conflict.rules) == 1
    assert [change.limit for change in conflict.repairs[0].changes] == [(1, 2), (0, 2)]


def test_assign_alone_can_be_impossible(crew):
    conflict = conflict_of(small((SEATS,), "P,A,\n", quantity="4"), options(), crew)
    assert conflict.rules == []
    assert conflict.statements == [
        '"assign" gives person "P" exactly 4 halls, but only 3 placements can count towards that.'
    ]


def test_without_time_the_conflict_is_said_not_to_be_minimal(crew):
    conflict = conflict_of(small((CHOSEN, SEATS), "P,A,\nQ,A,\n"), options(0), crew)
    assert (len(conflict.rules), conflict.minimal, conflict.narrowed, conflict.repairs) == (2, False, False, [])


def test_a_required_placement_has_rules_of_its_own(crew):
    case = small((CHOSEN, SEATS), "P,A; B,\nQ,A,\n")
    assert needed_rules(case, options(), crew, (case.subjects[0], case.targets[0])) == (case.policy.rules, True)


def many(seats, choices):
    people = "".join(f"P{n},{choices(n)},\n" for n in range(30))
    return small((CHOSEN, SEATS), people, "id,seats\n" + "".join(f"H{n},{seats}\n" for n in range(10)))


def test_in_large_data_too_few_places_are_no_fault_of_the_bars(crew, monkeypatch):
    monkeypatch.setattr(trials, "MOST_PLACEMENTS_TRIED", 100)
    conflict = conflict_of(many(2, lambda n: f"H{n % 10}"), options(), crew)
    assert ([rule.name for rule in conflict.rules], conflict.minimal) == (["Seats"], True)
    assert "need 30 places" in conflict.statements[0] and "together hold 20" in conflict.statements[0]


def test_in_large_data_a_bar_is_shown_to_be_needed_on_a_sample(crew, monkeypatch):
    monkeypatch.setattr(trials, "MOST_PLACEMENTS_TRIED", 100)
    case = many(5, lambda n: "H0" if n < 8 else f"H{1 + n % 9}")
    conflict = conflict_of(case, options(), crew)
    assert ([rule.name for rule in conflict.rules], conflict.minimal) == (["Chosen", "Seats"], True)
    assert "6 people" in conflict.statements[0] and "The same goes for 2 more people." in conflict.statements[0]
    assert [(repair.size, repair.smallest) for repair in conflict.repairs] == [(3, False), (3, True), (3, True)]


def test_a_large_shortage_is_found_by_counting_alone(crew, monkeypatch):
    monkeypatch.setattr(proof, "FEWEST_COLUMNS", 1)
    case = many(2, lambda n: f"H{n % 10}; H{(n + 1) % 10}")
    outcome = solve(case, lower(case), options(), crew)
    assert (outcome.status, outcome.reductions) == ("impossible", [COUNTING])
