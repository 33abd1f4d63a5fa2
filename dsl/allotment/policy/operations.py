"""What each operation does to plain values. The arithmetic is exact, and empty is never taken for 0."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from itertools import pairwise

from allotment.basics.limits import MOST_DIGITS
from allotment.basics.values import NO_RANK, UNLIMITED, UNRANKED, Empty, Fraction, Number, Value, exact_number, simplest

COMPARISONS = ("is", "<", "<=", ">", ">=")
_LARGEST = 10**MOST_DIGITS
_TOO_LONG = f"gives a number of more than {MOST_DIGITS:,} digits, which is the limit"


class Undefined(Exception):
    """An operation has no result: `cause` is the empty value that it met, or says what else went wrong."""

    def __init__(self, cause: Empty | str) -> None:
        self.cause = cause


def _passed_on(*values: Value) -> Empty:
    empty: Empty = next(value for value in values if type(value) is Empty)
    return NO_RANK if empty is UNRANKED else empty


def _arithmetic(calculate: Callable[[Value, Value], Value]) -> Callable[[Value, Value], Value]:
    def operation(left: Value, right: Value) -> Value:
        if type(left) is Empty or type(right) is Empty:
            return _passed_on(left, right)
        try:
            result = calculate(left, right)
        except OverflowError:
            raise Undefined('calculates with "unlimited" and a number of hundreds of digits') from None
        if type(result) is float and math.isnan(result):
            raise Undefined('calculates with "unlimited" in a way that has no result')
        return result

    return operation


def _short(result: Value) -> Value:
    """Lets that multiply each other could otherwise double the digits with each line."""
    if type(result) is not float and (abs(result.numerator) > _LARGEST or result.denominator > _LARGEST):
        raise Undefined(_TOO_LONG)
    return result


def _divide(left: Value, right: Value) -> Value:
    if not right:
        raise Undefined("divides by zero")
    if type(right) is float:
        return math.nan if type(left) is float else 0
    return left / right if type(left) is float else Fraction(left, right)


def _power(base: Value, exponent: Value) -> Value:
    exponent = simplest(exponent)
    if type(base) is float or type(exponent) is float:
        return math.nan
    if not base:
        return _divide(1, 0) if exponent < 0 else int(not exponent)
    if abs(exponent) * math.log10(max(abs(base.numerator), base.denominator)) > MOST_DIGITS:
        raise Undefined(_TOO_LONG)
    if type(exponent) is int:
        return base**exponent if exponent >= 0 else Fraction(base) ** exponent
    if base < 0:
        raise Undefined("takes a root of a negative number")
    try:
        # Roots are not fractions. Twelve digits keep the exact ones exact: 8 ^ (1/3) is 2.
        return exact_number(f"{float(base) ** float(exponent):.12g}")
    except (OverflowError, ZeroDivisionError):
        raise Undefined("takes a root of a number that is too large or too small") from None


def _round(value: Value, digits: Value = 0) -> Value:
    """Halves go away from zero, as in a spreadsheet."""
    if type(value) is float:
        return value
    scale = Fraction(10) ** digits
    whole = math.floor(abs(value) * scale + Fraction(1, 2))
    return simplest((whole if value >= 0 else -whole) / scale)


def _function(calculate: Callable[..., Value]) -> Callable[..., Value]:
    def operation(*values: Value) -> Value:
        return _passed_on(*values) if Empty in map(type, values) else calculate(*values)

    return operation


def _ordering(compare: Callable[[Value, Value], bool]) -> Callable[[Value, Value], bool]:
    def operation(left: Value, right: Value) -> bool:
        if type(left) is not Empty and type(right) is not Empty:
            return compare(left, right)
        for side in (left, right):
            if type(side) is Empty and side is not UNRANKED:
                raise Undefined(side)
        return compare(left is UNRANKED, right is UNRANKED)

    return operation


def _same(left: Value, right: Value) -> bool:
    if type(left) is tuple:
        return bool(left) and set(left) == set(right)
    return type(left) is not Empty and bool(left == right)


def is_empty(value: Value) -> bool:
    return type(value) is Empty or (type(value) is tuple and not value)


def truth(value: Value) -> bool:
    if type(value) is Empty:
        raise Undefined(value)
    return bool(value)


def along_curve(points: tuple[tuple[Number, Number], ...], value: Value) -> Value:
    if type(value) is Empty:
        return _passed_on(value)
    if value <= points[0][0]:
        return points[0][1]
    for (start, low), (end, high) in pairwise(points):
        if value <= end:
            return low + _divide((high - low) * (value - start), end - start)
    return points[-1][1]


def finite(value: Value) -> Number:
    """For what enters a total or a goal."""
    if type(value) is Empty:
        raise Undefined(value)
    if abs(value) == UNLIMITED:
        raise Undefined('is "unlimited", where a plain number is needed')
    return value  # type: ignore[no-any-return]


OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(lambda left, right: _short(left * right)),
    "/": _arithmetic(lambda left, right: _short(_divide(left, right))),
    "^": _arithmetic(_power),
    "min": _function(min),
    "max": _function(max),
    "abs": _function(abs),
    "round": _function(_round),
    "is": _same,
    "<": _ordering(operator.lt),
    "<=": _ordering(operator.le),
    ">": _ordering(operator.gt),
    ">=": _ordering(operator.ge),
    "not": lambda value: not truth(value),
    "is empty": is_empty,
    "is in": lambda value, members: value in members,
    "includes all": lambda members, wanted: all(value in members for value in wanted),
    "includes any": lambda members, wanted: any(value in members for value in wanted),
    "list": lambda *values: tuple(value for value in values if type(value) is not Empty),
    "join": operator.add,
    "size": len,
}
