"""The arguments that the functions share, and their plain forms."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Mapping
from numbers import Rational
from typing import TypeAlias

from allotment.basics.messages import Message, mistake
from allotment.basics.values import exact_number
from allotment.report.provenance import Changes

PathLike: TypeAlias = "str | os.PathLike[str]"
Settings: TypeAlias = "Mapping[str, object] | None"
DataFiles: TypeAlias = "Mapping[str, PathLike] | None"
Warn: TypeAlias = "Callable[[Message], None] | None"


def changes_of(settings: Settings, data: DataFiles, without: Iterable[str]) -> Changes:
    return Changes(
        {name: _setting_text(name, value) for name, value in (settings or {}).items()},
        {name: os.fspath(path) for name, path in (data or {}).items()},
        (without,) if isinstance(without, str) else tuple(dict.fromkeys(without)),
    )


def _setting_text(name: str, value: object) -> str:
    """As it would be typed after --set, which is how a run records it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple | set | frozenset):
        members = [_setting_text(name, member) for member in value]
        if any("," in member or ";" in member for member in members):
            mend = "Write this list in the spec instead."
            raise mistake(f'A member of the list given for "{name}" holds a comma or a semicolon.', None, mend)
        return "; ".join(members if isinstance(value, list | tuple) else sorted(members))
    if value is None:
        raise mistake(f'The setting "{name}" was given no value.', None, "Leave it out to keep the value in the spec.")
    if isinstance(value, float) and value == math.inf:
        return "unlimited"
    if isinstance(value, Rational) and value.denominator != 1:
        decimal = repr(float(value))
        if exact_number(decimal) != value:
            raise mistake(f'The setting "{name}" was given {value}, which no short decimal equals.', None, "Round it.")
        return decimal
    return str(value)
