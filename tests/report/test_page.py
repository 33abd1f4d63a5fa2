from html.parser import HTMLParser
from pathlib import Path

import pytest

import allotment
from allotment.report.wording import figure


class Page(HTMLParser):
    """The tags of a report, and its text without the style sheet."""

    def __init__(self, result):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(result.report.read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        if self.cdata_elem != "style":
            self.pieces.append(text)


def audited(file):
    return Page(allotment.audit("policy.rules", file, "run"))


def test_the_report_of_an_assignment_that_keeps_the_rules(small):
    text = audited("fair.csv").text
    for words in (
        "Small projects Valid The assignment keeps every rule.",
        "Group size Holds A supervisor has only so much time. each project takes at most project.places students",
        "Nobody alone priority 2, weight 3 Missed by 1",
        "Good choices minimize total(rank otherwise 9) 4 1 -4 Score -4",
        "Worst choice 2",
        "project value A 1 B 2 C 0",
        "student project rank 001 B 2 002 A 1 003 B 1",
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
    assert "Group size In force" in text and "Holds" not in text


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
    assert f"{markup}Group size" in page.text and f"{markup} A 1" in page.text
    assert not {tag for tag, _ in page.tags} & {"img", "script", "link"}
    ids = {f"#{attributes['id']}" for _, attributes in page.tags if "id" in attributes}
    assert {attributes["href"] for _, attributes in page.tags if "href" in attributes} == ids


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
