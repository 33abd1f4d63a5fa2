"""Turns values that are missing into messages that name their file, row and column."""

from __future__ import annotations

from dataclasses import replace
from heapq import nsmallest
from operator import itemgetter

from allotment.basics.messages import Message, Mistakes, Place
from allotment.basics.phrases import listed
from allotment.basics.values import Empty, Row, shown
from allotment.data.tables import Data
from allotment.formulas.formula import Formulas, NoValue
from allotment.policy.expressions import SUBJECT, TARGET, Field, GridCell, Rank
from allotment.policy.policy import Clause

# Each cell or set of rows that shares a trouble, with its place in the files and who needed it.
_Cases = dict[object, tuple[tuple[int, ...], NoValue, str]]


def named(data: Data, row: Row) -> str:
    """`student "S001"`, and for a number in a list, `cycle 2`."""
    declaration = data.tables[row.table].declaration
    bare = declaration.values is not None and not isinstance(row.cells["value"], str)
    return f"{declaration.singular} {row.key}" if bare else f'{declaration.singular} "{row.key}"'


def clause_title(clause: Clause) -> str:
    kind = type(clause).__name__.lower()
    return f'the {kind} "{clause.name}"'


def in_more_rows(others: list[str], count: int, rows: str = "rows") -> str:
    """Ends a message that stands for `count` of them, naming some besides the first."""
    if count == 1:
        return ""
    among = "among them" if count > len(others) + 1 else "the other is" if count == 2 else "the others are"
    return f" This is so for {count:,} {rows}" + (f": {among} {listed(others)}." if others else ".")


def _in_file_order(place: Place | None) -> tuple[bool, str, int]:
    return (place.line is None, place.file, place.line or place.row or 0) if place else (False, "", 0)


class Troubles:
    """Gathers them, so that one run gives them all and the same mistake in many rows is one message."""

    def __init__(self, data: Data, formulas: Formulas) -> None:
        self._data, self._formulas = data, formulas
        self._found: dict[object, _Cases] = {}

    def note(self, trouble: NoValue, needer: str) -> None:
        cause, expression = trouble.cause, trouble.expression
        cell = cause.place if isinstance(cause, Empty) else None
        kind = (cell.file, cell.sheet, cell.header) if cell else (expression.span.start, expression.span.end)
        cases = self._found.setdefault(kind, {})
        cell = cell or self._culprit(trouble)
        rows = tuple(trouble.frame.get(position) for position in sorted(expression.reads))
        # The lottery decides which is met first, so the message is made of the one that comes first in the files.
        order = (cell and cell.row) or 0, *(row.index for row in rows if isinstance(row, Row))
        case = (isinstance(cause, Empty) and cause.lacks) or cell or rows
        if case not in cases or order < cases[case][0]:
            cases[case] = (order, trouble, needer)

    def raise_any(self) -> None:
        messages = [self._of_all(cases) for cases in self._found.values()]
        if messages:
            raise Mistakes(*sorted(messages, key=lambda m: _in_file_order(m.place)))

    def _of_all(self, cases: _Cases) -> Message:
        (_, trouble, needer), *_ = found = nsmallest(4, cases.values(), key=itemgetter(0))
        first = self.message(trouble, needer)
        rows = [order[0] for order, _, _ in found]
        if all(rows) and len(set(rows)) == len(rows):
            more = in_more_rows([f"row {row}" for row in rows[1:]], len(cases))
        else:
            more = in_more_rows([], len(cases), "cases")
        return replace(first, text=first.text + more, count=len(cases))

    def message(self, trouble: NoValue, needer: str) -> Message:
        cause, expression = trouble.cause, trouble.expression
        use = f'"{expression.words}" in {needer} (line {expression.span.place.line})'
        if isinstance(cause, str):
            rows = [value for position, value in sorted(trouble.frame.items()) if position in expression.reads]
            about = listed(named(self._data, row) if isinstance(row, Row) else shown(row) for row in rows)
            mend = 'Correct the value, or leave this case out with "if" or "where".'
            text = f"{use} {cause}{f', for {about}' if about else ''}."
            if not expression.reads:
                mend = "Correct the calculation, or the settings that it uses."
            return Message(text, self._culprit(trouble) or expression.span.place, mend)
        if cause.place is None:
            pair = [named(self._data, row) for role in (SUBJECT, TARGET) if (row := trouble.frame.get(role))]
            whose = f"{pair[0]} did not rank {pair[1]}" if len(pair) == 2 else "a target is unranked"
            rank = next((part for part in expression.walk() if isinstance(part, Rank)), expression)
            mend = 'Add "where ranked", write "rank otherwise 99", or add a rule "allow only when ranked".'
            return Message(f"{use} has no value, since {whose}.", rank.span.place, mend)
        fallback = 'or say what to use instead with "otherwise".'
        if cause.lacks:
            keys = listed(named(self._data, row) for row in cause.lacks)
            mend = f'Add it, bar such placements with a rule "allow only when … is not empty", {fallback}'
            return Message(f"There is no entry for {keys}, but {use} needs one.", cause.place, mend)
        mend = f'Fill it in, give the column a "default", {fallback}'
        return Message(f"This cell is empty, but {use} needs a value.", cause.place, mend)

    def _culprit(self, trouble: NoValue) -> Place | None:
        """The cell that holds the zero or the `unlimited`, or else the first that the expression reads."""
        if not isinstance(trouble.cause, str):
            return None
        zero = "zero" in trouble.cause
        suspect = trouble.expression.operands[-1] if zero else trouble.expression
        cells = []
        for part in suspect.walk():
            if isinstance(part, Field | GridCell) and part.type.kind == "number" and not suspect.counts:
                try:
                    cells.append(self._cell(part, trouble))
                except (NoValue, KeyError):
                    continue
        found = [cell for cell in cells if cell]
        return next(
            (cell for cell in found if cell.value == ("0" if zero else "unlimited")), found[0] if found else None
        )

    def _cell(self, part: Field | GridCell, trouble: NoValue) -> Place | None:
        row, *column = (self._formulas.value(operand)(trouble.frame) for operand in part.operands)
        value = shown(self._formulas.value(part)(trouble.frame))
        if not isinstance(row, Row):
            return None
        if isinstance(part, GridCell):
            return replace(self._data.grids[part.grid].place, header=shown(column[0]), value=value)
        return replace(self._data.tables[row.table].place_of(row, part.column), value=value)
