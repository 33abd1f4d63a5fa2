"""Programs, and the problems that reductions make of them, as Pyomo models."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from allotment.basics.values import UNLIMITED, Value
from allotment.model.linear import Terms

if TYPE_CHECKING:
    from allotment.model.program import Program

# The terms and the two limits, which is how a Constraint begins.
PlainRow = tuple[Value, ...]

# Larger coefficients than this cost a solver its accuracy, so such a row is divided down.
_LARGEST_COEFFICIENT = 10**6


class Column(NamedTuple):
    low: Value
    high: Value
    whole: bool


BINARY = Column(0, 1, True)


def column_of(program: Program, variable: int) -> Column:
    helper = program.circuit.helpers.get(variable)
    return BINARY if helper is None else Column(helper.low, helper.high, helper.whole)


def whole_model(program: Program) -> Any:
    """`place[subject, target, slot]` by keys, `helper[n]`, `row[n]`, and `score[n]`, of which the first is active.

    For the next priority, hold `score[0]` at its best with a constraint, and activate `score[1]`.
    """
    from pyomo.core import Binary, ConcreteModel, Objective, Var, maximize

    model = ConcreteModel(name="allotment")
    keys = [tuple(row.key for row in placement if row) for placement in program.circuit.placements]
    model.place = Var(keys, domain=Binary)
    objectives = [stage.objective for stage in program.stages]
    used = {v for terms in (*(c.terms for c in program.constraints), *(o.terms for o in objectives)) for v in terms}
    helpers = {v: column_of(program, v) for v in program.circuit.helpers if v in used}
    variables = {**dict(enumerate(model.place.values())), **_add_variables(model, "helper", helpers)}
    _add_constraints(model, variables, program.constraints)
    scores = [_sum(model, variables, o.terms) + float(o.constant) for o in objectives] or [_sum(model, variables, {})]
    model.score = Objective(range(len(scores)), rule=lambda _, index: scores[index], sense=maximize)
    for index in range(1, len(scores)):
        model.score[index].deactivate()
    return model


def plain_model(
    columns: Mapping[int, Column], constraints: Sequence[PlainRow], objective: Terms, divided: bool = True
) -> Any:
    """`x[variable]`, `row[n]` and `score`, to be maximized."""
    from pyomo.core import ConcreteModel, Objective, maximize

    model = ConcreteModel()
    variables = _add_variables(model, "x", columns)
    _add_constraints(model, variables, constraints, divided)
    model.score = Objective(expr=_sum(model, variables, objective), sense=maximize)
    return model


def _add_variables(model: Any, name: str, columns: Mapping[int, Column]) -> dict[int, Any]:
    from pyomo.core import Binary, Integers, Reals, Var

    model.add_component(name, Var(list(columns), domain=Binary))
    variables = dict(zip(columns, model.component(name).values(), strict=True))
    for number, column in columns.items():
        if column is not BINARY and column != BINARY:
            variables[number].domain = Integers if column.whole else Reals
            variables[number].bounds = (float(column.low), float(column.high))
    return variables


def _add_constraints(
    model: Any, variables: dict[int, Any], constraints: Sequence[PlainRow], divided: bool = True
) -> None:
    from pyomo.core import Constraint

    def row(_: object, index: int) -> tuple[Value, ...]:
        terms, low, high = constraints[index][:3]
        if divided and (scale := divisor(terms)) > 1:
            terms = {variable: coefficient / scale for variable, coefficient in terms.items()}
            low, high = (limit if abs(limit) == UNLIMITED else limit / scale for limit in (low, high))
        body = _sum(model, variables, terms)
        if low == high:
            return body, float(low)
        return None if low == -UNLIMITED else float(low), body, None if high == UNLIMITED else float(high)

    model.row = Constraint(range(len(constraints)), rule=row)


def divisor(terms: Terms) -> int:
    largest = max(map(abs, terms.values()), default=1)
    return 1 if largest <= _LARGEST_COEFFICIENT else 1 << int(largest // _LARGEST_COEFFICIENT).bit_length()


def _sum(model: Any, variables: dict[int, Any], terms: Terms) -> Any:
    from pyomo.core import Var
    from pyomo.core.expr.numeric_expr import LinearExpression, MonomialTermExpression

    if not terms:
        # To Pyomo a sum of nothing is no expression, so it gets a variable that is always 0.
        if model.component("zero") is None:
            model.zero = Var(bounds=(0, 0))
        return LinearExpression([model.zero])
    return LinearExpression(
        [variables[v] if c == 1 else MonomialTermExpression((float(c), variables[v])) for v, c in terms.items()]
    )
