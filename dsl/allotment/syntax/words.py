"""Cuts a spec into statements and words, and settles which words are keywords where they stand."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from allotment.basics.source import Source, Span
from allotment.syntax.grammar import END, NEWLINE, States, grammar

STRAY = "stray"
_STATEMENT_START = re.compile(r"^[^\s#)\]\u200b\ufeff]", re.MULTILINE)


@dataclass(frozen=True)
class Word:
    """`terminal` is NAME for keywords too. `text` differs from the span's only in a word put in as a repair."""

    terminal: str
    text: str
    span: Span
    starts_line: bool = False


@dataclass(frozen=True)
class Reading:
    """The words that the parser took, as what it took them for. `stuck_at` is len(words) when more were needed."""

    taken: list[tuple[str, Word]]
    states: States
    stuck_at: int | None


@cache
def _pattern() -> re.Pattern[str]:
    patterns = grammar().patterns
    signs = sorted((sign for sign in grammar().terminals if not sign.isalpha()), key=len, reverse=True)
    named = {
        "space": "|".join(pattern for name, pattern in patterns.items() if name.startswith("__IGNORE")),
        **{name: patterns[name] for name in ("TEXT", "_ARROW", "_MINUS", "NUMBER", "NAME")},
        STRAY: r"!=|<>|==|=<|=>|&&|\|\||\*\*|//|['‘’][^'‘’\n]*['‘’]",
        "sign": "|".join(map(re.escape, signs)),
        "other": ".",
    }
    return re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in named.items()))


def statements(source: Source) -> list[list[Word]]:
    starts = [0, *(match.start() for match in _STATEMENT_START.finditer(source.text)), len(source.text)]
    found = (_words(Span(source, start, end)) for start, end in pairwise(starts))
    return [words for words in found if words]


def _words(stretch: Span) -> list[Word]:
    words, starts_line = [], True
    for match in _pattern().finditer(stretch.source.text, stretch.start, stretch.end):
        kind, text = match.lastgroup or STRAY, match.group()
        if kind == "space":
            starts_line = starts_line or "\n" in text
            continue
        terminal = grammar().terminals[text] if kind == "sign" else STRAY if kind == "other" else kind
        words.append(Word(terminal, text, Span(stretch.source, *match.span()), starts_line))
        starts_line = False
    return words


def read(words: list[Word]) -> Reading:
    """Walks the parser's table over the words without building anything, so that repairs can be tried cheaply."""
    after, states = grammar().after, grammar().start
    taken: list[tuple[str, Word]] = []
    for index, word in enumerate(words):
        if word.starts_line and not _goes_on(words, index) and (ended := after(states, NEWLINE)):
            states = ended
            taken.append((NEWLINE, word))
        possible = [(terminal, then) for terminal in _terminals(word) if (then := after(states, terminal))]
        if not possible:
            return Reading(taken, states, index)
        if len(possible) > 1:
            # A keyword is a name after all when only that lets the next word follow: `open.capacity`.
            following = _terminals(words[index + 1]) if index + 1 < len(words) else [END]
            possible.sort(key=lambda option: not any(after(option[1], terminal) for terminal in following))
        terminal, states = possible[0]
        taken.append((terminal, word))
    return Reading(taken, states, None if after(states, END) else len(words))


def _terminals(word: Word) -> list[str]:
    keyword = grammar().keywords.get(word.text) if word.terminal == "NAME" else None
    return [word.terminal] if keyword is None else [keyword, "NAME"]


def _goes_on(words: list[Word], index: int) -> bool:
    """Whether this line carries on a column of a table, rather than starting the next."""
    named = index + 1 < len(words) and words[index + 1].text == ":"
    return not named and (words[index].text in (",", "from") or words[index - 1].text == ",")
