"""`allot compile`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from allotment.basics.messages import Message
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "write the model for any solver, with a legend of its names"
EXAMPLE = "allot compile policy.rules --to model.lp"


def add_arguments(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    parser.add_argument("--to", metavar="FILE", type=options.path, required=True, help="a name ending in .lp or .mps")


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.api.compiling import compiled

    warnings = []

    def warn(message: Message) -> None:
        warnings.append(message.record())
        terminal.message(message)

    done = compiled(arguments.spec, arguments.to, **options.changes(arguments), warn=warn)
    variables, constraints = done.model.nvariables(), done.model.nconstraints()
    files = {"model": arguments.to, "legend": str(done.legend)}
    terminal.result(
        {"status": "ok", **files, "variables": variables, "constraints": constraints, "messages": warnings},
        lambda: [
            f"Model:  {arguments.to} (variables: {variables:,}, constraints: {constraints:,})",
            f"Legend: {done.legend}",
        ],
    )
    return exits.KEPT
