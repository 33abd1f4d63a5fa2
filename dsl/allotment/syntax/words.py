"""Cuts a spec into statements and words, and settles which words are keywords where they stand."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from allotment.basics.limits import DEEPEST_NESTING
from allotment.basics.source import Source, Span
from allotment.syntax.grammar import END, NEWLINE, States, grammar

STRAY = "stray"
# No level of nesting needs ten, and each word costs time in proportion to them.
_MOST_STATES = 10 * DEEPEST_NESTING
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
    stuck_at: int | None
    # For each word that was reached, and the end: the parser's states before it, and how much was taken by then.
    trail: list[tuple[States, int]]
    too_deep: bool = False

    def states_at(self, index: int) -> States:
        return self.trail[index][0]

    def takes_at(self, index: int, terminal: str) -> bool:
        return index < len(self.trail) and grammar().after(self.states_at(index), terminal) is not None

    def keywords_at(self, index: int) -> list[str]:
        return [keyword for keyword, terminal in grammar().keywords.items() if self.takes_at(index, terminal)]

    def took_as_name(self, index: int) -> bool:
        return self.taken[self.trail[index][1]][0] == "NAME"

    def at_line_start(self, index: int) -> bool:
        """Whether a line of a table, grid or curve had just ended."""
        taken = self.trail[index][1]
        return taken > 0 and self.taken[taken - 1][0] == NEWLINE


def cited(word: Word) -> str:
    text = " ".join(word.text.split())
    return text if word.terminal == "TEXT" else f'"{text}"'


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


def words_of(text: str) -> list[Word]:
    return _words(Span(Source("", text), 0, len(text)))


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


def read(words: list[Word], earlier: Reading | None = None, same: int = 0) -> Reading:
    """Walks the parser's table over the words without building anything, so that repairs can be tried cheaply.

    `earlier` is a reading of words whose first `same` were these, and saves going over them again.
    """
    after, states = grammar().after, grammar().start
    taken: list[tuple[str, Word]] = []
    trail: list[tuple[States, int]] = []
    # How a word is taken depends on the next, so the last two are read again.
    if earlier and (kept := min(same, len(earlier.trail) - 1) - 2) > 0:
        trail, (states, count) = earlier.trail[:kept], earlier.trail[kept]
        taken = earlier.taken[:count]
    for index in range(len(trail), len(words)):
        word = words[index]
        if word.starts_line and not _goes_on(words, index) and (ended := after(states, NEWLINE)):
            states = ended
            taken.append((NEWLINE, word))
        trail.append((states, len(taken)))
        possible = [(terminal, then) for terminal in _terminals(word) if (then := after(states, terminal))]
        if not possible or len(states) > _MOST_STATES:
            return Reading(taken, index, trail, too_deep=bool(possible))
        if len(possible) > 1:
            # A keyword is a name after all when only that lets the next word follow: `open.capacity`.
            following = _terminals(words[index + 1]) if index + 1 < len(words) else [END]
            possible.sort(key=lambda option: not any(after(option[1], terminal) for terminal in following))
        terminal, states = possible[0]
        taken.append((terminal, word))
    return Reading(taken, None if after(states, END) else len(words), [*trail, (states, len(taken))])


def _terminals(word: Word) -> list[str]:
    keyword = grammar().keywords.get(word.text) if word.terminal == "NAME" else None
    return [word.terminal] if keyword is None else [keyword, "NAME"]


def _goes_on(words: list[Word], index: int) -> bool:
    """Whether this line carries on a column of a table, rather than starting the next."""
    named = index + 1 < len(words) and words[index + 1].text == ":"
    return not named and (words[index].text in (",", "from") or words[index - 1].text == ",")
