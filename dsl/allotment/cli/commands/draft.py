"""`allot draft`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.basics.phrases import counted
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "write a first rule file from the headers and values of your own spreadsheets"
EXAMPLE = "allot draft students.csv projects.csv --out draft.rules"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", type=options.path, help="a CSV file or a workbook")
    about = "the rule file to write; nothing is overwritten"
    parser.add_argument("--out", metavar="SPEC", required=True, type=options.path, help=about)


def run(arguments: Namespace, terminal: Terminal) -> int:
    result = allotment.draft(arguments.files, arguments.out)
    for message in result.messages:
        terminal.message(message)
    terminal.result(
        result.record(),
        lambda: [
            f'Wrote a draft to "{result.spec}".',
            "  " + ", ".join(f"{name}: {counted(rows, 'row')}" for name, rows in result.tables.items()),
            *(f"  {line}" for line in result.text.splitlines() if line.startswith(("assign ", "rank "))),
            "These are guesses, and there are no rules yet. Read the file: its comments show what to add.",
        ],
    )
    return exits.KEPT
