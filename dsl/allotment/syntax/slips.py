"""Says what is wrong with a statement that does not parse, and repairs it where one word is plainly at fault."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from allotment.basics.messages import Message
from allotment.basics.phrases import listed, nearest
from allotment.basics.source import Span
from allotment.syntax.grammar import END, NEWLINE, States, grammar
from allotment.syntax.words import STRAY, Reading, Word, read

_QUOTES = '"“”„'
_COMPARISONS = ("<", "<=", "≤", ">", ">=", "≥", "=", "is")
_OTHER_WORDS = {
    "!=": "is not", "<>": "is not", "≠": "is not", "==": "is", "=<": "<=", "=>": ">=", "&&": "and", "&": "and",
    "||": "or", "|": "or", "!": "not", "**": "^", "÷": "/", "//": "#", "{": "(", "}": ")", ";": ",",
    "if": "when", "when": "where", "where": "when", "every": "each", "all": "each", "per": "in each",
    "contains": "includes any", "in": "is in", "equals": "is", "has": "takes", "holds": "takes", "with": "where",
    "integer": "whole number", "constraint": "rule", "objective": "goal",
}  # fmt: skip
_EXAMPLES = {
    "title": 'title "Project groups"',
    "setting": "setting fullest = 90%",
    "table": 'table labs (lab) from "labs.csv":  and then a column on each line, such as  id: text, key',
    "grid": 'grid interest from "form.csv":  and then the lines  rows: students,  columns: labs  and  cells: number',
    "list": "list cycles (cycle) = 1 to 3",
    "assign": "assign each student to 1 lab",
    "rank": "rank labs by student.choices",
    "unite": "unite rooms by room.parts",
    "let": "let cost = room.rate * course.periods",
    "curve": "curve fullness:  and then a point on each line, such as  90% -> 90",
    "rule": 'rule "Capacity": each lab takes at most lab.capacity students',
    "wish": 'wish "Near home", weight 3: allow only when lab.town is student.town',
    "goal": 'goal "Good choices", priority 1: minimize total(rank)',
    "measure": 'measure "By choice": count(students) for each rank',
    "allow": "allow only when course.students <= room.capacity",
    "forbid": "forbid when lab is in student.barred_labs",
    "require": "require when lab is student.fixed_lab",
    "each": "each lab takes at most lab.capacity students",
    "no": "no student gets the same lab twice,  or  no reverse assignments",
    "keep": "keep students together by student.team",
    "for": "for each lab: count(students) <= lab.capacity",
    "overall": "overall: count(different lab) <= 12",
}
_SENTENCES = ("allow", "forbid", "require", "each", "no", "keep", "for", "overall")


@dataclass(frozen=True)
class Slip:
    message: Message
    repaired: list[Word] | None = None


def diagnose(words: list[Word], reading: Reading) -> Slip:
    assert reading.stuck_at is not None
    at = reading.stuck_at
    if message := unclosed_quote(words[: at + 1], stuck=True) or _known_slip(words, at):
        return Slip(message)
    for slip in _repairs(words, at, reading.states):
        assert slip.repaired is not None
        further = read(slip.repaired).stuck_at
        if further is None or any(word.starts_line for word in slip.repaired[at + 2 : further + 1]):
            return slip
    return Slip(_unclosed_bracket(words, at) or _unexpected(words, at, reading.states))


def unclosed_quote(words: list[Word], stuck: bool = False) -> Message | None:
    for index, word in enumerate(words):
        may_run_on = not stuck and words[index - 1].text in ("because", "title")
        runs_on = word.terminal == "TEXT" and "\n" in word.text and not may_run_on
        if runs_on or word.text in tuple(_QUOTES):
            return Message("This text has no closing quote.", word.span.place, 'End it with " on the same line.')
    return None


def _known_slip(words: list[Word], at: int) -> Message | None:
    if at == len(words) or at == 0:
        return None
    word, before = words[at], words[at - 1]
    place = word.span.place
    if word.terminal == STRAY and len(word.text) > 1 and word.text[0] in "'‘’":
        return Message("Text stands in double quotes.", place, f'Write "{word.text[1:-1]}".')
    if word.text in _COMPARISONS and at > 1 and _compares_already(words[:at]):
        return Message("A comparison has two sides only.", place, 'Join two with "and", as in  2 <= x and x <= 4.')
    touching = [w for w in words[at - 1 : at + 2] if w.span.end == word.span.start or w.span.start == word.span.end]
    if word.text == "," and [w.terminal for w in touching] == ["NUMBER", "NUMBER"]:
        return Message("A number cannot hold a comma.", place, "Write 2.5 for two and a half, and 1000 for a thousand.")
    if before.text == "if" and "if" not in _keywords_after(words[: at - 1], before):
        mend = "Write  (if … then … else …)."
        return Message('An "if" inside a calculation needs brackets.', before.span.place, mend)
    return None


def _compares_already(words: list[Word]) -> bool:
    for word in reversed(words):
        if word.text in _COMPARISONS and word.text != "=":
            return True
        if word.text in ("and", "or", "then", "else", "when", "where", ":", "(", ","):
            break
    return False


def _made(text: str, at: Word) -> Word:
    terminal = "NAME" if text.isidentifier() else grammar().terminals.get(text, STRAY)
    return replace(at, terminal=terminal, text=text)


def _repairs(words: list[Word], at: int, states: States) -> Iterator[Slip]:
    """The likeliest first. A misspelt keyword may have passed for a name, so the words just before are suspects too."""
    spellings = grammar().spellings
    expected = [spellings[name] for name in grammar().expected(states) if name in spellings]

    def swapped(index: int, text: str) -> list[Word]:
        new = [replace(_made(part, words[index]), starts_line=False) for part in text.split()]
        return [*words[:index], replace(new[0], starts_line=words[index].starts_line), *new[1:], *words[index + 1 :]]

    for index in (at, at - 1, at - 2):
        if 0 <= index < len(words) and words[index].terminal in ("NAME", STRAY):
            word = words[index]
            here = expected if index == at else _keywords_after(words[:index], word)
            for guess in (nearest(word.text, [k for k in here if k.isalpha()]), _OTHER_WORDS.get(word.text)):
                if guess and guess != word.text and guess != "#":
                    text = f'"{word.text}" cannot stand here.'
                    yield Slip(Message(text, word.span.place, f'Did you mean "{guess}"?'), swapped(index, guess))
    if at == 0:
        return
    last = words[at - 1]
    gap = Word(STRAY, "", Span(last.span.source, last.span.end, last.span.end))
    for text in sorted(expected, key=lambda text: (text != ":", text != ",")):
        if (text in (":", ",", "=") and (text != "=" or at <= 5)) or text in _LINKS:
            missing = {":": "A colon", ",": "A comma"}.get(text, f'"{text}"')
            message = Message(f"{missing} is missing here.", gap.span.place, f'Add "{text}" after {_cited(last)}.')
            yield Slip(message, [*words[:at], _made(text, gap), *words[at:]])
    if at < len(words) and words[at].text in (":", ",", ".", ";", ")", "]", last.text):
        message = Message(f"This {_cited(words[at])} is not needed.", words[at].span.place, "Remove it.")
        yield Slip(message, [*words[:at], *words[at + 1 :]])


# Words that carry no meaning of their own, so that putting one in cannot change what was meant.
_LINKS = ("only", "when", "each", "by", "to", "from", "of", "the", "same", "twice", "then", "a", "column", "takes")


def _keywords_after(words: list[Word], word: Word) -> list[str]:
    states = read(words).states
    if word.starts_line:
        states = grammar().after(states, NEWLINE) or states
    return [keyword for keyword, name in grammar().keywords.items() if grammar().after(states, name)]


def _unclosed_bracket(words: list[Word], at: int) -> Message | None:
    opened: list[Word] = []
    for word in words:
        if word.text in ("(", "["):
            opened.append(word)
        elif word.text in (")", "]") and opened:
            opened.pop()
    if not opened or (at < len(words) and opened[-1].span.start >= words[at].span.start):
        return None
    closing = ")" if opened[-1].text == "(" else "]"
    return Message("This bracket is never closed.", opened[-1].span.place, f'Add "{closing}" where it should end.')


def _unexpected(words: list[Word], at: int, states: States) -> Message:
    wanted = _wanted(grammar().expected(states))
    if at == 0:
        mend = f"A statement starts with {wanted}. A line that goes on from the one above is indented."
        return Message(f"No statement starts with {_cited(words[0])}.", words[0].span.place, mend)
    opening = next((w.text for b, w in pairwise(words[: at + 1]) if _opens_sentence(b, w)), None)
    example = _EXAMPLES.get(opening or words[0].text)
    mend = f"What can come here: {wanted}." + (f"\n  For example:  {example}" if example else "")
    if at == len(words):
        return Message(f"Something is missing after {_cited(words[-1])}.", words[-1].span.place, mend)
    word = words[at]
    if word.terminal == STRAY and word.text in _OTHER_WORDS:
        mend = f'Did you mean "{_OTHER_WORDS[word.text]}"?'
    elif word.terminal == "NAME" and grammar().after(states, "TEXT") and not grammar().after(states, "NAME"):
        mend = f"Put it in double quotes.\n  For example:  {example}"
    return Message(f"{_cited(word)} cannot stand here.", word.span.place, mend)


def _opens_sentence(before: Word, word: Word) -> bool:
    return word.text in _SENTENCES and (before.text == ":" or before.terminal == "TEXT")


def _cited(word: Word) -> str:
    return word.text if word.terminal == "TEXT" else f'"{word.text}"'


def _wanted(terminals: list[str]) -> str:
    spellings = [grammar().spellings[name] for name in terminals if name in grammar().spellings]
    hidden = {"maximise", "minimise", "gets", "≤", "≥", "×", "%"}
    kinds = {"NAME": "a name", "NUMBER": "a number", "TEXT": "text in double quotes", "_ARROW": '"->"'}
    described = [kinds[name] for name in terminals if name in kinds]
    if "NUMBER" in terminals and "(" in spellings:
        hidden |= {"(", "[", "yes", "no", "unlimited", "not", "if"}
        described = ["a value, such as a number or a column"]
    if "+" in spellings:
        hidden |= {"+", "*", "/", "^", ".", "(", "<", "<=", ">", ">=", "=", "includes", "otherwise"}
        described.append('a sign such as "+" or "<="' if "<" in spellings else 'a sign such as "+"')
    ends = ["the end of the line"] if END in terminals or NEWLINE in terminals else []
    return listed([*(f'"{text}"' for text in spellings if text not in hidden), *described, *ends], "or", most=16)
