"""The command line, with argparse's complaints put as our own mistakes."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterable
from functools import partial
from textwrap import indent
from typing import Any, NoReturn

from allotment.basics.messages import mistake
from allotment.basics.phrases import did_you_mean, listed
from allotment.basics.version import VERSION
from allotment.cli.commands import (
    audit,
    baseline,
    check,
    compare,
    compile,
    draft,
    edit,
    init,
    notices,
    solve,
    sweep,
    verify,
    why,
)
from allotment.cli.refusal import unless_altered
from allotment.cli.terminal import Terminal

# Each module has SUMMARY, EXAMPLE, add_arguments and run. It imports its stages only when it runs.
COMMANDS = {
    "init": init,
    "draft": draft,
    "edit": edit,
    "check": check,
    "solve": solve,
    "sweep": sweep,
    "baseline": baseline,
    "audit": audit,
    "compare": compare,
    "why": why,
    "verify": verify,
    "notices": notices,
    "compile": compile,
}

_ABOUT = "Allotment turns a policy in plain words into a proven and explained assignment."
_EPILOG = """\
example:
  allot init project-groups
  allot solve project-groups/policy.rules --out run

Each command has a --help of its own.

exit codes:
  0   the rules are kept
  1   they cannot be kept, the audited assignment breaks them, or a run was altered
  2   a mistake in the spec, the data or the command
  3   time ran out with no answer
  70  a fault in Allotment"""


def build_parser(terminal: Terminal) -> ArgumentParser:
    parser = _Parser(terminal, prog="allot", description=_ABOUT, epilog=_EPILOG)
    parser.add_argument("--version", action="version", version=f"allot {VERSION}")
    parser.add_argument("--json", action="store_true", help="give the result as JSON")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        example = "example:\n" + indent(module.EXAMPLE, "  ")
        command = commands.add_parser(
            name, terminal=terminal, help=module.SUMMARY, description=f"{name}: {module.SUMMARY}", epilog=example
        )
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="give the result as JSON")
        command.set_defaults(run=partial(unless_altered, module.run))
    return parser


class _Parser(ArgumentParser):
    def __init__(self, terminal: Terminal, **options: Any) -> None:
        # An abbreviated option in a script would break as soon as a later release added a similar one.
        super().__init__(formatter_class=RawDescriptionHelpFormatter, allow_abbrev=False, **options)
        self._terminal = terminal
        self._words: list[str] = []

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> tuple[Any, list[str]]:
        """Each command refuses its own strays, since only it knows what they may have meant."""
        self._words = list(args or ())
        parsed: Namespace
        parsed, strays = super().parse_known_args(self._words, namespace)
        if strays:
            self._refuse_unknown_option(strays)
            text = f'"{strays[0]}" is more than "{self.prog}" takes.'
            raise mistake(text, None, "If a name has spaces in it, put it in double quotes.")
        return parsed, strays

    def error(self, message: str) -> NoReturn:
        mend = f'"{self.prog} --help" shows an example.'
        if found := re.match(r"argument COMMAND: invalid choice: '(.*?)'", message):
            mend = did_you_mean(found[1], COMMANDS) or f"The commands are {listed(COMMANDS, most=20)}."
            raise mistake(f'There is no command "{found[1]}".', None, mend)
        if found := re.match(r"the following arguments are required: (.*)", message):
            self._refuse_unknown_option(self._words)
            message = f'"{self.prog}" needs {listed(found[1].split(", "))}.'
        elif found := re.match(r"argument (\S+): expected one argument", message):
            message = f"{found[1]} needs a value after it."
        elif found := re.match(r"argument (\S+): ignored explicit argument", message):
            message = f"{found[1]} takes no value."
        elif found := re.match(r"argument (\S+): (.*)", message, re.DOTALL):
            message = f"{found[1]} {found[2]}"
        raise mistake(message, None, mend)

    def _refuse_unknown_option(self, words: list[str]) -> None:
        known = self._option_string_actions
        for option in (word.partition("=")[0] for word in words if re.match(r"--?[^\W\d]", word)):
            if option not in known:
                mend = did_you_mean(option, known, f'"{self.prog} --help" lists the options.')
                raise mistake(f'"{self.prog}" has no option {option}.', None, mend)

    def _print_message(self, message: str, file: object = None) -> None:
        self._terminal.say(*message.splitlines())
