"""The page on comparing runs shows what its commands print."""

import re
import shlex

import allotment
from docs.pages import blocks_of, page_text


def test_the_cost_of_the_reservations_is_as_shown(allot, tmp_path, monkeypatch):
    monkeypatch.chdir(allotment.init("course-rooms", tmp_path).parent)
    (block,) = blocks_of(page_text("what-if/compare.md"))
    steps = [step.split("\n", 1) for step in block.text.split("$ allot ")[1:]]
    assert [command.split()[0] for command, _ in steps] == ["solve", "solve", "compare"]
    for command, shown in steps:
        done = allot(*shlex.split(command))
        assert done.code == 0, done.err
        assert re.fullmatch(".*".join(map(re.escape, shown.split("…"))), done.out.replace("\\", "/"), re.DOTALL)
