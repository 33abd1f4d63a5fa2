"""What a page for one subject may say, so that it names no other subject and shows none of their data."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from unicodedata import normalize

from allotment.basics.values import Row
from allotment.formulas.case import Case
from allotment.policy.expressions import Aggregate, Current, Expression, Field, KeyOf, PairRow
from allotment.policy.policy import expressions_in

_WORD = re.compile(r"[^\W_]+")
_Words = tuple[str, ...]


class Discretion:
    def __init__(self, case: Case) -> None:
        self._table = subjects = case.policy.assign.subjects
        self._about_subjects = {subjects.name} | {
            table.name
            for table in case.policy.schema.tables.values()
            if any(key.type.table == subjects.name for key in table.keys)
        }
        self._owners: dict[_Words, list[Row]] = {}
        for subject in case.subjects:
            self._owners.setdefault(_words(subject.key), []).append(subject)
        # A key that stands in someone else's cell is still its owner's.
        for subject, name in self._names(case):
            self._owners.setdefault(_words(name), [subject])
        self._lengths = sorted({len(words) for words in self._owners if words}, reverse=True)
        self._may_show: dict[int, tuple[object, bool]] = {}
        self._found: dict[str, list[tuple[int, int, list[Row]]]] = {}

    def may_show(self, part: object) -> bool:
        """Whether the values of this part of a policy cannot come from another subject, or be set against its key."""
        if id(part) not in self._may_show:
            reveals = any(self._reveals(one) for whole in expressions_in(part) for one in whole.walk())
            self._may_show[id(part)] = (part, not reveals)
        return self._may_show[id(part)][1]

    def cleaned(self, text: str, reader: Row) -> str:
        """With every other subject's name left out, wherever the spec or a cell of text may hold one."""
        if text not in self._found:
            self._found[text] = list(self._mentions(text))
        kept, done = "", 0
        for start, end, owners in self._found[text]:
            if reader not in owners and end > done:
                kept += f"{text[done:start]}[another {self._table.singular}]" if start >= done else ""
                done = end
        return kept + text[done:]

    def _reveals(self, part: Expression) -> bool:
        if isinstance(part, Aggregate):
            return True
        is_of_a_subject = bool(part.operands) and part.operands[0].type.single.table == self._table.name
        if is_of_a_subject and (
            isinstance(part, KeyOf) or (isinstance(part, Field) and self._table.columns[part.column].key)
        ):
            return True
        if part.type.single.table not in self._about_subjects:
            return False
        # A row of facts about a pair is the subject's own, unless one of its keys is found to reveal.
        return not isinstance(part, Current | PairRow)

    def _names(self, case: Case) -> Iterator[tuple[Row, str]]:
        """Text that one subject alone has, such as a name or an address."""
        for column in self._table.columns.values():
            if column.type.kind == "text" and not column.type.options:
                times = Counter(subject.cells[column.name] for subject in case.subjects)
                for subject in case.subjects:
                    if isinstance(cell := subject.cells[column.name], str) and times[cell] == 1:
                        yield subject, cell

    def _mentions(self, text: str) -> Iterator[tuple[int, int, list[Row]]]:
        found = list(_WORD.finditer(text))
        words = tuple(_folded(word[0]) for word in found)
        for at in range(len(words)):
            for length in self._lengths:
                if at + length <= len(words) and (owners := self._owners.get(words[at : at + length])):
                    start, end = found[at].start(), found[at + length - 1].end()
                    if self._is_name(text, start, end):
                        yield start, end, owners

    def _is_name(self, text: str, start: int, end: int) -> bool:
        """A letter or a small number is a name only in quotes, or after the word for a subject."""
        word = text[start:end]
        if not (len(word) == 1 or (word.isdigit() and len(word) <= 4 and not word.startswith("0"))):
            return True
        before = _words(text[:start])[-1:]
        in_quotes = text[start - 1 : start] == text[end : end + 1] == '"'
        return in_quotes or before in (_words(self._table.singular)[-1:], _words(self._table.name)[-1:])


def _words(text: str) -> _Words:
    return tuple(map(_folded, _WORD.findall(text)))


def _folded(word: str) -> str:
    return normalize("NFKC", word).casefold()
