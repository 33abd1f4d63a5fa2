"""`allot notices`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.basics.phrases import counted
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "write a page for each subject, with its result and the reasons, naming nobody else"
EXAMPLE = "allot notices run --out notices"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="RUN", type=options.path, help="the folder of a run")
    about = "the folder for the pages; earlier notices there are replaced"
    parser.add_argument("--out", metavar="DIR", type=options.path, required=True, help=about)


def run(arguments: Namespace, terminal: Terminal) -> int:
    done = allotment.notices(arguments.folder, arguments.out)
    terminal.result(
        done.record(),
        lambda: [
            f"Wrote {counted(len(done.pages), 'notice')} to {done.pages_folder}. Send each one only its own page.",
            f"Whose page is which (not for handing out): {done.admin_list}",
        ],
    )
    return exits.KEPT
