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
        for subject, name in self._names(case):
            self._owners.setdefault(_words(name), []).append(subject)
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
        for start, end, owners in reversed(self._found[text]):
            if reader not in owners:
                text = f"{text[:start]}[another {self._table.singular}]{text[end:]}"
        return text

    def _reveals(self, part: Expression) -> bool:
        if isinstance(part, Aggregate):
            return True
        if isinstance(part, KeyOf | Field) and part.operands[0].type.single.table == self._table.name:
            return isinstance(part, KeyOf) or self._table.columns[part.column].key
        if part.type.single.table not in self._about_subjects:
            return False
        # A row of facts about a pair is the subject's own, unless one of its keys is found to reveal.
        return not isinstance(part, Current | PairRow)

    def _names(self, case: Case) -> Iterator[tuple[Row, str]]:
        """Keys, and text such as a name or an address that one subject alone has."""
        yield from ((subject, subject.key) for subject in case.subjects)
        for column in self._table.columns.values():
            if column.type.kind == "text" and not column.type.options:
                times = Counter(subject.cells[column.name] for subject in case.subjects)
                for subject in case.subjects:
                    if isinstance(cell := subject.cells[column.name], str) and times[cell] == 1:
                        yield subject, cell

    def _mentions(self, text: str) -> Iterator[tuple[int, int, list[Row]]]:
        found, at = list(_WORD.finditer(text)), 0
        words = tuple(_folded(word[0]) for word in found)
        while at < len(words):
            for length in self._lengths:
                if at + length <= len(words) and (owners := self._owners.get(words[at : at + length])):
                    start, end = found[at].start(), found[at + length - 1].end()
                    if self._is_name(text, start, end):
                        yield start, end, owners
                        at += length - 1
                        break
            at += 1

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
