"""`allot why`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "say why a subject did not get a target"
EXAMPLE = "allot solve policy.rules --out run\nallot why run 020412 P11"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="RUN", type=options.path, help="the run folder")
    add("subject", metavar="SUBJECT", help="its key, such as a student's number")
    add("target", metavar="TARGET", help="its key, such as a project's name")
    add("--time-limit", metavar="SECONDS", type=options.number, default=60, help="for the answer (default: 60)")


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.cli.ticker import Ticker

    with Ticker(terminal) as ticker:
        result = allotment.why(
            arguments.folder,
            arguments.subject,
            arguments.target,
            time_limit=arguments.time_limit,
            progress=ticker.note if terminal.is_watched else None,
        )
    record = result.record()
    terminal.result(record, lambda: record["sentences"])
    return exits.NO_ANSWER if result.verdict == "unknown" else exits.KEPT
