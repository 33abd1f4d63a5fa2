"""The tutorial, the reference and the recipes say what the product does."""

import csv
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import pytest

import allotment
from allotment.basics import limits
from allotment.basics.source import Source
from allotment.cli.main import main
from allotment.syntax.grammar import grammar
from allotment.syntax.parser import parse
from docs.outcomes import hold
from docs.pages import DOCS, PAGES, page_text, steps_of


def _results():
    for page in PAGES:
        for step in steps_of(page_text(page)):
            if step.block.kind == "result":
                yield pytest.param(step, id=f"{page}:{step.block.line}")


@pytest.mark.parametrize("step", list(_results()))
def test_an_example_gives_its_result(step, tmp_path):
    hold(step.save(tmp_path), step.block.text)


@pytest.mark.parametrize("page", PAGES)
def test_commands_print_and_write_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for step in steps_of(page_text(page)):
        block = step.block
        if block.kind == "console":
            step.save(tmp_path)
            commands = re.findall(r"^\$ (.*)", block.text, re.MULTILINE)
            assert "".join(map(_transcript, commands)) == block.text, f"{page}:{block.line}"
        elif block.kind == "written":
            path = Path(*block.names)
            if len(path.parts) == 1:
                path = allotment.solve(step.save(tmp_path), "run", jobs=1).folder / path
            assert path.read_text(encoding="utf-8-sig") == block.text, f"{page}:{block.line}"


def _transcript(command):
    program, *words = shlex.split(command)
    assert program == "allot"
    screen = StringIO()
    with redirect_stdout(screen), redirect_stderr(screen):
        main(words)
    return f"$ {command}\n{screen.getvalue().rstrip()}\n"


def test_the_reference_has_an_example_of_every_construct():
    # A rule that starts with _, or with ? and no label, leaves no node of its own.
    constructs = {
        str(rule.alias or rule.origin.name)
        for rule in grammar().lark.rules
        if rule.alias or not (rule.options.expand1 or rule.origin.name.startswith("_"))
    }
    specs = (Source("example.rules", step.spec) for step in steps_of(page_text("language.md")))
    shown = {node.kind for spec in specs for statement in parse(spec)[0] for node in statement.walk()}
    assert constructs - shown == set()


def test_the_limits_are_the_real_ones():
    section = page_text("data.md").partition("\n## Limits\n")[2]
    assert [int(number.replace(",", "")) for number in re.findall(r"\| ([\d,]+)[ \w]* \|", section)] == [
        limits.MOST_FILE_BYTES / 1e6,
        limits.MOST_UNPACKED_BYTES / 1e6,
        limits.MOST_ROWS,
        limits.MOST_CELLS,
        csv.field_size_limit(),
        limits.MOST_DIGITS_IN_A_CELL,
        limits.DEEPEST_NESTING,
        limits.LARGEST_EXPRESSION,
        limits.LONGEST_RANGE,
        limits.MOST_DIGITS,
        limits.MOST_DIGITS_IN_A_MODEL,
        limits.MOST_PLACEMENTS,
        limits.MOST_PAIRS_TRIED,
        limits.MOST_GROUPS,
    ]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page_text(page)):
        headings = re.findall(r"^#+ (.*)", (DOCS / (file or page)).read_text(encoding="utf-8"), re.MULTILINE)
        anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
        assert not anchor or anchor in anchors


@pytest.mark.parametrize(
    "text",
    [
        '```rules a.rules\ntitle "A"\n```\n',
        '```rules a.rules\ntitle "A"\n```\n```result\n```\n',
        '```rules a.rules\ntitle "A"\ntitle "B"\n```\n```result\nImpossible\n```\n',
        '```\ntitle "A"\n```\n',
        '- In a list:\n  ```rules\n  title "A"\n  ```\n',
    ],
    ids=["no result", "blank result", "lost statement", "no kind", "indented"],
)
def test_an_example_that_would_not_be_run_is_refused(text):
    with pytest.raises(ValueError):
        steps_of(text)


@pytest.mark.parametrize("stated", ["Good choices = 5", "A: 002", "A: 001\nB: 002, 003", "Impossible"])
def test_a_wrong_or_partial_result_fails(small, stated):
    with pytest.raises(AssertionError, match="The manual"):
        hold("policy.rules", stated)
