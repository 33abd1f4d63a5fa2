"""Says what is wrong with a statement that does not parse, where no small change repairs it."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise, takewhile
from unicodedata import name as character_name

from allotment.basics.limits import DEEPEST_NESTING
from allotment.basics.messages import Message
from allotment.basics.phrases import listed
from allotment.basics.source import Span
from allotment.syntax.grammar import END, NEWLINE, grammar
from allotment.syntax.hints import COLUMN_EXAMPLE, EXAMPLES, OTHER_WORDS, SENTENCES
from allotment.syntax.words import STRAY, Reading, Word, cited

_QUOTES = tuple('"“”„')
_COMPARISONS = ("<", "<=", "≤", ">", ">=", "≥", "=", "is")
# Legal as names, but where a statement fails just after one, it was far more likely meant as the keyword.
_JOINTS = ("is", "in", "and", "or", "then", "else", "where", "for", "takes", "gets", "otherwise", "includes", "by")


def too_deep(span: Span) -> Message:
    text = f"This statement is nested more than {DEEPEST_NESTING} levels deep, which is the limit."
    return Message(text, span.place, 'Put long runs of values in a list, as in  x is in ["a", "b"], or in a table.')


def unclosed_quote(words: list[Word], doubted_from: int | None = None) -> Message | None:
    """A reason or a title may run over lines, but is doubted where the parser sticks just after it."""
    for index, word in enumerate(words):
        may_run_on = words[index - 1].text in ("because", "title") and (doubted_from is None or index < doubted_from)
        runs_on = word.terminal == "TEXT" and "\n" in word.text and not may_run_on
        if runs_on or word.text in _QUOTES:
            if index and words[index - 1].span.end == word.span.start and words[index - 1].text not in tuple("([,=:"):
                return Message("This quote closes a text that was never opened.", word.span.place, 'Start it with ".')
            return Message("This text has no closing quote.", word.span.place, 'End it with " on the same line.')
    return None


def known_slip(words: list[Word], reading: Reading, at: int) -> Message | None:
    """Those that a repair would only explain badly."""
    if reading.too_deep:
        return too_deep(words[at].span)
    if message := _odd_quotes(words, at):
        return message
    if at == len(words):
        return None
    word, before = words[at], words[max(at - 1, 0)]
    place = word.span.place
    if word.text == "//":
        return Message('"//" does not start a comment.', place, 'Write "#" for a comment, and "/" to divide.')
    if at == 0:
        return None
    if word.terminal == STRAY and len(word.text) > 1 and word.text[0] in "'‘’":
        return Message("Text stands in double quotes.", place, f'Write "{word.text[1:-1]}".')
    if word.text in _COMPARISONS and _compares_already(words[:at]):
        return Message("A comparison has two sides only.", place, 'Join two with "and", as in  2 <= x and x <= 4.')
    touching = [w for w in words[at - 1 : at + 2] if w.span.end == word.span.start or w.span.start == word.span.end]
    if word.text == "," and [w.terminal for w in touching] == ["NUMBER", "NUMBER"]:
        return Message("A number cannot hold a comma.", place, "Write 2.5 for two and a half, and 1000 for a thousand.")
    if before.text == "if" and reading.took_as_name(at - 1) and reading.takes_at(at - 1, "NUMBER"):
        mend = "Write  (if … then … else …)."
        return Message('An "if" inside a calculation needs brackets.', before.span.place, mend)
    if word.text == "contains":
        mend = 'For one value, write  VALUE is in LIST. For several, write "includes all" or "includes any".'
        return Message('"contains" cannot stand here.', place, mend)
    return _misused_sentence(words, reading, at) or _name_in_pieces(words, at)


def _misused_sentence(words: list[Word], reading: Reading, at: int) -> Message | None:
    word, before = words[at], words[at - 1]
    if word.starts_line and word.text in SENTENCES and reading.takes_at(at, END) and words[0].text in ("rule", "wish"):
        mend = f'Give this one a name of its own, on a line above it:  {words[0].text} "…":'
        return Message(f"A {words[0].text} holds one sentence, and this is a second.", word.span.place, mend)
    if word.text == "choices" and before.text in ("top", "bottom") and at > 1:
        span = replace(words[at - 2].span, end=word.span.end)
        mend = 'Write "maximize top choices" or "minimize bottom choices".'
        return Message("Top choices can only be maximized, and bottom choices only minimized.", span.place, mend)
    if at == 2 and word.text == "," and words[0].text in ("rule", "measure"):
        mend = 'Remove them. For a rule that may be broken at a price, write "wish".'
        return Message(f"A {words[0].text} has no weight or priority.", word.span.place, mend)
    if word.text == "," and at > 2 and words[at - 2].text == "(" and words[at - 3].text in ("in", "all", "any"):
        return Message("A list stands in square brackets.", words[at - 2].span.place, "Write  […]  for  (…).")
    return None


def _odd_quotes(words: list[Word], at: int) -> Message | None:
    """A lost quote turns the text inside out, so the parser may stick before it gets to the odd one."""
    if message := unclosed_quote(words[: at + 1], doubted_from=at - 1):
        return message
    line = list(takewhile(lambda word: not word.starts_line, words[at + 1 :]))
    if not any(word.text in _QUOTES or "\n" in word.text for word in line):
        return None
    if words[at - 1].terminal == "TEXT" and words[at - 1].span.end == words[at].span.start:
        return Message("A quote is missing on this line.", words[at].span.place, "Put one on each side of each text.")
    return unclosed_quote(words[: at + 1 + len(line)], doubted_from=at)


def _name_in_pieces(words: list[Word], at: int) -> Message | None:
    """A name with a space or a hyphen in it, where it is declared."""
    start = max(index for index in range(at + 1) if index == 0 or words[index].starts_line)
    start, ending = (1, "=") if start == 0 and words[0].text in ("let", "setting") else (start, ":")
    stop = next((index for index in range(at, min(at + 8, len(words))) if words[index].text == ending), None)
    if stop is None or at != start + 1 or stop == at or (ending == ":" and words[0].text != "table"):
        return None
    pieces = [word for word in words[start:stop] if word.text != "-"]
    if len(pieces) < 2 or any(w.terminal not in ("NAME", "NUMBER") or w.starts_line for w in pieces[1:]):
        return None
    span = replace(words[start].span, end=words[stop - 1].span.end)
    mend = f'Write "{"_".join(word.text for word in pieces)}".'
    return Message("A name cannot hold a space or a hyphen.", span.place, mend)


def _compares_already(words: list[Word]) -> bool:
    for distance, word in enumerate(reversed(words)):
        if word.text in _COMPARISONS and word.text != "=":
            return distance > 0
        if word.text in ("and", "or", "then", "else", "when", "where", ":", "(", ",") or word.starts_line:
            break
    return False


def plain_slip(words: list[Word], reading: Reading, at: int) -> Message:
    """What can be said of any statement: where it fails, and what could come there."""
    for index in (at - 1, at - 2):
        if index > 0 and words[index].text in _JOINTS and words[index - 1].text != "." and reading.took_as_name(index):
            text = f"Something is missing before {cited(words[index])}."
            return Message(text, words[index].span.place, _what_can_come(words, reading, index))
    return _unclosed_bracket(words, reading, at) or _unexpected(words, reading, at)


def _unclosed_bracket(words: list[Word], reading: Reading, at: int) -> Message | None:
    opened: list[Word] = []
    for index, word in enumerate(words):
        if word.text in ("(", "["):
            opened.append(word)
        elif word.text in (")", "]") and opened:
            opened.pop()
        elif word.text in (")", "]") and index == at:
            return Message("This bracket was never opened.", word.span.place, "Remove it, or add the opening one.")
    if not opened or (at < len(words) and opened[-1].span.start >= words[at].span.start):
        return None
    closing = ")" if opened[-1].text == "(" else "]"
    if not reading.takes_at(at, grammar().terminals[closing]):
        return None
    return Message("This bracket is never closed.", opened[-1].span.place, f'Add "{closing}" where it should end.')


def _unexpected(words: list[Word], reading: Reading, at: int) -> Message:
    if at == 0 and words[0].text in (*SENTENCES, "maximize", "minimize"):
        kind = "rule" if words[0].text in SENTENCES else "goal"
        mend = f'Indent it, below a line such as  {kind} "Its name":'
        return Message(f"This needs a {kind} to stand in.", words[0].span.place, mend)
    if at == 0:
        wanted = _wanted(grammar().expected(grammar().start))
        mend = f"A statement starts with {wanted}.\n  "
        mend += "Indent a line that goes on from the one above, and start a remark with #."
        return Message(f"No statement starts with {cited(words[0])}.", words[0].span.place, mend)
    mend = _what_can_come(words, reading, at)
    in_lines = words[0].text in ("table", "grid", "curve") and not reading.at_line_start(at)
    if at == len(words) or (words[at].starts_line and in_lines):
        return Message(f"Something is missing after {cited(words[at - 1])}.", words[at - 1].span.place, mend)
    word = words[at]
    if word.terminal == STRAY and not word.text.isprintable():
        kind = character_name(word.text[0], "control character").lower()
        return Message(f"An invisible character ({kind}) stands here.", word.span.place, "Type this part afresh.")
    if word.terminal == STRAY and word.text in OTHER_WORDS and word.text not in ";{}":
        mend = f'The language writes "{OTHER_WORDS[word.text]}" for it.'
    elif word.terminal == "NAME" and reading.takes_at(at, "TEXT") and not reading.takes_at(at, "NAME"):
        mend = f"Put it in double quotes.{_example(words, at)}"
    return Message(f"{cited(word)} cannot stand here.", word.span.place, mend)


def _what_can_come(words: list[Word], reading: Reading, at: int) -> str:
    if reading.takes_at(at, NEWLINE) and at == len(words) and words[-1].text == ":":
        return f"Its lines follow below it, indented.{_example(words, at)}"
    terminals = grammar().expected(reading.states_at(at))
    if grammar().keywords["whole"] in terminals:
        kinds = '"text", "number", "whole number", "yes or no", "date", "time span", "one of", "list of"'
        return f"A type comes here: {kinds} or a table's name.{_example(words, at)}"
    if "NAME" in terminals and grammar().terminals["+"] in terminals:
        return f"A quantity is a number and then what is counted, such as  2 students.{_example(words, at)}"
    return f"What can come here: {_wanted(terminals)}.{_example(words, at)}"


def _example(words: list[Word], at: int) -> str:
    opening = next((w.text for b, w in pairwise(words[: at + 1]) if _opens_sentence(b, w)), None)
    example = EXAMPLES.get(opening or words[0].text)
    if words[0].text == "table" and any(word.starts_line for word in words[1 : at + 1]):
        example = COLUMN_EXAMPLE
    return f"\n  For example:  {example}" if example else ""


def _opens_sentence(before: Word, word: Word) -> bool:
    return word.text in SENTENCES and (before.text == ":" or before.terminal == "TEXT")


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
