"""Tries small changes to a statement that does not parse, and offers those after which it reads on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from allotment.basics.messages import Message
from allotment.basics.phrases import nearest, quoted
from allotment.basics.source import Span
from allotment.syntax.grammar import grammar
from allotment.syntax.hints import NUMBER_WORDS, OTHER_PHRASES, OTHER_WORDS
from allotment.syntax.words import STRAY, Reading, Word, cited, read, words_of

# Putting one of these in would be making up a part of the calculation, or only repeats another spelling.
_NEVER_PUT_IN = ("yes", "unlimited", "not", "if", "otherwise", "includes", "maximise", "minimise", "gets", "open")
_SIGNS_PUT_IN = {":": "A colon", ",": "A comma", "=": '"="', ".": "A dot"}
_SIGNS_LEFT_OUT = (":", ",", ".", ";", ")", "]", "=")
_FILLERS = ("the", "a", "an", "must", "should")


@dataclass(frozen=True)
class Repair:
    """One that is not `sure` is a guess: it is offered only if the names and types of its line then fit as well.

    `words` is None when only the writer can choose between several.
    """

    message: Message
    words: list[Word] | None
    sure: bool = False


def repairs(words: list[Word], reading: Reading) -> Iterator[Repair]:
    """The likeliest first."""
    return _Repairer(words, reading).all()


class _Repairer:
    def __init__(self, words: list[Word], reading: Reading) -> None:
        assert reading.stuck_at is not None
        self.words, self.reading, self.at = words, reading, reading.stuck_at
        # A misspelt keyword may have passed for a name, so the words just before are suspects too.
        self.suspects = [index for index in range(self.at, self.at - 3, -1) if 0 <= index < len(words)]

    def all(self) -> Iterator[Repair]:
        yield from self._respelt(cutoff=0.8)
        yield from self._reworded()
        yield from self._signs_put_in(":")
        yield from self._swapped()
        put_in = list(self._keyword_put_in())
        yield from (repair for repair in put_in if repair.words)
        yield from self._respelt(cutoff=0.6)
        yield from self._signs_put_in(".", ",", "=")
        yield from self._left_out()
        yield from (repair for repair in put_in if not repair.words)

    def _changed(self, start: int, stop: int, text: str, sure: bool = False) -> list[Word] | None:
        """The words with that stretch replaced, if they then read on to the next line, or if `sure`, any further."""
        words = self.words
        end = words[start - 1].span.end if start else words[0].span.start
        span = words[start].span if stop > start else Span(words[0].span.source, end, end)
        new = [replace(word, span=span, starts_line=False) for word in words_of(text)]
        return self._reading_on(start, stop, new, sure)

    def _reading_on(self, start: int, stop: int, new: list[Word], sure: bool = False) -> list[Word] | None:
        words = self.words
        if new and (stop > start or not start):
            new[0] = replace(new[0], starts_line=words[start].starts_line)
        changed = [*words[:start], *new, *words[stop:]]
        if not start and stop == start:
            changed[len(new)] = replace(words[0], starts_line=False)
        further = read(changed, self.reading, start).stuck_at
        passed = max(self.at + 1, stop) + len(changed) - len(words)
        if further is None or (sure and further >= passed):
            return changed
        return changed if any(word.starts_line for word in changed[passed + 1 : further + 1]) else None

    def _respelt(self, cutoff: float) -> Iterator[Repair]:
        for index in self.suspects:
            word = self.words[index]
            if word.terminal != "NAME" or (index and self.words[index - 1].text == "."):
                continue
            guess = nearest(word.text, self.reading.keywords_at(index), cutoff)
            if guess is None or guess == word.text:
                continue
            capitals = word.text.casefold() == guess
            sure = capitals or (cutoff > 0.7 and index == self.at and word.text not in grammar().keywords)
            if changed := self._changed(index, index + 1, guess, sure):
                text = "Keywords are written in small letters." if capitals else f"{cited(word)} cannot stand here."
                mend = f'Write "{guess}".' if capitals else f'Did you mean "{guess}"?'
                yield Repair(Message(text, word.span.place, mend), changed, sure)

    def _reworded(self) -> Iterator[Repair]:
        numbers = {word: str(number) for number, word in enumerate(NUMBER_WORDS)}
        for theirs, ours in (*OTHER_PHRASES.items(), *OTHER_WORDS.items(), *numbers.items()):
            for start in self.suspects:
                stop = start + len(theirs.split())
                if [word.text for word in self.words[start:stop]] != theirs.split():
                    continue
                if changed := self._changed(start, stop, ours):
                    span = self._span(start, stop)
                    message = Message(f'"{span.words}" cannot stand here.', span.place, f'Did you mean "{ours}"?')
                    yield Repair(message, changed, self.words[start].terminal == STRAY and stop == start + 1)

    def _swapped(self) -> Iterator[Repair]:
        for index in self.suspects[:2]:
            pair = self.words[index : index + 2]
            if (
                len(pair) < 2
                or pair[1].starts_line
                or any(word.terminal not in ("NAME", "TEXT", "NUMBER", "COLON") for word in pair)
            ):
                continue
            if pair[0].starts_line and pair[0].text == ":":
                continue
            if changed := self._reading_on(index, index + 2, [pair[1], replace(pair[0], starts_line=False)]):
                mend = f"Write  {pair[1].text} {pair[0].text}".replace(" :", ":")
                yield Repair(
                    Message("These two are the wrong way round.", self._span(index, index + 2).place, mend), changed
                )

    def _keyword_put_in(self) -> Iterator[Repair]:
        for index in (self.at, self.at - 1) if self.at else (0,):
            if index < self.at and not self.reading.took_as_name(index):
                continue
            beside = [word.text for word in self.words[max(index - 1, 0) : index + 1]]
            unfit = (*_NEVER_PUT_IN, *beside, "no" if self.reading.takes_at(index, "NUMBER") else "")
            unfit += () if self.at else ("list",)
            keywords = [keyword for keyword in self.reading.keywords_at(index) if keyword not in unfit]
            found = {keyword: changed for keyword in keywords if (changed := self._changed(index, index, keyword))}
            found = {k: changed for k, changed in found.items() if read(changed).stuck_at is None} or found
            if "column" in found:
                found.pop("columns", None)
            if len(found) == 1:
                yield Repair(self._missing(index, quoted(found), quoted(found)), found.popitem()[1])
            elif (len(found) == 2 and "or" not in found) or (found and not self.at):
                yield Repair(self._missing(index, quoted(found, "or"), "the one that you mean"), None)

    def _signs_put_in(self, *signs: str) -> Iterator[Repair]:
        at, words = self.at, self.words
        for sign in signs if at else ():
            sure = sign == ":" and (at == len(words) or words[at].starts_line)
            if (sign != "=" or at <= 5) and (changed := self._changed(at, at, sign, sure)):
                yield Repair(self._missing(at, _SIGNS_PUT_IN[sign], f'"{sign}"'), changed, sure)

    def _missing(self, index: int, what: str, added: str) -> Message:
        opens_line = index < len(self.words) and self.words[index].starts_line and self.words[index - 1].text == ":"
        if index and not opens_line:
            last = self.words[index - 1]
            place = Span(last.span.source, last.span.end, last.span.end).place
            return Message(f"{what} is missing here.", place, f"Add {added} after {cited(last)}.")
        word = self.words[index]
        return Message(f"{what} is missing here.", word.span.place, f"Add {added} before {cited(word)}.")

    def _left_out(self) -> Iterator[Repair]:
        for index in self.suspects[:2]:
            word = self.words[index]
            spare = (*_SIGNS_LEFT_OUT, self.words[index - 1].text) if index == self.at else ()
            if word.text not in (*spare, *_FILLERS) or len(self.words) == 1:
                continue
            following = [replace(w, starts_line=w.starts_line or word.starts_line) for w in self.words[index + 1 :][:1]]
            changed = [*self.words[:index], *following, *self.words[index + 2 :]]
            further = read(changed, self.reading, index).stuck_at
            if further is None or any(word.starts_line for word in changed[self.at + 1 : further + 1]):
                yield Repair(Message(f"This {cited(word)} is not needed.", word.span.place, "Remove it."), changed)

    def _span(self, start: int, stop: int) -> Span:
        return replace(self.words[start].span, end=self.words[stop - 1].span.end)
