"""What `allot why` says."""

from pathlib import Path

import pytest

import allotment


@pytest.fixture
def run(small):
    return allotment.audit("policy.rules", "fair.csv", "run").folder


def with_rule(name, sentence):
    with Path("policy.rules").open("a") as spec:
        spec.write(f'\nrule "{name}":\n  {sentence}\n')
    return allotment.audit("policy.rules", "fair.csv", "run").folder


def test_a_cost_comes_with_the_goals_and_the_moves(allot, run):
    done = allot("why", run, "001", "a")
    assert done.code == 0
    assert done.out.splitlines() == [
        'Costs. The rules can be kept with student "001" in project "A", but it is proven that every such assignment '
        "scores less than this run.",
        "",
        "What would change:",
        '  The goal "Good choices" would be 11 instead of 4, which takes 7 from the score of priority 1.',
        "",
        "The move itself:",
        '  student "001": from project "B" (choice 2) to project "A" (choice 1)',
        "",
        "1 other student would move, the fewest at that score. This is one way:",
        '  student "002": from project "A" (choice 1) to project "B" (unranked)',
    ]
    record = allot("why", run, "001", "A", "--json").json
    assert (record["verdict"], record["rules"], record["scores"]) == ("costs", [], [-11, -3])
    place = {"slot": None}
    assert record["moves"] == [{"subject": "002", "from": [{"target": "A", **place}], "to": [{"target": "B", **place}]}]


def test_a_bar_comes_with_the_values_that_failed(small):
    result = allotment.why(with_rule("Open", "allow only when project.places > 0"), "002", "C")
    assert (result.verdict, result.rules) == ("ruled out", ["Open"])
    assert "project.places is 0, not above 0" in result.text


def test_an_impossible_placement_names_its_rules(small):
    run = with_rule("Agreed", 'require when student is "002" and project is "A"')
    for pair, rules in ((("003", "C"), ["Group size"]), (("001", "A"), ["Group size", "Agreed"])):
        result = allotment.why(run, *pair)
        assert (result.verdict, result.rules) == ("impossible", rules)
    assert allotment.why(run, "002", "B", time_limit=1e-9).rules == ["Agreed"]


def test_keeping_the_rules_beats_breaking_them(small):
    result = allotment.why(allotment.audit("policy.rules", "crowded.csv", "run").folder, "001", "B")
    assert result.verdict == "better" and "this run's assignment breaks them" in result.text
    assert [move["subject"] for move in result.moves] == ["003"]


def test_a_run_with_no_assignment_is_beaten_by_any(small):
    run = allotment.solve("policy.rules", "run", time_limit=1e-9).folder
    result = allotment.why(run, "001", "B")
    assert (result.verdict, result.scores, result.moves) == ("better", [-4, -3], [])


def test_with_no_time_the_answer_is_unknown(allot, run):
    done = allot("why", run, "001", "A", "--time-limit", "1e-9")
    assert done.code == 3 and done.out.startswith("Unknown.")


@pytest.mark.parametrize(
    ("subject", "target", "said"),
    [
        ("0011", "A", 'Did you mean "001"?'),
        ("2", "A", 'Did you mean "002"?'),
        ("001", "Aa", 'Did you mean "A"?'),
        ("A", "001", "Name the student first."),
        ("", "", "is not one of the projects"),
    ],
)
def test_an_unknown_key_gets_a_suggestion(allot, run, subject, target, said):
    done = allot("why", run, subject, target)
    assert done.code == 2 and said in done.err


def test_an_altered_run_is_refused(allot, run, edit):
    edit(run / "inputs/projects.csv", "A,1", "A,2")
    done = allot("why", run, "001", "A", "--json")
    assert (done.code, done.json["status"]) == (1, "altered")
    assert '"inputs/projects.csv" changed' in done.err
