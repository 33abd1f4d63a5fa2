"""Says why a condition gave the answer that it gave, with the values that decided it."""

from __future__ import annotations

from allotment.basics.phrases import listed
from allotment.basics.values import Empty, Row, Value, shown
from allotment.formulas.formula import Formulas, Frame
from allotment.policy.expressions import And, Constant, Current, Expression, If, KeyOf, Operation, Or, Rank
from allotment.policy.operations import COMPARISONS

_RELATIONS = {
    ("<", True): "below", ("<", False): "not below", ("<=", True): "not above", ("<=", False): "above",
    (">", True): "above", (">", False): "not above", (">=", True): "not below", (">=", False): "below",
}  # fmt: skip


def reason(formulas: Formulas, condition: Expression, frame: Frame) -> str:
    """For instance: `student.passed lacks IE301`, or `course.students is 120, above room.capacity (85)`."""
    return ", and ".join(dict.fromkeys(_Reasons(formulas, frame).facts(condition)))


class _Reasons:
    def __init__(self, formulas: Formulas, frame: Frame) -> None:
        self.formulas, self.frame = formulas, frame

    def value(self, expression: Expression) -> Value:
        return self.formulas.value(expression)(self.frame)

    def facts(self, condition: Expression) -> list[str]:
        answer, operands = self.value(condition), condition.operands
        if isinstance(condition, Constant) and condition.alias is None:
            return []
        match condition:
            case And() | Or():
                first, second = operands
                if answer == isinstance(condition, Or):
                    return self.facts(first if self.value(first) == answer else second)
                return self.facts(first) + self.facts(second)
            case If():
                return self.facts(operands[0]) + self.facts(operands[1 if self.value(operands[0]) else 2])
            case Operation(name="not"):
                return self.facts(operands[0])
            case Operation(name="is empty", operands=(Rank(),)):
                return ["it was not ranked" if answer else f"it was ranked {self.value(operands[0])}"]
            case Operation(name="is empty"):
                return [self.stated(operands[0])]
            case Operation(name="is in"):
                return [f"{self.cited(operands[0])} is {'' if answer else 'not '}in {self.cited(operands[1])}"]
            case Operation(name="includes all" | "includes any"):
                return [self._inclusion(condition, answer)]
            case Operation(name=sign) if sign in COMPARISONS:
                return [self._comparison(sign, answer, *operands)]
        return [self.stated(condition)]

    def stated(self, expression: Expression) -> str:
        return f"{expression.words} is {_written(self.value(expression))}"

    def cited(self, expression: Expression) -> str:
        value = self.value(expression)
        if _is_literal(expression):
            return expression.words
        if isinstance(expression.operands[0] if isinstance(expression, KeyOf) else expression, Current):
            return f"{expression.words} {_written(value)}"
        return f"{expression.words} ({_written(value)})"

    def _comparison(self, sign: str, answer: bool, left: Expression, right: Expression) -> str:
        if sign != "is":
            subject = f"{left.words} is" if _is_literal(left) else f"{self.stated(left)},"
            return f"{subject} {_RELATIONS[sign, answer]} {self.cited(right)}"
        if isinstance(self.value(right), Empty):
            return self.stated(right)
        if answer:
            return self.stated(left) if _is_literal(right) else f"{self.stated(left)}, as is {right.words}"
        return f"{self.stated(left)}, not {self.cited(right)}"

    def _inclusion(self, condition: Operation, answer: bool) -> str:
        have, wanted = condition.operands
        held = self.value(have)
        if answer:
            common = [shown(value) for value in self.value(wanted) if value in held]
            return f"{have.words} includes {listed(common)}" if common else self.stated(wanted)
        missing = [shown(value) for value in self.value(wanted) if value not in held]
        return f"{have.words} lacks {listed(missing, most=12)}" if missing else self.stated(wanted)


def _is_literal(expression: Expression) -> bool:
    plain_list = isinstance(expression, Operation) and expression.name == "list" and not expression.reads
    return expression.alias is None and (isinstance(expression, Constant) or plain_list)


def _written(value: Value) -> str:
    if isinstance(value, tuple):
        return listed(map(shown, value), most=8) or "empty"
    return f'"{shown(value)}"' if isinstance(value, str | Row) else shown(value)
