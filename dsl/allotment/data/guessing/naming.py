"""Names that are valid in the language, from any header, sheet or file name."""

from __future__ import annotations

import re
from unicodedata import category, normalize

from allotment.data.guessing.outline import GuessedTable, Outline, Page
from allotment.policy.lookups import BUILT_IN
from allotment.syntax.grammar import grammar

_MOST_WORDS = 4
_MOST_LETTERS = 32
_FILLERS = re.compile(
    "a|an|the|of|in|on|for|to|is|are|be|do|does|did|you|your|what|which|how|would|will|have|please|enter|select|s"
)
# Words that say what a sheet tells, and not what its rows are.
_ABOUT = re.compile(
    r"info|information|data|list|details|capacity|capacities|preferences?|choices|export|final|copy|forms?|responses"
    r"|sheet\d*|book\d*|table\d*|\d+"
)
KEY_WORD = re.compile("id|key|code|no|nr|number")


def words_in(text: str) -> list[str]:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", normalize("NFKC", text)).replace("İ", "i").lower()
    kept = "".join(c if category(c)[0] in "LM" or c.isdecimal() else " " for c in spaced)
    return normalize("NFC", kept).split()


def name_from(text: str, otherwise: str) -> str:
    """A form's question is cut down to the words that carry it."""
    words = words_in(text)
    if len(words) > _MOST_WORDS:
        words = [word for word in words if not _FILLERS.fullmatch(word)][:_MOST_WORDS]
    while len(words) > 1 and len("_".join(words)) > _MOST_LETTERS:
        words.pop()
    name = "_".join(words)[:_MOST_LETTERS]
    return f"{otherwise}_{name}" if name[:1].isdecimal() else name or otherwise


def unused(name: str, taken: set[str]) -> str:
    """Adds the result to `taken`."""
    free, count = name, 1
    while free in taken:
        count += 1
        free = f"{name}_{count}"
    taken.add(free)
    return free


def singular_of(name: str) -> str:
    """English endings only. Any other name serves as its own singular."""
    for ending, instead in (("ies", "y"), ("(?<=ss|sh|ch)es", ""), ("(?<=[a-z]{2}[^isu_])s", "")):
        if (singular := re.sub(f"(?<=..){ending}$", instead, name)) != name:
            return singular
    return name


def statement_name(name: str, outline: Outline) -> str:
    """A column may be called by a keyword, but a table or grid stands where the keyword could too."""
    reserved = name in (*grammar().keywords, *BUILT_IN, "placements")
    return unused(f"my_{name}" if reserved else name, outline.names)


def new_table(name: str, page: Page | None, outline: Outline) -> GuessedTable:
    plural = statement_name(name, outline)
    singular = singular_of(name)
    table = GuessedTable(plural, plural if singular == name else statement_name(singular, outline), page)
    outline.tables.append(table)
    return table


def is_form(page: Page) -> bool:
    return not {"form", "responses"}.isdisjoint(words_in(page.title))


def table_name(page: Page, key: int | None, outline: Outline) -> str:
    """From the page's title, or else from a key's header such as "Applicant ID"."""
    title = words_in(page.title)
    words = [word for word in title if not _ABOUT.fullmatch(word)]
    if not words and key is not None:
        header = words_in(page.layout.header(key))
        words = header[:1] if len(header) > 1 and KEY_WORD.fullmatch(header[1]) else []
    if is_form(page) and (not words or singular_of("_".join(words)) in outline.names):
        return "responses"
    name = name_from(" ".join(words or title), "table")
    # What is left of "applicant_info" is a singular.
    return f"{name}s" if words and words != title and re.fullmatch(".*[a-z][^sy_0-9]", name, re.ASCII) else name


def mentions(header: str, table: GuessedTable) -> bool:
    return singular_of(table.name.rpartition("_")[2]) in map(singular_of, words_in(header))
