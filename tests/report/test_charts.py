import re
from collections import Counter

import pytest

from allotment.report.charts.bars import Bar, Bars
from allotment.report.charts.timetable import Block, Timetable
from allotment.report.views.choices import choices_chart
from allotment.report.wording import share

MARKUP = '"><img src=x>'


def shapes(*blocks):
    """For each row of the table, the top and the height of each block, in lanes."""
    rows = Timetable("", "", "ABCD", ["1", "2"], blocks).__html__().split("<tbody>")[1].split("<tr>")[1:]
    found = (re.findall(r'y="(\d+)" width="[^"]*" height="(\d+)"><title>(\w+)', row) for row in rows)
    return [[(text, int(top) // 20, (int(height) + 2) // 20) for top, height, text in row] for row in found]


def block(name, places, start=0):
    return Block(name, name, places, start, start + 1)


def test_a_block_is_one_shape_over_neighbours():
    assert shapes(block("a", (0, 1)), block("b", (1, 2), 1), block("c", (3,))) == [
        [("a", 0, 2), ("b", 1, 2)],
        [("c", 0, 1)],
    ]


def test_a_block_never_covers_a_place_that_it_does_not_take():
    assert shapes(block("a", (0, 2)), block("b", (1,))) == [[("a", 0, 1)], [("b", 0, 1)], [("a", 0, 1)]]


def test_a_clash_in_one_part_hides_nothing():
    assert shapes(block("a", (0, 1)), block("b", (1,))) == [[("a", 0, 1)], [("a", 0, 1), ("b", 1, 1)]]


@pytest.mark.parametrize(
    "chart",
    [
        Bars(MARKUP, [MARKUP, MARKUP], [(MARKUP, [Bar(1, MARKUP)])]),
        Timetable(MARKUP, MARKUP, [MARKUP], [MARKUP], [block(MARKUP, (0,))]),
    ],
)
def test_text_in_a_chart_is_never_markup(chart):
    assert "<img" not in chart.__html__() and "&quot;&gt;&lt;img" in chart.__html__()


def test_a_negative_bar_runs_left_from_zero():
    drawn = Bars("", ["", "", ""], [("", [Bar(-1, ""), Bar(3, "")])]).__html__()
    assert re.findall(r'x="(.*?)" width="(.*?)"', drawn) == [("0%", "25%"), ("25%", "75%")]


def test_choices_stand_side_by_side_and_a_long_tail_is_one_row():
    chart = choices_chart({"before": Counter({1: 1, 30: 2, 45: 1}), "after": Counter({1: 3, None: 1})})
    rows = {label: [bar.text for bar in bars] for label, bars in chart.rows}
    assert len(rows) == 21 and rows["Choice 1"] == ["1 (25%)", "3 (75%)"]
    assert rows["Choices 20 to 45"] == ["3 (75%)", "0"] and rows["Unranked"] == ["0", "1 (25%)"]


@pytest.mark.parametrize(("part", "text"), [(0, "0%"), (1, "under 1%"), (999, "over 99%"), (1000, "100%")])
def test_a_share_is_never_rounded_to_all_or_nothing(part, text):
    assert share(part, 1000) == text
