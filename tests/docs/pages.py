"""Reads the examples out of the manual. The words after a block's opening fence say what it is:

    csv NAME [SHEET]   a data file for the examples below it; with a sheet, it is saved as a workbook
    rules NAME         statements that are kept in that spec, which becomes the page's current one
    rules              statements that are tried once, on top of the current spec
    result             what solving the rules just above gives
    console            commands after `$ `, each followed by all that it prints
    written PATH       all of a file that a command wrote; a bare name is from a run of the spec just above

A statement replaces an earlier one that declares the same thing. Each rules block is followed by a result or a console
block. Any other block is refused, so nothing can stand in the manual without being run.
"""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

import xlsxwriter

DOCS = Path(__file__).parents[2] / "docs"
PAGES = ("tutorial.md", "language.md", "recipes.md")

_FENCED = re.compile(r"^```(.*)\n((?s:.*?))^```\n", re.MULTILINE)
_DECLARED = re.compile(r'assign|rank|unite|title|\w+ ("[^"]*"|\w+)')


@dataclass(frozen=True)
class Block:
    line: int
    kind: str
    names: list
    text: str


@dataclass(frozen=True)
class Step:
    """A block that states an outcome, with the data and the spec as they are at that point of the page."""

    block: Block
    data: tuple
    spec_name: str
    spec: str

    def save(self, folder):
        for block in self.data:
            _save_table(folder, block)
        (folder / self.spec_name).write_text(self.spec, encoding="utf-8")
        return folder / self.spec_name


def page_text(page):
    return (DOCS / page).read_text(encoding="utf-8")


def blocks_of(text):
    if re.search("```|~~~", _FENCED.sub("", text)):
        raise ValueError("a block is indented, unclosed or fenced in another way")
    for found in _FENCED.finditer(text):
        kind, *names = found[1].split() or [""]
        yield Block(text.count("\n", 0, found.start()) + 1, kind, names, found[2])


def steps_of(text):
    blocks = list(blocks_of(text))
    steps, data, kept, name, spec = [], [], {}, None, None
    for block, following in zip(blocks, [*(block.kind for block in blocks[1:]), None], strict=True):
        if block.kind == "csv":
            data.append(block)
        elif block.kind == "rules":
            if following not in ("result", "console"):
                raise ValueError(f"line {block.line}: no test runs these rules")
            name = block.names[0] if block.names else name
            statements = kept.get(name, {}) | _statements(block.text)
            if block.names:
                kept[name] = statements
            spec = "".join(statements.values())
        elif block.kind in ("result", "console", "written") and block.text.strip():
            steps.append(Step(block, tuple(data), name, spec))
        else:
            raise ValueError(f"line {block.line}: this block is empty, or of no kind that is tested")
    return steps


def _statements(text):
    parts = re.split(r"^(?=\w)", text, flags=re.MULTILINE)[1:]
    statements = {_DECLARED.match(part)[0]: part for part in parts}
    if "".join(statements.values()) != text:
        raise ValueError(f"a line would be lost from:\n{text}")
    return statements


def _save_table(folder, block):
    name, *sheet = block.names
    if not sheet:
        (folder / name).write_text(block.text, encoding="utf-8")
        return
    with xlsxwriter.Workbook(folder / name) as book:
        page = book.add_worksheet(*sheet)
        for number, row in enumerate(csv.reader(io.StringIO(block.text))):
            page.write_row(number, 0, row)
