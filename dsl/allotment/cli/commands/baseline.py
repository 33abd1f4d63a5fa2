"""`allot baseline`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import partial
from unicodedata import normalize

import allotment
from allotment.cli import options
from allotment.cli.terminal import Terminal

SUMMARY = "the manual method: each subject in turn takes its best target that is still open"
EXAMPLE = 'allot baseline policy.rules --by "higher student.grade" --out manual'


def add_arguments(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    about = 'who goes first: "higher" or "lower" and a value of the subject; separate several with commas'
    parser.add_argument(
        "--by", metavar="ORDER", type=partial(normalize, "NFC"), action="append", required=True, help=about
    )
    options.add_out(parser)
    about = "decides between ties in the order, and between equal targets (default: 0)"
    parser.add_argument("--seed", metavar="N", type=options.whole_number, default=0, help=about)


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.cli.summary import show

    by, changes = ", ".join(arguments.by), options.changes(arguments)
    result = allotment.baseline(
        arguments.spec, by, arguments.out, **changes, seed=arguments.seed, warn=terminal.message
    )
    return show(result, terminal)
