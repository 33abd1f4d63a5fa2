"""`allot edit`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

from allotment.basics.messages import mistake
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "edit, check and solve a policy in the browser"
EXAMPLE = "allot edit policy.rules"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC", type=options.path, help="the rule file")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: Namespace, terminal: Terminal) -> int:
    if find_spec("nicegui") is None:
        mend = 'In Allotment\'s folder, install it with  pip install ".[edit]"'
        raise mistake("The workbench needs the extra allotment[edit], which is not installed.", None, mend)
    import webbrowser
    from threading import Thread

    from allotment.workbench.server import serve

    def announce(address: str) -> None:
        terminal.result({"address": address}, lambda: [f"The workbench is at {address}", "Ctrl-C closes it."])
        if not arguments.no_browser:
            # Some browsers do not return until they are closed.
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(Path(arguments.spec), announce)
    return exits.KEPT
