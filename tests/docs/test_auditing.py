"""The auditor's page shows what its commands print."""

import re

import allotment
from docs.pages import DOCS, blocks_of, page_text


def test_the_commands_print_what_is_shown(allot, tmp_path, monkeypatch):
    allotment.init("project-groups", tmp_path / "example")
    monkeypatch.chdir(tmp_path / "example")
    transcript = "".join(block.text for block in blocks_of(page_text("auditing.md")))
    steps = re.findall(r"^\$ allot (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.MULTILINE)
    assert {command.split()[0] for command, _ in steps} == {"solve", "why", "verify", "notices"}
    for command, shown in steps:
        done = allot(*command.split())
        assert done.code == shown.startswith("Impossible"), done.err
        assert re.fullmatch(".*".join(map(re.escape, shown.split("…"))), done.out, re.DOTALL), done.out


def test_the_readme_links_every_file_of_the_manual():
    readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    files = {path.relative_to(DOCS).as_posix() for path in DOCS.rglob("*") if path.is_file()}
    assert set(re.findall(r"\(docs/([^)#]+)", readme)) == files
