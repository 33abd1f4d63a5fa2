"""The runs that a sweep asks for. Slips in the command and the spec are found here, before any solving."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import TypeAlias

from allotment.api.arguments import PathLike, changes_of
from allotment.api.loading import Loaded, load, read_spec
from allotment.basics.messages import Message, Mistakes, mistake
from allotment.report.provenance import Changes

Vary: TypeAlias = "Mapping[str, Iterable[object]]"

_MOST_RUNS = 1000


def combinations(vary: Vary, changes: Changes) -> list[dict[str, str]]:
    """The varied settings of each run, as they would be typed. The last one changes fastest."""
    if not vary:
        raise mistake("A sweep needs a setting to vary.", None, "Name one, as in  --vary NAME=0,1,5")
    values = {name: _values(name, given) for name, given in vary.items()}
    for name in values:
        if name in changes.settings:
            raise mistake(f'Both --set and --vary give "{name}".', None, "Keep one.")
    if (count := math.prod(map(len, values.values()))) > _MOST_RUNS:
        raise mistake(f"These values make {count:,} runs, and the limit is {_MOST_RUNS:,}.", None, "Try fewer values.")
    return [dict(zip(values, texts, strict=True)) for texts in product(*values.values())]


def _values(name: str, given: object) -> list[str]:
    if isinstance(given, str):
        given = given.split(",")
    values = given if isinstance(given, Iterable) else [given]
    texts = [changes_of({name: value}, None, ()).settings[name].strip() for value in values]
    if not (texts and all(texts)):
        raise mistake(f'--vary lacks a value for "{name}".', None, f"Write it as  --vary {name}=0,1,5")
    if len(set(texts)) < len(texts):
        raise mistake(f'--vary gives "{name}" the value "{max(texts, key=texts.count)}" twice.', None, "Keep one.")
    return texts


def with_settings(changes: Changes, settings: Mapping[str, str]) -> Changes:
    return replace(changes, settings={**changes.settings, **settings})


def first_sound(spec: PathLike, changes: Changes, runs: list[dict[str, str]]) -> Loaded:
    """The first run that has no mistake. If every one has, the fault is not in a value, and Mistakes is raised."""
    _check_values(spec, changes, runs)
    try:
        return load(spec, with_settings(changes, runs[0]))
    except Mistakes:
        for settings in runs[1:]:
            with suppress(Mistakes):
                return load(spec, with_settings(changes, settings))
        raise


def _check_values(spec: PathLike, changes: Changes, runs: list[dict[str, str]]) -> None:
    """A mistake with no place in a file is one in the command, such as an unknown name or a word for a number."""
    slips: dict[Message, None] = {}
    for name, value in dict.fromkeys(pair for settings in runs for pair in settings.items()):
        try:
            messages = read_spec(spec, with_settings(changes, {name: value})).messages
        except Mistakes as mistakes:
            messages = mistakes.messages
        for message in messages:
            if message.place is None and message.severity == "mistake":
                slips[_about_vary(message) if f'"{name}"' in message.text else message] = None
    if slips:
        raise Mistakes(*slips)


def _about_vary(message: Message) -> Message:
    mend = message.mend and message.mend.replace("--set", "--vary")
    return replace(message, text=message.text.replace("--set", "--vary"), mend=mend)
