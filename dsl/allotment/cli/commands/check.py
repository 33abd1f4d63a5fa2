"""`allot check`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.basics.phrases import counted
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "find every mistake in a rule file and its data, without solving"
EXAMPLE = "allot check policy.rules\nallot check policy.rules --data students=spring-students.csv"

_SINGULARS = {"rules": "rule", "wishes": "wish", "goals": "goal", "measures": "measure"}


def add_arguments(parser: ArgumentParser) -> None:
    options.add_spec(parser)


def run(arguments: Namespace, terminal: Terminal) -> int:
    result = allotment.check(arguments.spec, **options.changes(arguments))
    if not result.ok:
        terminal.mistakes(result.messages)
        return exits.MISTAKE
    for message in result.warnings:
        terminal.message(message)
    terminal.result(result.record(), lambda: _lines(arguments.spec, result))
    return exits.KEPT


def _lines(spec: str, result: allotment.CheckResult) -> list[str]:
    warned = f", but {counted(len(result.warnings), 'warning')}" if result.warnings else ""
    clauses = [counted(len(names), _SINGULARS[kind], kind) for kind, names in result.clauses.items() if names]
    return [
        f"No mistakes in {spec} or its data{warned}.",
        "  " + ", ".join(f"{name}: {counted(rows, 'row')}" for name, rows in result.tables.items()),
        "  " + ", ".join([*clauses, counted(result.candidates or 0, "possible placement")]),
    ]
