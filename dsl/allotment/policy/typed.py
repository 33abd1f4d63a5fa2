"""Syntax of an expression -> typed expression."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NoReturn

from allotment.basics.limits import DEEPEST_NESTING, LARGEST_EXPRESSION, MOST_DIGITS
from allotment.basics.values import UNLIMITED, Fraction, exact_number, simplest
from allotment.policy import calls
from allotment.policy.constants import replaced, worked_out
from allotment.policy.expressions import And, Constant, Expression, If, Operation, Or, Otherwise
from allotment.policy.lookups import column_named, named_value
from allotment.policy.names import Names, Reported, each
from allotment.policy.ratios import keep_linear
from allotment.policy.schema import NUMBER, TEXT, YES_OR_NO, Type, list_of
from allotment.policy.scope import Scope, confine
from allotment.policy.types import ANYTHING, alike, as_condition, as_list, as_number, is_a
from allotment.syntax.tree import Node

_SIGNS = {"plus": "+", "minus": "-", "times": "*", "divided": "/", "raised": "^"}
_ORDERINGS = {"below": "<", "not_above": "<=", "above": ">", "not_below": ">="}
_NEGATED = {"is_not": "is", "is_not_empty": "is_empty", "is_not_in": "is_in"}
_WORDS = {"yes": (YES_OR_NO, True), "no": (YES_OR_NO, False), "unlimited": (NUMBER, UNLIMITED)}


class Typer:
    """`path` leads from the outermost expression at hand to the part being typed, through any lets."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.path: list[Node] = []
        self._parts_typed = 0
        self._too_large = False
        self._faulty_lets: set[str] = set()

    def value(self, node: Node, scope: Scope) -> Expression:
        """A whole expression, which reads no more than its scope has."""
        return confine(self.names, self.part(node, scope), scope)

    def condition(self, node: Node, scope: Scope) -> Expression:
        return as_condition(self.names, self.value(node, scope))

    def number(self, node: Node, scope: Scope) -> Expression:
        return as_number(self.names, self.value(node, scope))

    def where(self, clause: Node | None, scope: Scope) -> Expression | None:
        return None if clause is None else self.condition(clause[0], scope)

    def part(self, node: Node, scope: Scope) -> Expression:
        if not self.path:
            self._parts_typed, self._too_large, self._faulty_lets = 0, False, set()
        self._parts_typed += 1
        self.path.append(node)
        try:
            if self._parts_typed > LARGEST_EXPRESSION or len(self.path) > DEEPEST_NESTING:
                self._refuse_as_too_large()
            value = self._typed(node, scope)
            if value.size > LARGEST_EXPRESSION or value.depth > DEEPEST_NESTING:
                self._refuse_as_too_large()
        finally:
            self.path.pop()
        return scope.bind(value)

    def _refuse_as_too_large(self) -> NoReturn:
        text = (
            f"With every let written out, this has more than {LARGEST_EXPRESSION:,} parts "
            f"or {DEEPEST_NESTING} levels, which are the limits."
        )
        if not self._too_large:
            self._too_large = True
            named = {part.text for part in self.names.written_out(self.path[0]) if part.kind == "name"}
            self.names.spoiled.update(named.intersection(self.names.declared("let", "setting")))
        self.names.refuse(self.path[0].span, text, "Work some of it out in a column of the table instead.")

    def parts(self, nodes: tuple[Node, ...] | list[Node], scope: Scope) -> list[Expression]:
        return each(*(partial(self.part, node, scope) for node in nodes))

    def constant(self, node: Node, what: str, lets: tuple[str, ...] = ()) -> Constant:
        """An expression that needs no data, worked out now."""
        return worked_out(self.names, self.part(node, Scope(what, frozenset(), fixed=True, lets=lets)))

    def setting(self, name: str, lets: tuple[str, ...]) -> Constant:
        names = self.names
        if name not in names.settings:
            with names.spoiling(name):
                written = self.constant(names.statements[name][1], "a setting", lets)
                given = names.given.get(name)
                names.settings[name] = written if given is None else replaced(names, name, written, given)
        if name in names.spoiled:
            raise Reported
        return names.settings[name]

    def _typed(self, node: Node, scope: Scope) -> Expression:
        match node.kind:
            case "number":
                if len(node[0].text) > MOST_DIGITS:
                    self.names.refuse(node.span, f"A number may have at most {MOST_DIGITS:,} digits.", "Round it.")
                scale = 100 if node.text.endswith("%") else 1
                return Constant(NUMBER, node.span, (), simplest(Fraction(exact_number(node[0].text), scale)))
            case "text":
                return Constant(TEXT, node.span, (), node[0].text)
            case "yes" | "no" | "unlimited":
                return Constant(_WORDS[node.kind][0], node.span, (), _WORDS[node.kind][1])
            case "brackets":
                return self.part(node[0], scope)
            case "name":
                return self._name(node, scope)
            case "field":
                return column_named(self.names, self.part(node[0], scope), node[1], node.span)
            case "call":
                return calls.call(self, node, scope)
        operands = self.parts(node.parts, scope)
        if node.kind in _NEGATED:
            plain = scope.bind(self._operation(_NEGATED[node.kind], node, operands, scope))
            return Operation(YES_OR_NO, node.span, (plain,), "not")
        return self._operation(node.kind, node, operands, scope)

    def _name(self, node: Node, scope: Scope) -> Expression:
        name, names = node.text, self.names
        statement = names.statements.get(name)
        if statement is None or statement.kind not in ("let", "setting") or name in names.spoiled:
            if scope.fixed and name not in names.spoiled and (statement or name in ("rank", "ranked")):
                mend = "Use only settings and plain values here."
                names.refuse(node.span, f'"{name}" comes from the data, which {scope.what} cannot use.', mend)
            return named_value(names, name, node.span, scope)
        names.used.add(name)
        if name in scope.lets:
            loop = scope.lets[scope.lets.index(name) :]
            names.spoiled.update(loop)
            text = f'"{name}" is defined by itself: {" → ".join((*loop, name))}.'
            names.refuse(node.span, text, "Define it from columns and settings.")
        if name in self._faulty_lets:
            raise Reported
        inner = replace(scope, lets=(*scope.lets, name), use=scope.use or node.span)
        try:
            value = self.part(statement[1], inner) if statement.kind == "let" else self.setting(name, inner.lets)
        except Reported:
            self._faulty_lets.add(name)
            raise
        return replace(value, span=node.span, alias=name)

    def _operation(self, kind: str, node: Node, operands: list[Expression], scope: Scope) -> Expression:
        names, span = self.names, node.span
        match kind, operands:
            case "and" | "or" | "not", _:
                self._refuse_half_comparison(node, operands)
                conditions = tuple(each(*(partial(as_condition, names, operand) for operand in operands)))
                if kind == "not":
                    return Operation(YES_OR_NO, span, conditions, "not")
                return (And if kind == "and" else Or)(YES_OR_NO, span, conditions)
            case "if", [condition, then]:
                if then.type != YES_OR_NO:
                    names.refuse(span, 'This "if" gives a value, so it needs an "else".', 'Add "else 0", for instance.')
                return If(YES_OR_NO, span, (as_condition(names, condition), then, Constant(YES_OR_NO, span, (), True)))
            case "if", [condition, then, other]:
                result, branches = self._one_type([then, other])
                return If(result, span, (as_condition(names, condition), *branches))
            case "otherwise", _:
                result, branches = self._one_type(operands)
                return Otherwise(result, span, branches)
            case "list_value", _:
                result, members = self._one_type(operands) if operands else (ANYTHING, ())
                if result.member:
                    names.refuse(span, "A list cannot hold lists.", 'Join lists with "+".')
                return Operation(list_of(result), span, self._plain(members), "list")
            case "plus", [left, right] if left.type.member or right.type.member:
                lists = [as_list(names, side, f"Put it in square brackets:  [{side.words}]") for side in operands]
                result, joined = self._one_type(lists)
                return Operation(result, span, joined, "join")
            case "negative", [operand]:
                return Operation(NUMBER, span, (Constant(NUMBER, span, (), 0), as_number(names, operand)), "-")
            case _ if kind in _SIGNS:
                left, right = each(*(partial(as_number, names, operand) for operand in operands))
                if not scope.in_measure:
                    keep_linear(self, scope, _SIGNS[kind], left, right)
                return Operation(NUMBER, span, (left, right), _SIGNS[kind])
            case "is_empty", [operand]:
                return Operation(YES_OR_NO, span, (operand,), "is empty")
        return self._comparison(kind, node, *operands)

    def _refuse_half_comparison(self, node: Node, operands: list[Expression]) -> None:
        """As in  day is "Mon" or "Tue"."""
        if node.kind == "or" and node[0].kind == "is" and node[1].kind in ("text", "number"):
            subject, first, second = (part.span.words for part in (*node[0].parts, node[1]))
            text = f"A condition is needed here, but {is_a(self.names, operands[1])}."
            self.names.refuse(node[1].span, text, f"Write  {subject} is in [{first}, {second}]")

    def _comparison(self, kind: str, node: Node, left: Expression, right: Expression) -> Expression:
        names = self.names
        if kind in _ORDERINGS:
            if left.type == right.type or TEXT not in (left.type, right.type):
                left, right = each(*(partial(as_number, names, side, True) for side in (left, right)))
            sides = tuple(as_number(names, side, or_date=True) for side in alike(names, left, right))
            return Operation(YES_OR_NO, node.span, sides, _ORDERINGS[kind])
        if kind == "is" and bool(left.type.member) != bool(right.type.member):
            one, many = (right, left) if left.type.member else (left, right)
            mend = f"Write  {one.words} {'is not in' if node.kind == 'is_not' else 'is in'} {many.words}"
            names.refuse(node.span, f"{is_a(names, many)}, not one value.", mend)
        if kind == "is_in":
            as_list(names, right, 'To compare two values, write "is".')
            if left.type.member:
                some, every = (f"{right.words} includes {word} {left.words}" for word in ("any", "all"))
                negation = "not " if node.kind == "is_not_in" else ""
                mend = f"Write  {negation}{every}  or  {negation}{some}"
                names.refuse(left.span, f'"is in" looks for one value, but {is_a(names, left)}.', mend)
        elif kind != "is":
            as_list(names, left, 'To look for one value in a list, write "is in".')
            as_list(names, right, f"Write  {right.words} is in {left.words}")
        sides = alike(names, left, right)
        return Operation(YES_OR_NO, node.span, sides if kind == "is" else self._plain(sides), kind.replace("_", " "))

    def _plain(self, values: tuple[Expression, ...]) -> tuple[Expression, ...]:
        for value in values:
            if value.counts:
                text = f'"{value.words}" is a count or total, which cannot be put in a list or looked for in one.'
                self.names.refuse(value.span, text, "Compare it with each value:  x is 2 or x is 4")
        return values

    def _one_type(self, values: list[Expression]) -> tuple[Type, tuple[Expression, ...]]:
        """The values converted to the type that they share."""
        model = values[0]
        for value in values[1:]:
            if bool(value.type.member) != bool(model.type.member):
                text = f"These do not go together: {is_a(self.names, model)}, but {is_a(self.names, value)}."
                self.names.refuse(value.span, text)
            first, second = alike(self.names, model, value)
            model = second if first.type.single == ANYTHING else first
        return model.type, tuple(alike(self.names, model, value)[1] for value in values)
