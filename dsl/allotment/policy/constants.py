"""Values that are known before any data is read: settings, defaults, priorities and the points of curves."""

from __future__ import annotations

import re
import shlex
from dataclasses import replace

from allotment.basics.limits import LONGEST_RANGE, MOST_DIGITS
from allotment.basics.messages import Message
from allotment.basics.values import UNLIMITED, Fraction, Value, exact_number, shown, simplest
from allotment.policy.expressions import And, Constant, Curve, Expression, If, Operation, Or, Otherwise
from allotment.policy.names import Names, Reported
from allotment.policy.operations import OPERATIONS, Undefined, along_curve, is_empty
from allotment.policy.schema import NUMBER, TEXT, YES_OR_NO, Type, list_of
from allotment.policy.types import ANYTHING, described

_NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d\d?)?)\s*(%?)", re.ASCII)
_YES_OR_NO = {"yes": True, "true": True, "no": False, "false": False}


def worked_out(names: Names, expression: Expression) -> Constant:
    try:
        return Constant(expression.type, expression.span, (), simplest(_value(expression)))
    except Undefined as undefined:
        names.refuse(expression.span, f'"{expression.words}" {undefined.cause}.', "Correct the calculation.")


def _value(expression: Expression) -> Value:
    operands = expression.operands
    match expression:
        case Constant():
            return expression.value
        case Operation():
            return _within_limits(OPERATIONS[expression.name](*map(_value, operands)))
        case And():
            return all(map(_value, operands))
        case Or():
            return any(map(_value, operands))
        case If():
            return _value(operands[1 if _value(operands[0]) else 2])
        case Otherwise():
            return _value(operands[1]) if is_empty(first := _value(operands[0])) else first
        case Curve():
            return along_curve(expression.points, _value(operands[0]))
    raise Undefined("needs the data, which is not known yet at this place")


def _within_limits(value: Value) -> Value:
    """Settings that join each other could otherwise double in length with each line."""
    if isinstance(value, tuple) and len(value) > LONGEST_RANGE:
        raise Undefined(f"gives a list of more than {LONGEST_RANGE:,} values, which is the limit")
    return value


def replaced(names: Names, name: str, written: Constant, given: str) -> Constant:
    """The setting with the value that --set gave, which must be of the same type."""
    kind = written.type
    if kind.member:
        texts = [text for text in re.split("[,;]", given.strip().removeprefix("[").removesuffix("]")) if text.strip()]
        kind = list_of(TEXT) if kind.member == ANYTHING else kind
        members = tuple(_read(text, kind.single) for text in texts)
        value = None if None in members else members
    else:
        value = _read(given, kind)
    if value is None:
        text = f'The setting "{name}" is {described(names, kind)}, and "{given}" is not.'
        spelled = written.words if _NUMBER.fullmatch(written.words) else shown(written.value)
        example = shlex.quote(f"{name}={spelled}")
        names.note(Message(text, None, f"Write it as the spec does:  --set {example}"))
        raise Reported
    return replace(written, type=kind, value=value)


def _read(given: str, kind: Type) -> Value:
    text = given.strip()
    if kind == YES_OR_NO:
        return _YES_OR_NO.get(text.casefold())
    if kind != NUMBER:
        return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
    if text == "unlimited":
        return UNLIMITED
    match = _NUMBER.fullmatch(text) if len(text) <= MOST_DIGITS else None
    return match and simplest(Fraction(exact_number(match[1]), 100 if match[2] else 1))
