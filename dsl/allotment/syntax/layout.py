"""Settles which lines make one statement, also where one is indented that should not be, or the other way round."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from allotment.basics.messages import Message
from allotment.basics.source import Source
from allotment.syntax.grammar import END, grammar
from allotment.syntax.hints import SENTENCES
from allotment.syntax.words import Reading, Word, read, statements

_BULLETS = ("•", "·", "‣", "⁃")
_OPEN_A_BODY = (*SENTENCES, "because", "maximize", "minimize")


def laid_out(source: Source, messages: list[Message]) -> Iterator[list[Word]]:
    for words in _rejoined(_without_bullets(statements(source), messages), messages):
        while words:
            split = _indented_statement(words) or len(words)
            if words[0].span.place.column != 1 and _opens_statement(words):
                mend = "Remove the spaces before it."
                messages.append(Message("A statement starts in the first column.", words[0].span.place, mend))
            yield words[:split]
            words = words[split:]


def _without_bullets(found: list[list[Word]], messages: list[Message]) -> list[list[Word]]:
    """A word processor's bullet stands for an indent."""
    kept: list[list[Word]] = []
    bullets: list[Word] = []
    for words in found:
        bullets += [word for word in words if word.starts_line and word.text in _BULLETS]
        rest = [
            replace(word, starts_line=True) if before in _BULLETS else word
            for before, word in zip(("", *(word.text for word in words)), words, strict=False)
            if not (word.starts_line and word.text in _BULLETS)
        ]
        if kept and words[0].text in _BULLETS and rest and not _opens_statement(rest):
            kept[-1] += rest
        elif rest:
            kept.append(rest)
    if bullets:
        text = "A line cannot start with a bullet." + (f" {len(bullets):,} lines do." if len(bullets) > 1 else "")
        messages.append(Message(text, bullets[0].span.place, "Indent with spaces instead.", count=len(bullets)))
    return kept


def _opens_statement(words: list[Word]) -> bool:
    keyword = grammar().keywords.get(words[0].text)
    opens = keyword is not None and grammar().after(grammar().start, keyword) is not None
    return opens and len(words) > 1 and words[1].terminal in ("NAME", "TEXT")


def _indented_statement(words: list[Word]) -> int | None:
    """Where the next statement starts, if it was indented by mistake."""
    reading = read(words)
    for index in (reading.stuck_at, reading.stuck_at - 1) if reading.stuck_at else ():
        if 0 < index < len(words) and words[index].starts_line and _opens_statement(words[index : index + 2]):
            return index if read(words[:index], reading, index).stuck_at is None else None
    return None


def _rejoined(found: list[list[Word]], messages: list[Message]) -> list[list[Word]]:
    """Gives a line that was not indented back to its statement."""
    joined: list[list[Word]] = []
    reading: Reading | None = None
    for words in found:
        if joined and not _opens_statement(words):
            before, told = joined[-1], reading is not None
            reading = read(before + words, reading, len(before))
            if _carries_on(reading, len(before), words):
                if not told:
                    text = "This line belongs to the statement above, so it must be indented."
                    mend = "Start it, and those like it, with two spaces."
                    messages.append(Message(text, words[0].span.place, mend))
                before += words
                continue
        joined.append(words)
        reading = None
    return joined


def _carries_on(reading: Reading, start: int, words: list[Word]) -> bool:
    if reading.stuck_at is None or reading.stuck_at > start + 1:
        return True
    # After a first line that is whole but for its colon.
    return reading.stuck_at == start and not reading.takes_at(start, END) and words[0].text in _OPEN_A_BODY
