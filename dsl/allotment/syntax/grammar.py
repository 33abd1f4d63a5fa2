"""The Lark parser, and what its table says may come next."""

from __future__ import annotations

import marshal
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Tree
from lark import __version__ as LARK_VERSION
from lark.grammar import Rule
from lark.lexer import Lexer, TerminalDef
from lark.parsers.lalr_analysis import Shift

from allotment.basics.cache import recall, remember

END = "$END"
NEWLINE = "_NEWLINE"
_OPTIONS: dict[str, Any] = {"parser": "lalr", "propagate_positions": True, "maybe_placeholders": False}

States = tuple[int, ...]


def grammar_text() -> str:
    return files("allotment.grammar").joinpath("allotment.lark").read_text(encoding="utf-8")


class _ReadyTokens(Lexer):
    """Hands Lark the tokens as they are: which words are keywords has been settled by then."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: list[Token]) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


class Grammar:
    def __init__(self, lark: Lark) -> None:
        self.lark = lark
        table = lark.parse_interactive([]).parser_state.parse_conf
        self._actions: dict[int, dict[str, tuple[object, Any]]] = table.states
        self._accepting: int = table.end_state
        self.start: States = (table.start_state,)
        self.terminals = {t.pattern.value: str(t.name) for t in lark.terminals if t.pattern.type == "str"}
        self.spellings = {name: spelling for spelling, name in self.terminals.items()}
        self.keywords = {spelling: name for spelling, name in self.terminals.items() if spelling.isalpha()}
        self.patterns = {str(t.name): t.pattern.value for t in lark.terminals if t.pattern.type == "re"}

    def after(self, states: States, terminal: str) -> States | None:
        """The parser's states once it has taken the terminal, or None when that cannot stand here."""
        while step := self._actions[states[-1]].get(terminal):
            action, argument = step
            if action is Shift:
                return (*states, argument)
            states = states[: len(states) - len(argument.expansion)]
            states = (*states, self._actions[states[-1]][argument.origin.name][1])
            if terminal == END and states[-1] == self._accepting:
                return states
        return None

    def expected(self, states: States) -> list[str]:
        """In the order of the grammar."""
        names = [*self.spellings, *self.patterns, NEWLINE, END]
        return [name for name in names if self.after(states, name)]

    def parse(self, tokens: list[Token]) -> Tree[Token]:
        return self.lark.parse(tokens)


@cache
def grammar() -> Grammar:
    """Building the tables takes longer than all the rest of a small check, so they are kept between runs."""
    text = grammar_text()
    made_from = f"{LARK_VERSION} {_OPTIONS} {text}"
    if kept := recall("grammar", made_from):
        # How tables are saved is Lark's own affair. Should a release change it, they are built each time.
        with suppress(Exception):
            return Grammar(_restored(kept))
    lark = Lark(text, lexer=_ReadyTokens, **_OPTIONS)
    with suppress(Exception):
        saved = _saved(lark)
        lark = _restored(saved)  # so that the first run parses with the very tables that later ones do
        remember("grammar", made_from, saved)
    return Grammar(lark)


def _saved(lark: Lark) -> bytes:
    """What `Lark.save` would pickle, as plain data."""
    data, memo = lark.memo_serialize([TerminalDef, Rule])
    data["options"]["lexer"] = data["parser"]["lexer_conf"]["lexer_type"] = None
    return marshal.dumps(_plain({"data": data, "memo": memo}))


def _restored(saved: bytes) -> Lark:
    tables = marshal.loads(saved)
    data = tables["data"]
    data["options"]["lexer"] = data["parser"]["lexer_conf"]["lexer_type"] = _ReadyTokens
    return Lark.load(tables)


def _plain(value: Any) -> Any:
    """Some names are tokens of the grammar's own text, which marshal refuses."""
    if isinstance(value, dict):
        return {_plain(key): _plain(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    return str(value) if isinstance(value, str) else value
