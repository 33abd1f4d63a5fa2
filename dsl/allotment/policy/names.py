"""The names that a spec declares, and the record of what is wrong with it so far."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from allotment.basics.messages import Message
from allotment.basics.phrases import nearest
from allotment.basics.source import Span
from allotment.basics.values import Number
from allotment.policy.expressions import Constant
from allotment.policy.schema import Schema, TableDeclaration
from allotment.syntax.tree import Node

T = TypeVar("T")
ANY_NAME = "*"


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
    # Tables with a line whose name could not be read, and ANY_NAME when that is so of a statement.
    nameless: set[str] = field(default_factory=set)
    unknown: dict[str, dict[int, Message]] = field(default_factory=dict)
    _noted: set[Message] = field(default_factory=set)

    def note(self, message: Message) -> None:
        if message not in self._noted:
            self._noted.add(message)
            self.messages.append(message)

    def refuse_unknown(self, name: str, span: Span, text: str, mend: str | None, known: Iterable[str]) -> NoReturn:
        """For a name or a `table.column` that is not declared. All its uses become one message.

        Where a declaration could not be read, this may be its name, unless it is nearly one that is `known`.
        """
        owner, _, word = name.rpartition(".")
        if (owner or ANY_NAME) in self.nameless and not nearest(word, set(known) - self.spoiled, cutoff=0.85):
            raise Reported
        self.unknown.setdefault(name, {})[span.start] = message = Message(text, span.place, mend)
        self.note(message)
        raise Reported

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

    def written_out(self, node: Node) -> Iterator[Node]:
        """Every part of an expression, and of the lets and settings that it leads to, once."""
        waiting = [node]
        seen = set()
        for expression in waiting:
            for part in expression.walk():
                yield part
                statement = self.statements.get(part.text) if part.kind == "name" else None
                if statement and statement.kind in ("let", "setting") and statement not in seen:
                    seen.add(statement)
                    waiting.append(statement[1])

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
