"""The names that a spec declares, and the record of what is wrong with it so far."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from allotment.basics.messages import Message
from allotment.basics.source import Span
from allotment.basics.values import Number
from allotment.policy.expressions import Constant
from allotment.policy.schema import Schema, TableDeclaration
from allotment.syntax.tree import Node

T = TypeVar("T")


class Reported(Exception):
    """This part cannot be checked, and a message already says why. So one mistake causes no others."""


@dataclass
class Names:
    """`given` is from --set. `spoiled` holds the names, and `table.column` pairs, whose declaration is at fault."""

    given: Mapping[str, str]
    messages: list[Message] = field(default_factory=list)
    statements: dict[str, Node] = field(default_factory=dict)
    spoiled: set[str] = field(default_factory=set)
    used: set[str] = field(default_factory=set)
    schema: Schema = field(default_factory=lambda: Schema({}, {}))
    settings: dict[str, Constant] = field(default_factory=dict)
    curves: dict[str, tuple[tuple[Number, Number], ...]] = field(default_factory=dict)
    roles: dict[int, TableDeclaration] = field(default_factory=dict)
    has_ranks: bool = False
    has_times: bool = False

    def note(self, message: Message) -> None:
        if message not in self.messages:
            self.messages.append(message)

    def refuse(self, span: Span, text: str, mend: str | None = None) -> NoReturn:
        self.note(Message(text, span.place, mend))
        raise Reported

    @contextmanager
    def spoiling(self, *names: str) -> Iterator[None]:
        """Goes on after a mistake in the block, with those names marked as at fault."""
        try:
            yield
        except Reported:
            self.spoiled.update(names)

    def declared(self, *kinds: str) -> list[str]:
        return [name for name, statement in self.statements.items() if statement.kind in kinds]


def each(*checks: Callable[[], T]) -> list[T]:
    """Runs every check, so that all their mistakes are found, and gives the results if there were none."""
    results = []
    for check in checks:
        try:
            results.append(check())
        except Reported:
            continue
    if len(results) < len(checks):
        raise Reported
    return results
