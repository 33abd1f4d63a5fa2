"""The reports as a reader meets them: at a desk, on a phone, in print, without scripts and by ear."""

import csv
import re
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

import allotment

SPECS = Path(__file__).parents[2] / "specs"
EXAMPLES = sorted(path.parent.name for path in SPECS.glob("*/policy.rules"))
STATUS = {**dict.fromkeys(EXAMPLES, "Optimal"), "audit": "Broken", "tight": "Impossible"}
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
UNFOLD = "document.querySelectorAll('details:has(svg), details.aside').forEach(fold => fold.open = true)"
# Each block of a timetable: its text, the rooms whose labels it stands beside, and its ends in columns.
BLOCKS = """() => [...document.querySelectorAll('.timetable svg svg')].map(block => {
  const box = block.querySelector('rect').getBoundingClientRect();
  const column = block.closest('table').querySelector('.axis span'), first = column.getBoundingClientRect();
  const beside = [...block.closest('tr').querySelectorAll('th div')].filter(label => {
    const own = label.getBoundingClientRect();
    return own.top < box.bottom - 4 && own.bottom > box.top + 4;
  });
  return {text: block.querySelector('title').textContent, rooms: beside.map(label => label.textContent),
          sheet: block.closest('.wide').ariaLabel, origin: column.textContent, top: box.top,
          start: (box.left - first.left) / first.width, end: (box.right - first.left) / first.width};
})"""


@pytest.fixture(scope="module")
def run_of(tmp_path_factory):
    @cache
    def made(name):
        out = tmp_path_factory.mktemp(name) / "run"
        if name == "audit":
            return allotment.audit(SPECS / "course-rooms/policy.rules", SPECS / "course-rooms/manual.csv", out)
        if name == "tight":
            data = {table: SPECS / f"project-groups/tight-{table}.csv" for table in ("students", "projects")}
            return allotment.solve(SPECS / "project-groups/policy.rules", out, data=data, jobs=1)
        return allotment.solve(SPECS / name / "policy.rules", out, jobs=1)

    return made


def rows_of(path):
    with (SPECS / path).open(encoding="utf-8-sig") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def blocks_of(page):
    page.evaluate(UNFOLD)
    return page.evaluate(BLOCKS)


@pytest.mark.parametrize("name", STATUS)
def test_a_report_reads_without_scripts_on_a_phone_and_in_print(name, run_of, visit):
    result = run_of(name)
    page = visit(result.report, width=360, scripts=False)
    assert page.locator(".verdict .status").inner_text() == STATUS[name]
    headings = page.eval_on_selector_all("h1, h2, h3, h4", "all => all.map(one => [one.tagName[1], one.textContent])")
    levels = [int(level) for level, _ in headings]
    assert levels[0] == 1 and all(level <= before + 1 for before, level in pairwise(levels))
    assert {one["name"] for one in (*result.rules, *result.goals)} <= {text for _, text in headings}
    assert page.locator("td > svg:not([role=img][aria-label]), .bar:not(:has(span)), th:not([scope])").count() == 0
    assert page.locator(".mathematics").count() > len(result.rules) and not page.locator(".formula").first.is_visible()

    page.emulate_media(media="print")
    assert not page.locator("nav").is_visible()
    hidden = "all => all.filter(one => !one.checkVisibility()).length"
    assert page.eval_on_selector_all(".chart, article li, .hash", hidden) == 0

    page.emulate_media(media="screen")
    page.evaluate(UNFOLD)
    assert page.evaluate(OVERFLOW) == 0


def test_the_mathematics_unfolds_by_keyboard(run_of, visit):
    page = visit(run_of("project-groups").report, scripts=False)
    rule = page.locator("article", has=page.get_by_role("heading", name="Group size", exact=True))
    rule.locator(".mathematics summary").press("Enter")
    assert re.search(r"\d ≤ x\[.*≤ \d", rule.inner_text())


def test_every_exam_is_drawn_at_its_period_over_each_part_of_its_room(run_of, visit):
    result, exams, rooms = run_of("exam-rooms"), rows_of("exam-rooms/exams.csv"), rows_of("exam-rooms/rooms.csv")
    drawn = {
        (block["text"].split()[0], room, block["sheet"], round(block["end"]))
        for block in blocks_of(visit(result.report))
        for room in block["rooms"]
    }
    wanted = {
        (exam, part, exams[exam]["date"], int(exams[exam]["period"]))
        for exam, room, *_ in result.placements
        for part in (rooms[room]["Parts"] or room).split("; ")
    }
    assert drawn == wanted and len(wanted) > len(exams)


def test_a_double_booking_is_drawn_to_the_minute_and_hides_neither_course(run_of, visit):
    page, courses = visit(run_of("audit").report), rows_of("course-rooms/courses.csv")
    blocks = {block["text"].split()[0]: block for block in blocks_of(page)}
    assert blocks.keys() == courses.keys()
    for key, block in blocks.items():
        hours = [int(hour) + int(minute) / 60 for hour, minute in re.findall(r"(\d+)\.(\d+)", courses[key]["time"])]
        origin = int(block["origin"][:2])
        assert [origin + block["start"], origin + block["end"]] == pytest.approx(hours, abs=0.03)
    assert {key for key, block in blocks.items() if "in a breach" in block["text"]} == {"611002", "611006", "611022"}
    assert abs(blocks["611006"]["top"] - blocks["611022"]["top"]) >= 18
    assert "611006 in O50-517" in page.get_by_role("group", name="Wed").aria_snapshot()


def test_bars_share_one_scale_and_say_their_numbers(run_of, visit):
    chart = visit(run_of("lab-rotation").report).get_by_role("group", name="Load of each lab")
    bars = chart.locator(".bar").evaluate_all(
        "all => all.map(bar => [bar.textContent, bar.querySelector('.value').getBoundingClientRect().width])"
    )
    counts = [int(text.split()[0]) for text, _ in bars]
    assert len(bars) == 19 * 3 and sum(counts) == 141 * 3
    unit = max(width for _, width in bars) / max(counts)
    assert unit > 3 and [width for _, width in bars] == pytest.approx([count * unit for count in counts], abs=1.5)
    assert re.search(r'cell "(\d+) of \1, full"', chart.aria_snapshot())


def test_the_search_finds_one_subject_among_the_folded(run_of, visit):
    page = visit(run_of("exam-rooms").report)
    page.get_by_role("searchbox").fill("e0777")
    found = page.locator(".subjects > li:visible")
    page.get_by_role("status").filter(has_text=re.compile(r"^1\b")).wait_for(timeout=5000)
    assert found.count() == 1 and "E0777" in found.inner_text()
