"""Runs one command, and turns whatever happens into plain words and an exit code."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from allotment.api.memory import collector_resting, leave_to_the_system
from allotment.basics.messages import Fault, Message, Mistakes
from allotment.cli import exits
from allotment.cli.terminal import Terminal

TRACEBACK = "ALLOT_TRACEBACK"


def run() -> NoReturn:
    """The entry point of `allot`. It skips Python's tidying up: files are closed and output is flushed by then."""
    leave_to_the_system()
    with collector_resting():
        os._exit(main(sys.argv[1:]))


def main(words: Sequence[str]) -> int:
    # Read before parsing, so that a mistake in the command itself comes as JSON too.
    terminal = Terminal(as_json="--json" in words)
    try:
        return _command(words, terminal)
    except Mistakes as mistakes:
        terminal.mistakes(mistakes.messages)
        return exits.MISTAKE
    except KeyboardInterrupt:
        terminal.failure("stopped", Message("Stopped before the end."))
        return exits.STOPPED
    except Exception as error:
        if os.environ.get(TRACEBACK):
            import traceback

            traceback.print_exc()
        terminal.failure("fault", Message(_fault(error)))
        return exits.FAULT


def _command(words: Sequence[str], terminal: Terminal) -> int:
    # Most of the start-up is this import, and here a Ctrl-C during it is caught.
    from allotment.cli.parser import build_parser

    parser = build_parser(terminal)
    try:
        arguments = parser.parse_args(words or ["--help"])
    except SystemExit:  # how argparse ends --help and --version
        return exits.KEPT
    code: int = arguments.run(arguments, terminal)
    return code


def _fault(error: Exception) -> str:
    what = str(error) if isinstance(error, Fault) else f"{type(error).__name__}: {error}"
    return (
        f"This is a fault in Allotment, not in your files: {' '.join(what.split())[:400].rstrip('.: ')}. "
        f"Please report it to Allotment's maintainers, with what the same command prints when {TRACEBACK}=1 is set."
    )
