"""`allot audit`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.cli import options
from allotment.cli.terminal import Terminal

SUMMARY = "hold any assignment, one made by hand too, against the rules"
EXAMPLE = "allot audit policy.rules manual.csv --out audit"


def add_arguments(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    about = "the assignment: a CSV file or workbook with a placement in each row"
    parser.add_argument("file", metavar="FILE", type=options.path, help=about)
    options.add_out(parser)


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.cli.summary import show

    changes = options.changes(arguments)
    result = allotment.audit(arguments.spec, arguments.file, arguments.out, **changes, warn=terminal.message)
    return show(result, terminal)
