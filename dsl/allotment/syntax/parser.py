"""Parses a spec statement by statement, going on after a slip so that one run finds them all."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from lark import Token, Tree

from allotment.basics.limits import DEEPEST_NESTING
from allotment.basics.messages import Message, Mistakes
from allotment.basics.phrases import nearest
from allotment.basics.source import Source, Span
from allotment.syntax.grammar import grammar
from allotment.syntax.layout import laid_out
from allotment.syntax.repairs import repairs
from allotment.syntax.slips import known_slip, plain_slip, too_deep, unclosed_quote
from allotment.syntax.tree import UNPARSED, Node
from allotment.syntax.words import Reading, Word, read

_MOST_SLIPS_IN_A_STATEMENT = 20
# Trying repairs is slow, and a file with more slips than this is no spec.
_MOST_SLIPS_REPAIRED = 200


@dataclass
class Parsed:
    """`guesses` and `sure` are the messages whose mend the parser has made: on trial, or with confidence."""

    statements: list[Node] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    guesses: list[Message] = field(default_factory=list)
    sure: list[Message] = field(default_factory=list)


def parse(source: Source) -> tuple[list[Node], list[Message]]:
    parsed = parse_guessing(source, lambda guess: True)
    return parsed.statements, parsed.messages


def parse_guessing(source: Source, may_guess: Callable[[Message], bool]) -> Parsed:
    parsed = Parsed()
    for words in laid_out(source, parsed.messages):
        parsed.statements.append(_statement(words, parsed, may_guess))
    return parsed


def _statement(words: list[Word], parsed: Parsed, may_guess: Callable[[Message], bool]) -> Node:
    unparsed_lines: list[Node] = []
    for _ in range(_MOST_SLIPS_IN_A_STATEMENT):
        reading = read(words)
        if (at := reading.stuck_at) is None:
            try:
                node = tree_of(words, reading)
            except Mistakes as found:
                parsed.messages += found.messages
                break
            return Node(node.kind, (*node.parts, *unparsed_lines), node.span)
        if unparsed_lines and not any(word.starts_line for word in words[1:]):
            break
        known = known_slip(words, reading, at)
        if _ran_into_next_column(words, at):
            at -= 1
            known = plain_slip(words, reading, at)
        offered = () if known or len(parsed.messages) > _MOST_SLIPS_REPAIRED else repairs(words, reading)
        if repair := next((repair for repair in offered if repair.sure or may_guess(repair.message)), None):
            parsed.messages.append(repair.message)
            (parsed.sure if repair.sure else parsed.guesses).append(repair.message)
            if repair.words is not None:
                words = repair.words
                continue
        else:
            parsed.messages.append(known or plain_slip(words, reading, at))
        if not (line := _column_line(words, reading, at)):
            break
        unparsed_lines.append(_unparsed(words[line], words[line][:1] if _is_named(words[line]) else []))
        words = words[: line.start] + words[line.stop :]
    return _unparsed(words, _declared(words))


def _ran_into_next_column(words: list[Word], at: int) -> bool:
    """A column without its type has taken the name of the next for it."""
    return words[0].text == "table" and at > 1 and _is_named(words[at - 1 : at + 1]) and words[at - 1].starts_line


def _column_line(words: list[Word], reading: Reading, at: int) -> slice | None:
    """The line of a table on which the parser stuck, so that the other columns can still be used."""
    if words[0].text != "table" or any("\n" in word.text for word in words):
        return None
    starts = [index for index, word in enumerate(words) if word.starts_line]
    start = max(index for index in starts if index <= at)
    if start == at and not reading.at_line_start(at):
        start = max(index for index in starts if index < at)
    stop = next((index for index in starts if index > start), len(words))
    return slice(start, stop) if start else None


def _is_named(line: list[Word]) -> bool:
    return len(line) > 1 and line[0].terminal == "NAME" and line[1].text == ":"


def _declared(words: list[Word]) -> list[Word]:
    """The first word, and the names that the statement seems to declare, whose use is then no further mistake."""
    if nearest(words[0].text, ("rule", "wish", "goal", "measure", "title", "assign", "rank", "unite"), cutoff=0.75):
        return words[:1]
    stop = next((i for i, word in enumerate(words) if i > 1 and word.text in ("from", "=", ":")), len(words))
    return [words[0], *(word for word in words[1:stop] if word.terminal == "NAME")]


def _unparsed(words: list[Word], names: list[Word]) -> Node:
    span = replace(words[0].span, end=words[-1].span.end)
    return Node(UNPARSED, tuple(Node("NAME", (), word.span) for word in names), span)


def tree_of(words: list[Word], reading: Reading) -> Node:
    if message := unclosed_quote(words):
        raise Mistakes(message)
    tokens = [
        Token(terminal, word.text, start_pos=word.span.start, line=1, column=1, end_pos=word.span.end)
        for terminal, word in reading.taken
    ]
    return _node(grammar().parse(tokens), words[0].span.source, 0)


def _node(tree: Tree[Token] | Token, source: Source, depth: int) -> Node:
    if isinstance(tree, Token):
        return Node(tree.type, (), Span(source, tree.start_pos or 0, tree.end_pos or 0), tree.value)
    span = Span(source, tree.meta.start_pos, tree.meta.end_pos)
    if depth > DEEPEST_NESTING:
        raise Mistakes(too_deep(span))
    return Node(str(tree.data), tuple(_node(child, source, depth + 1) for child in tree.children), span)
