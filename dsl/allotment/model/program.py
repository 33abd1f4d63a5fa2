"""The small core that every sentence is lowered to: linear rows over a circuit, and objectives in order."""

from __future__ import annotations

from dataclasses import dataclass, field

from allotment.basics.values import UNLIMITED, Row, Value, shown
from allotment.data.tables import Placement
from allotment.formulas.case import Case
from allotment.model.circuit import ALWAYS, Circuit
from allotment.model.gates import Spare
from allotment.model.linear import Constraint, Linear, Origin, Terms


@dataclass(frozen=True)
class Stage:
    """One thing to maximize. A priority has one, but a rank profile one for each rank, named by `step`."""

    objective: Linear
    priority: int
    step: str | None = None


@dataclass
class Program:
    """`gains` gives what each wish and goal adds to its score, for a weight of 1.

    `allowed` is all that `allow` and `forbid` leave. The circuit may lack some that a `require` makes impossible.
    """

    case: Case
    circuit: Circuit
    allowed: list[Placement]
    constraints: list[Constraint] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)
    reductions: set[str] = field(default_factory=set)
    idle: list[str] = field(default_factory=list)
    gains: dict[str, Linear] = field(default_factory=dict)
    first_gate_row: int = 0
    _written: set[tuple[int, bool]] = field(default_factory=set)

    def about(self, origin: Origin) -> str:
        return ", ".join(self.case.named(thing) if isinstance(thing, Row) else shown(thing) for thing in origin.about)

    def meaning_of(self, variable: int) -> str:
        """Of a gate's variable."""
        helper = self.circuit.helpers[variable]
        return ": ".join(filter(None, (self.about(helper.origin), helper.gate.meaning)))

    def keep_between(self, expression: Linear, low: Value, high: Value) -> None:
        circuit, terms = self.circuit, expression.terms
        low, high = low - expression.constant, high - expression.constant
        if low > high or low == UNLIMITED or high == -UNLIMITED or (not terms and not low <= 0 <= high):
            self.constraints.append(Constraint({}, 1, UNLIMITED, circuit.origin))
            return
        if set(terms.values()) == {1} and max(terms) < len(circuit.placements):
            low, high = -UNLIMITED if low <= 0 else low, UNLIMITED if high >= len(terms) else high
            if high < UNLIMITED:
                circuit.limits.note_most(circuit.origin.clause, terms, int(high))
        if terms and (low > -UNLIMITED or high < UNLIMITED):
            self.constraints.append(Constraint(terms, low, high, circuit.origin))

    def keep_nonnegative(self, expression: Linear, when: Linear = ALWAYS) -> None:
        """In whole steps, which rounds the limit inwards."""
        whole = self.circuit.in_steps(expression)
        if when.terms:
            if (low := self.circuit.lowest(whole)) < 0:
                self.keep_between(whole - low * (1 - when), 0, UNLIMITED)
        elif when.constant and all(coefficient < 0 for coefficient in whole.terms.values()):
            self.keep_between(-whole, -UNLIMITED, 0)
        elif when.constant:
            self.keep_between(whole, 0, UNLIMITED)

    def close(self, first_constraint: int = 0) -> None:
        """Writes the rows of the gates that the constraints from that one on use."""
        for constraint in self.constraints[first_constraint:] if self.circuit.helpers else ():
            for sign, limit in ((1, constraint.low), (-1, constraint.high)):
                if abs(limit) < UNLIMITED:
                    self._hold_down(constraint.terms, sign, 0)

    def add_stage(self, stage: Stage) -> None:
        self._hold_down(stage.objective.terms, 1, len(self.stages))
        self.stages.append(stage)

    def _hold_down(self, terms: Terms, sign: int, stage: int) -> None:
        """Keeps a solver from overstating sign × terms by misstating a gate."""
        circuit = self.circuit
        waiting = [(v, c * sign > 0) for v, c in terms.items() if v in circuit.helpers]
        for need in waiting:
            if need in self._written:
                continue
            self._written.add(need)
            variable, against_over = need
            helper, own = circuit.helpers[variable], Linear({variable: 1})
            circuit.origin = origin = helper.origin
            for row in (helper.gate.not_over if against_over else helper.gate.not_under)(own, circuit):
                self.constraints.append(
                    Constraint(row.terms, -row.constant, UNLIMITED, origin, stage, type(row) is Spare)
                )
                waiting += [(v, c > 0) for v, c in row.terms.items() if v in circuit.helpers and v != variable]
