"""`allot init`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "copy an example with its data, or list the examples"
EXAMPLE = "allot init project-groups my-policy"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("example", metavar="EXAMPLE", nargs="?", help="leave it out to list the examples")
    about = "where to copy it (default: a folder named after it); nothing is overwritten"
    parser.add_argument("folder", metavar="DIR", nargs="?", type=options.path, help=about)


def run(arguments: Namespace, terminal: Terminal) -> int:
    if arguments.example is None:
        titles = allotment.examples()
        width = max(map(len, titles))
        lines = [f"  {name:<{width}}  {title}" for name, title in titles.items()]
        record = {"status": "ok", "examples": [{"name": name, "title": title} for name, title in titles.items()]}
        terminal.result(record, lambda: ["The examples:", *lines, "", f"Copy one with:  {EXAMPLE}"])
        return exits.KEPT
    spec = allotment.init(arguments.example, arguments.folder)
    terminal.result(
        {"status": "ok", "example": arguments.example, "folder": str(spec.parent), "spec": str(spec)},
        lambda: [
            f'Copied {arguments.example} into "{spec.parent}". Its rules are in {spec.name}.',
            f"Solve it with:  allot solve {_typed(spec)} --out {_typed(spec.parent / 'run')}",
        ],
    )
    return exits.KEPT


def _typed(path: object) -> str:
    text = str(path)
    return text if all(letter.isalnum() or letter in "-_./\\:" for letter in text) else f'"{text}"'
