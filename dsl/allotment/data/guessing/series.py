"""Columns that belong together: numbered choices, and the columns of a grid."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from allotment.data.guessing.kinds import CHOICE_WORD, are_digits, are_keys, read_as
from allotment.data.guessing.outline import GuessedTable, Page
from allotment.data.headers import starred
from allotment.policy.schema import row_of

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_NUMBER = re.compile(rf"(\d{{1,6}})(?:st|nd|rd|th)?|\b({'|'.join(_ORDINALS)})\b", re.IGNORECASE)
# How forms head one answer of a question: "Rank them [Optics]" or "Rank them - Optics".
_ANSWER = re.compile(r"(.+\[).+(\])|(.+? - ).+()|(.+?: ).+()")


def numbered(page: Page, positions: list[int]) -> dict[str, list[int]]:
    """Columns whose headers differ only in a number, in its order, by their header with * for the number."""
    found: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for position in positions:
        header = page.layout.header(position)
        if matches := list(_NUMBER.finditer(header)):
            match = matches[-1]
            number = int(match[1]) if match[1] else _ORDINALS.index(match[2].casefold().replace("ı", "i")) + 1
            found[f"{header[: match.start()]}*{header[match.end() :]}"].append((number, position))
    return {pattern: [p for _, p in sorted(series)] for pattern, series in found.items() if len(series) > 1}


def answers(page: Page) -> dict[str, dict[int, str]]:
    """For each question of a form that has a column for each answer: its pattern, and what stands for the *."""
    headers = {position: page.layout.header(position) for position in page.used}
    matches = filter(None, map(_ANSWER.fullmatch, headers.values()))
    patterns = dict.fromkeys("*".join(part for part in match.groups() if part is not None) for match in matches)
    found = {
        pattern: {position: label for position, header in headers.items() if (label := starred(pattern, header))}
        for pattern in patterns
        if pattern.count("*") == 1
    }
    return {pattern: labels for pattern, labels in found.items() if len(labels) > 1}


def headed_by(page: Page, table: GuessedTable) -> Iterator[tuple[str | None, list[int]]]:
    """Each set of columns that is headed by the table's keys, with its pattern if the headers say more."""
    for pattern, labels in answers(page).items():
        if _head_a_grid(page, table, labels, pattern):
            yield pattern, list(labels)
    headers = {position: page.layout.header(position) for position in page.used[1:] if page.layout.names[position]}
    keys = read_as(row_of(table.name), list(headers.values()), page, table.keys)
    labels = {position: header for position, header in headers.items() if header in keys}
    if len(labels) > 1 and _head_a_grid(page, table, labels, ""):
        yield None, list(labels)


def _head_a_grid(page: Page, table: GuessedTable, labels: dict[int, str], pattern: str) -> bool:
    headers = list(labels.values())
    if len(set(headers)) < len(headers) or not are_keys(headers, page, table):
        return False
    if not are_digits(headers):
        return True
    # Choices under the headers 1, 2, 3 look like a grid when the keys are numbers too.
    cells = [text for text in page.texts(list(labels)) if text]
    is_partial = len(headers) < len(table.keys) or bool(CHOICE_WORD.search(pattern))
    return not (is_partial and are_keys(cells, page, table))
