"""Parses a spec statement by statement, going on after a slip so that one run finds them all."""

from __future__ import annotations

from lark import Token, Tree

from allotment.basics.limits import DEEPEST_NESTING
from allotment.basics.messages import Message, Mistakes, mistake
from allotment.basics.phrases import nearest
from allotment.basics.source import Source, Span
from allotment.syntax.grammar import grammar
from allotment.syntax.slips import diagnose, unclosed_quote
from allotment.syntax.tree import UNPARSED, Node
from allotment.syntax.words import Reading, Word, read, statements

_MOST_REPAIRS = 20


def parse(source: Source) -> tuple[list[Node], list[Message]]:
    messages: list[Message] = []
    nodes = []
    waiting = _rejoined(statements(source), messages)[::-1]
    while waiting:
        words = waiting.pop()
        if (split := _indented_statement(words)) is not None:
            waiting += [words[split:], words[:split]]
            continue
        if words[0].span.place.column != 1 and _opens_statement(words):
            mend = "Remove the spaces before it."
            messages.append(Message("A statement starts in the first column.", words[0].span.place, mend))
        nodes.append(_statement(words, messages))
    return nodes, messages


def _opens_statement(words: list[Word]) -> bool:
    keyword = grammar().keywords.get(words[0].text)
    opens = keyword is not None and grammar().after(grammar().start, keyword) is not None
    return opens and len(words) > 1 and words[1].terminal in ("NAME", "TEXT")


def _indented_statement(words: list[Word]) -> int | None:
    """Where the next statement starts, if it was indented by mistake."""
    stuck_at = read(words).stuck_at
    for index in (stuck_at, stuck_at - 1) if stuck_at else ():
        if 0 < index < len(words) and words[index].starts_line and _opens_statement(words[index:]):
            return index if read(words[:index]).stuck_at is None else None
    return None


def _rejoined(found: list[list[Word]], messages: list[Message]) -> list[list[Word]]:
    """Gives a line that was not indented back to its statement."""
    joined: list[list[Word]] = []
    told = False
    for words in found:
        if joined and not _opens_statement(words) and _carries_on(joined[-1], words):
            if not told:
                text = "This line belongs to the statement above, so it must be indented."
                messages.append(Message(text, words[0].span.place, "Start it, and those like it, with two spaces."))
            joined[-1] = joined[-1] + words
            told = True
        else:
            joined.append(words)
            told = False
    return joined


def _carries_on(before: list[Word], words: list[Word]) -> bool:
    stuck_at = read(before + words).stuck_at
    return stuck_at is None or stuck_at > len(before) + 1


def _statement(words: list[Word], messages: list[Message]) -> Node:
    unparsed_lines: list[Node] = []
    for _ in range(_MOST_REPAIRS):
        reading = read(words)
        if reading.stuck_at is None:
            try:
                node = _built(words, reading)
            except Mistakes as found:
                messages += found.messages
                break
            return Node(node.kind, (*node.parts, *unparsed_lines), node.span)
        if unparsed_lines and words[-1].text == ":":
            break
        slip = diagnose(words, reading)
        messages.append(slip.message)
        if slip.repaired is not None:
            words = slip.repaired
        elif line := _column_line(words, reading.stuck_at):
            unparsed_lines.append(_unparsed(words[line], words[line][:1]))
            words = words[: line.start] + words[line.stop :]
        else:
            break
    return _unparsed(words, _declared(words))


def _column_line(words: list[Word], stuck_at: int) -> slice | None:
    """The line of a table on which the parser stuck, so that the other columns can still be used."""
    if words[0].text != "table":
        return None
    starts = [index for index, word in enumerate(words) if word.starts_line]
    start = max(index for index in starts if index <= stuck_at)
    if start == stuck_at and read(words[:start]).stuck_at is not None:
        start = max(index for index in starts if index < stuck_at)
    stop = next((index for index in starts if index > start), len(words))
    return slice(start, stop) if start else None


def _declared(words: list[Word]) -> list[Word]:
    """The statement's keyword and the names after it, whose later use is then no further mistake."""
    head = [words[0]]
    for word in words[1:]:
        if word.terminal == "NAME" and word.text != "from":
            head.append(word)
        elif word.text not in ("(", ")"):
            break
    keyword = nearest(words[0].text, ("assign", "rank", "unite", "table", "grid", "list", "let", "setting", "curve"))
    return head if keyword or not _opens_statement(words) else head[:1]


def _unparsed(words: list[Word], names: list[Word]) -> Node:
    span = Span(words[0].span.source, words[0].span.start, words[-1].span.end)
    return Node(UNPARSED, tuple(Node("NAME", (), word.span) for word in names), span)


def _built(words: list[Word], reading: Reading) -> Node:
    if message := unclosed_quote(words):
        raise Mistakes(message)
    tokens = [
        Token(terminal, word.text, start_pos=word.span.start, line=1, column=1, end_pos=word.span.end)
        for terminal, word in reading.taken
    ]
    return _node(grammar().parse(tokens), words[0].span.source, 0)


def _node(tree: Tree[Token] | Token, source: Source, depth: int) -> Node:
    if isinstance(tree, Token):
        return Node(tree.type, (), Span(source, tree.start_pos or 0, tree.end_pos or 0))
    span = Span(source, tree.meta.start_pos, tree.meta.end_pos)
    if depth > DEEPEST_NESTING:
        text = f"This statement is nested more than {DEEPEST_NESTING} levels deep, which is the limit."
        raise mistake(text, span.place, 'Put long runs of values in a list, as in  x is in ["a", "b"], or in a table.')
    return Node(str(tree.data), tuple(_node(child, source, depth + 1) for child in tree.children), span)
