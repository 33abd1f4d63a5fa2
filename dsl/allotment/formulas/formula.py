"""Turns a typed expression into a function of a frame. Counts and totals are left to whoever asks."""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter

from allotment.basics.values import UNRANKED, Empty, Row, Value
from allotment.data.tables import Data
from allotment.policy.expressions import (
    SUBJECT,
    TARGET,
    Aggregate,
    And,
    Constant,
    Current,
    Curve,
    Expression,
    Field,
    GridCell,
    If,
    KeyOf,
    Operation,
    Or,
    Otherwise,
    PairRow,
    Rank,
    TableSize,
)
from allotment.policy.operations import OPERATIONS, Undefined, along_curve, finite, is_empty

Frame = dict[int, Value]
Formula = Callable[[Frame], Value]
Ranks = dict[Row, dict[Row, int]]


class NoValue(Exception):
    """An expression met an empty value, or divided by zero, in this frame."""

    def __init__(self, cause: Empty | str, expression: Expression, frame: Frame) -> None:
        self.cause, self.expression, self.frame = cause, expression, dict(frame)


class Formulas:
    def __init__(self, data: Data, ranks: Ranks, aggregate: Callable[[Aggregate], Formula] | None = None) -> None:
        self._data, self._ranks, self._aggregate = data, ranks, aggregate
        # The expression is kept so that its id stays its own.
        self._made: dict[tuple[int, str], tuple[Expression, Formula]] = {}
        # What `alike.by_target` has worked out, kept for whoever asks next.
        self.alike: dict[Formula, dict[tuple[Value, ...], dict[Row, Value]]] = {}

    def value(self, expression: Expression) -> Formula:
        return self._once(expression, "value", self._value)

    def condition(self, expression: Expression) -> Formula:
        """Gives yes or no, never empty."""
        sure = isinstance(expression, Operation | And | Or | Constant)
        return self.value(expression) if sure else self.limit(expression)

    def agreement(self, expression: Expression) -> Formula:
        """Whether groups can stand together. What has no value makes no group, so it agrees with none."""
        holds = self.condition(expression)

        def agrees(frame: Frame) -> Value:
            try:
                return holds(frame)
            except NoValue:
                return False

        return agrees

    def limit(self, expression: Expression) -> Formula:
        """Gives a value, which may be unlimited, but never empty."""
        return self._once(expression, "limit", lambda e: _checked(_present, e, self.value(e)))

    def number(self, expression: Expression) -> Formula:
        """Gives a number that can be added up."""
        return self._once(expression, "number", lambda e: _checked(finite, e, self.value(e)))

    def step(self, expression: Expression) -> Callable[..., Value]:
        """What an expression that needs all its operands does with their values."""
        match expression:
            case Operation():
                return OPERATIONS[expression.name]
            case Curve(points=points):
                return lambda value: along_curve(points, value)
            case Field():
                return _column(expression.column, expression)
            case KeyOf():
                return _column(expression.column, expression)
            case Rank():
                ranks = self._ranks
                return lambda subject, target: ranks[subject].get(target, UNRANKED)
            case PairRow():
                return self._pair_row(expression)
            case GridCell():
                return self._grid_cell(expression)
        raise TypeError(expression)

    def _once(self, expression: Expression, use: str, make: Callable[[Expression], Formula]) -> Formula:
        key = (id(expression), use)
        if key not in self._made:
            self._made[key] = (expression, make(expression))
        return self._made[key][1]

    def _value(self, expression: Expression) -> Formula:
        formula = self._formula(expression)
        if expression.size > 3 and not expression.counts and expression.reads in ({SUBJECT}, {TARGET}):
            return _remembered(formula, *expression.reads)
        return formula

    def _formula(self, expression: Expression) -> Formula:
        operands = expression.operands
        match expression:
            case Constant(value=constant):
                return lambda frame: constant
            case Current():
                return itemgetter(expression.position)
            case Field(operands=(Current(position=position),), column=column):
                return lambda frame: frame[position].cells[column]
            case TableSize():
                size = len(self._data.tables[expression.table].rows)
                return lambda frame: size
            case And():
                first, second = map(self.condition, operands)
                return lambda frame: first(frame) and second(frame)
            case Or():
                first, second = map(self.condition, operands)
                return lambda frame: first(frame) or second(frame)
            case Operation(name="not"):
                first = self.condition(operands[0])
                return lambda frame: not first(frame)
            case If():
                holds, first, second = self.condition(operands[0]), self.value(operands[1]), self.value(operands[2])
                return lambda frame: first(frame) if holds(frame) else second(frame)
            case Otherwise():
                first, second = map(self.value, operands)
                return lambda frame: second(frame) if is_empty(value := first(frame)) else value
            case Aggregate():
                assert self._aggregate is not None
                return self._aggregate(expression)
        return _applied(self.step(expression), expression, [self.value(operand) for operand in operands])

    def _pair_row(self, expression: PairRow) -> Callable[..., Value]:
        table = self._data.tables[expression.table]
        columns = [key.name for key in table.declaration.keys]
        rows = {tuple(row.cells[column] for column in columns): row for row in table.rows}
        return lambda *keys: rows.get(keys) or _lacking(Empty(table.place, keys))

    def _grid_cell(self, expression: GridCell) -> Callable[..., Value]:
        grid = self._data.grids[expression.grid]
        declared = grid.declaration.cells
        blank: Value = () if declared.type.member and declared.default is None else declared.default
        if blank is not None and (table := declared.type.single.table):
            by_key = self._data.tables[table].by_key
            blank = tuple(by_key[key] for key in blank) if declared.type.member else by_key[blank]

        def cell(row: Value, column: Value) -> Value:
            try:
                return grid.cells[row][column]
            except KeyError:
                return _lacking(Empty(grid.place, (row, column))) if blank is None else blank

        return cell


def _lacking(missing: Empty) -> Value:
    """Where a key is itself empty, that is the cause."""
    return next((key for key in missing.lacks if isinstance(key, Empty)), missing)


def _present(value: Value) -> Value:
    if type(value) is Empty:
        raise Undefined(value)
    return value


def _column(column: str | None, expression: Expression) -> Callable[[Value], Value]:
    gives_list = expression.type.member is not None

    def of_row(row: Value) -> Value:
        if type(row) is Empty:
            return () if gives_list else row
        return row.key if column is None else row.cells[column]

    def of_rows(rows: tuple[Row, ...]) -> tuple[Value, ...]:
        cells = map(of_row, rows)
        return tuple(v for cell in cells for v in (cell if type(cell) is tuple else (cell,)) if type(v) is not Empty)

    return of_rows if expression.operands[0].type.member else of_row


def _checked(check: Callable[[Value], Value], expression: Expression, formula: Formula) -> Formula:
    return _applied(check, expression, [formula])


def _applied(step: Callable[..., Value], expression: Expression, operands: list[Formula]) -> Formula:
    """One and two operands are spelled out, since these run for every pair of subject and target."""
    first, second = (*operands, *operands)[:2] if operands else (bool, bool)

    def of_one(frame: Frame) -> Value:
        try:
            return step(first(frame))
        except Undefined as undefined:
            raise NoValue(undefined.cause, expression, frame) from None

    def of_two(frame: Frame) -> Value:
        try:
            return step(first(frame), second(frame))
        except Undefined as undefined:
            raise NoValue(undefined.cause, expression, frame) from None

    def of_any(frame: Frame) -> Value:
        try:
            return step(*[operand(frame) for operand in operands])
        except Undefined as undefined:
            raise NoValue(undefined.cause, expression, frame) from None

    return {1: of_one, 2: of_two}.get(len(operands), of_any)


def _remembered(formula: Formula, position: int) -> Formula:
    known: dict[Row, Value] = {}

    def remembered(frame: Frame) -> Value:
        row = frame[position]
        if row not in known:
            known[row] = formula(frame)
        return known[row]

    return remembered
