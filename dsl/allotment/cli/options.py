"""The arguments that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any
from unicodedata import normalize

from allotment.basics.messages import mistake


def add_spec(parser: ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC", type=path, help="the rule file")
    group = parser.add_argument_group("trying things without editing the rule file (each may be repeated)")
    for option, shape, kind, about in (
        ("--set", "NAME=VALUE", _pair, "give a setting another value"),
        ("--data", "TABLE=FILE", _pair, "read a table or grid from another file"),
        ("--without", '"RULE NAME"', _name, "leave out a rule, wish, goal or measure"),
    ):
        group.add_argument(option, metavar=shape, type=kind, action="append", default=[], help=about)


def add_out(parser: ArgumentParser) -> None:
    about = "the folder for the assignment and its report; an earlier run there is replaced"
    parser.add_argument("--out", metavar="RUN", type=path, required=True, help=about)


def changes(arguments: Namespace) -> dict[str, Any]:
    """What `add_spec` read, as keyword arguments of the API."""
    data = _once_each("--data", arguments.data)
    for name, file in data.items():
        if not file:
            raise mistake(f'--data gives no file for "{name}".', None, f"Write it as  --data {name}={name}.csv")
    return {"settings": _once_each("--set", arguments.set), "data": data, "without": arguments.without}


def path(text: str) -> str:
    if not text:
        raise ArgumentTypeError("needs a name, and was given an empty one.")
    return text


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        raise ArgumentTypeError(f'needs a number, and "{text}" is not one.') from None
    return int(value) if value.is_integer() else value


def whole_number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f'needs a whole number, and "{text}" is not one.') from None


def _name(text: str) -> str:
    """With its accents composed, as they are in a spec."""
    return normalize("NFC", text)


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not (sign and name.strip()):
        raise ArgumentTypeError(f'needs a name, "=" and a value, with no spaces between them, but was given "{text}".')
    return _name(name.strip()), value


def _once_each(option: str, pairs: list[tuple[str, str]]) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise mistake(f'{option} gives "{name}" both "{values[name]}" and "{value}".', None, "Keep one.")
    return values
