import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

import allotment
from allotment.report.views import times
from allotment.report.wording import figure


class Page(HTMLParser):
    """The tags of a report, and its text without the style sheet and script."""

    def __init__(self, result):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(result.report.read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        if self.cdata_elem is None:
            self.pieces.append(text)


def audited(file):
    return Page(allotment.audit("policy.rules", file, "run"))


def test_the_report_of_an_assignment_that_keeps_the_rules(small):
    text = audited("fair.csv").text
    for words in (
        "Small projects Valid The assignment keeps every rule.",
        "Group size Holds A supervisor has only so much time. each project takes at most project.places students",
        "Nobody alone priority 2, weight 3 Missed by 1",
        "Score of priority 1 -4 Good choices minimize total(rank otherwise 9) Value 4 Weight 1 Adds to score -4",
        "Worst choice 2",
        "project value A 1 B 2 C 0",
        '001 project "B" (choice 2)',
    ):
        assert words in text


def test_every_breach_is_listed_with_its_rows(small):
    Path("students.csv").write_text("id,Choice 1\n" + "".join(f"s{number},A\n" for number in range(30)))
    Path("plan.csv").write_text("student,project\ns0,A\ns1,A\n")
    text = audited("plan.csv").text
    assert "Broken: 28 breaches" in text
    assert all(f"students.csv: s{number} (row {number + 2})" in text for number in range(2, 30))
    assert "projects.csv: A (row 2) · students.csv: s0 (row 2), s1 (row 3)" in text


def test_an_impossible_run_claims_nothing_about_any_rule(small, edit):
    edit("projects.csv", "B,2", "B,1")
    text = Page(allotment.solve("policy.rules", "run")).text
    assert "No assignment can keep all the rules." in text
    assert "Group size In the conflict" in text and "Holds" not in text


def test_what_was_left_out_stands_in_the_verdict(small):
    text = Page(allotment.audit("policy.rules", "fair.csv", "run", without=["Group size"])).text
    assert 'keeps every rule. Left out of this run: "Group size".' in text


def test_a_goal_about_choices_is_shown_by_rank(small, edit):
    edit("policy.rules", "minimize total(rank otherwise 9)", "maximize top choices")
    assert "Rank Placements 1 2 2 1" in audited("fair.csv").text


def test_text_is_never_markup_and_nothing_is_loaded(small, edit):
    markup = "<img src=x>&amp;"
    for name, old in (("students.csv", "001"), ("crowded.csv", "001"), ("policy.rules", "Small projects")):
        edit(name, old, markup)
    for old in ("Group size", "A supervisor", "Good choices", "Sizes"):
        edit("policy.rules", old, markup + old)
    page = audited("crowded.csv")
    assert f"{markup}Group size" in page.text and f'{markup} project "A"' in page.text
    assert not {tag for tag, _ in page.tags} & {"img", "link"}
    assert [attributes for tag, attributes in page.tags if tag == "script"] == [{}]
    ids = {f"#{attributes['id']}" for tag, attributes in page.tags if tag == "h2" and "id" in attributes}
    assert {attributes["href"] for _, attributes in page.tags if "href" in attributes} == ids


CAPACITY = "each project takes at most project.places students"


def test_the_figures_the_charts_and_the_limits(small):
    text = audited("fair.csv").text
    for words in (
        "students placed 3 of 3 got their first choice 2 of 3 rules kept 2 of 2 wishes met 0 of 1",
        "Choice 1 2 (67%) Choice 2 1 (33%)",
        "A 1 of 1, full B 2 of 2, full C 0 of 0, full",
        'At the upper limit: project "A" (1); project "B" (2); project "C" (0).',
        'At the lower limit: project "B" (2).',
        "Terms that the rules and goals use rank projects by student.choices",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ("each project takes at most 2.5 students", "A 1 of 2 B 2 of 2, full"),
        ("each project takes between 2 and 3 students or none", "A 1 (2 to 3), too low B 2 (2 to 3), at its least"),
        ("each project takes exactly 2 students or none", "B 2 (exactly 2), as required C 0 (exactly 2), empty"),
        ("for each project: count(students) < 2", "A 1 of 1, at its most B 2 of 1, too high"),
        ("for each project: count(students) / 4 < 0.5", "A 0.25 (below 0.5) B 0.5 (below 0.5), too high"),
        (
            "for each project: 0 < count(students)",
            "A 1 (at least 1), at its least B 2 (at least 1) C 0 (at least 1), too",
        ),
        (
            "each project takes at most 1 student where rank is 1",
            "A 1 of 1, at its most B 1 of 1, at its most C 0 of 1",
        ),
        ("for each project: count(students where rank is 1) <= count(students)", "B 1 of 2 C 0 of 0, empty"),
        (
            'each project takes at most 2 students\nrule "Least":\n  each project takes at least 1 student',
            "A 1 (1 to 2), at its least B 2 (1 to 2), full C 0 (1 to 2), too low",
        ),
    ],
)
def test_a_load_is_called_what_its_rule_makes_it(small, edit, sentence, words):
    edit("policy.rules", CAPACITY, sentence)
    assert words in audited("fair.csv").text


def test_thousands_of_targets_are_summed_up_with_the_breaches_first(small, edit):
    edit("projects.csv", "id,places\n", "id,places\n" + "".join(f"P{number},1\n" for number in range(3997)))
    page = audited("crowded.csv")
    assert "too high 1 full 1 not at a limit 3,998" in page.text and "students A 2 of 1, too high" in page.text
    assert sum(tag == "svg" for tag, _ in page.tags) < 40


def test_the_mathematics_is_the_models_own_rows(small, edit):
    edit("policy.rules", "wish ", 'rule "Listed":\n  allow only when ranked\nwish ')
    edit("policy.rules", "total(rank otherwise 9)", 'total(rank / 3 where project is "B")')
    edit("projects.csv", "B,2\nC,0", "B,2\nC,1")
    text = audited("fair.csv").text
    assert re.search(r'It makes 1 row of the model: project "A" (x\[00\d, A\]( \+ )?){3} ≤ 1 ', text)
    assert "together leave 6 of 9 placements" in text
    assert "− 2/3·x[001, B]" in text and "− 1/3·x[003, B]" in text


def test_shares_of_a_score_do_not_cancel(small, edit):
    edit("policy.rules", "priority 2, weight 3", "weight 1")
    edit("policy.rules", "minimize total(rank otherwise 9)", "maximize count(students)")
    text = audited("fair.csv").text
    assert "Adds to score 3 Share 75%" in text and "Adds to score -1 Share 25%" in text


def test_the_weakest_claim_that_each_target_admitted(small, edit):
    edit("policy.rules", CAPACITY, "no reverse assignments")
    assert "A 1 002 B 2 001 C – –" in audited("fair.csv").text


def test_a_timetable_says_what_it_leaves_out(small, edit, monkeypatch):
    monkeypatch.setattr(times, "MOST_BLOCKS", 1)
    edit("policy.rules", "to 1 project", "to 1 project during student.hours")
    edit("policy.rules", "  choices:", "  hours: list of whole number\n  choices:")
    Path("students.csv").write_text("id,hours,Choice 1\n001,1,A\n002,2;3,A\n003,,B\n")
    text = audited("fair.csv").text
    assert "for want of a time: 1 placement." in text and "for want of space: 1 placement," in text
    assert "001 in B, hours 1" in text


def test_how_a_solve_broke_ties_and_what_it_proved(small):
    text = Page(allotment.solve("policy.rules", "run", seed=7)).text
    assert "Seed 7 Ties A lottery, drawn from the seed" in text and "Bound Equal to the score" in text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (241664, "241,664"),
        (-1435.88, "-1,435.88"),
        (-0.5, "-0.5"),
        (None, "no value"),
        ([3, 0, 1], "rank 1: 3; unranked: 1"),
    ],
)
def test_figures(value, text):
    assert figure(value) == text
