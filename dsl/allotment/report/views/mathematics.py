"""A clause's mathematics: a sample of the very rows of the model, with names in place of numbers."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

from allotment.basics.values import UNLIMITED, Number, shown
from allotment.model.linear import Constraint, Terms
from allotment.model.program import Program
from allotment.policy.policy import ASSIGN, Allow, Clause, Goal, Rule

_MOST_ROWS, _MOST_TERMS = 4, 4
# Rows of a new shape are looked for among this many at each end: a clause's own come first, and its gates' last.
_ROWS_SEARCHED = 40


@dataclass(frozen=True)
class Mathematics:
    """`sample` gives what each row is about, and the row. `helpers` gives the name and meaning of those in view.

    `gain` is what a wish or goal adds to the score for a weight of 1. `left` is for `allow` and `forbid` rules: the
    placements that all of them together leave, and out of how many.
    """

    rows: int
    sample: list[tuple[str, str]]
    helpers: list[tuple[str, str]]
    gain: str | None
    left: tuple[int, int] | None


def mathematics_of(program: Program | None) -> dict[str, Mathematics]:
    """By the name of each clause, and of `assign`. A run has no program when time ran out before it was built."""
    if program is None:
        return {}
    writer, policy = _Writer(program), program.case.policy
    clauses: list[Clause] = [*policy.rules, *policy.wishes, *policy.goals]
    return {ASSIGN: writer.of(ASSIGN, None)} | {clause.name: writer.of(clause.name, clause) for clause in clauses}


class _Writer:
    def __init__(self, program: Program) -> None:
        self.program, self.circuit = program, program.circuit
        self._rows: dict[str, list[Constraint]] = {}
        for constraint in program.constraints:
            self._rows.setdefault(constraint.origin.clause, []).append(constraint)

    def of(self, name: str, clause: Clause | None) -> Mathematics:
        """`clause` is None for `assign`."""
        program, rows = self.program, self._rows.get(name, [])
        names: dict[int, str] = {}
        gain = program.gains.get(name)
        written = None if gain is None else self._sum(gain.terms, names, gain.constant)
        sample = [(program.about(row.origin), self._row(row, names)) for row in self._sample(rows)]
        if isinstance(clause, Goal) and clause.value is None:
            stages = [stage for stage in program.stages if stage.priority == clause.priority and stage.step]
            steps = [(f"{one.step}, step {at} of {len(stages)}", one.objective) for at, one in enumerate(stages, 1)]
            written = None
            sample = [(step, f"maximize {self._sum(count.terms, names)}") for step, count in steps[:_MOST_ROWS]]
        helpers = [(own, program.meaning_of(variable)) for variable, own in names.items()]
        left = None
        if isinstance(clause, Rule) and isinstance(clause.sentence, Allow):
            case = program.case
            left = (len(self.program.allowed), len(case.subjects) * len(case.targets) * len(case.slots))
        return Mathematics(len(rows), sample, helpers, written, left)

    def _sample(self, rows: list[Constraint]) -> list[Constraint]:
        """One of each shape, and a second row if all are alike."""
        shapes: dict[object, Constraint] = {}
        for row in rows[:_ROWS_SEARCHED] + rows[-_ROWS_SEARCHED:]:
            gates = frozenset((type(self.circuit.helpers[v].gate), row.terms[v] > 0) for v in self._helpers(row.terms))
            shapes.setdefault((row.low == -UNLIMITED, row.high == UNLIMITED, not row.terms, gates), row)
        return list(shapes.values())[:_MOST_ROWS] if len(shapes) > 1 else rows[:2]

    def _helpers(self, terms: Terms) -> list[int]:
        return sorted(terms.keys() & self.circuit.helpers.keys())

    def _row(self, row: Constraint, names: dict[int, str]) -> str:
        terms = self._sum(row.terms, names)
        if row.low == row.high:
            return f"{terms} = {_exact(row.low)}"
        if row.high == UNLIMITED:
            return f"{terms} ≥ {_exact(row.low)}"
        return ("" if row.low == -UNLIMITED else f"{_exact(row.low)} ≤ ") + f"{terms} ≤ {_exact(row.high)}"

    def _sum(self, terms: Terms, names: dict[int, str], constant: Number = 0) -> str:
        most = len(terms) if len(terms) <= _MOST_TERMS + 1 else _MOST_TERMS
        chosen = list(dict.fromkeys([*self._helpers(terms)[: _MOST_TERMS // 2], *islice(terms, most)]))[:most]
        pieces = [_signed(terms[variable], self._name(variable, names)) for variable in chosen]
        pieces += [f"+ … ({len(terms) - most:,} more terms)"] if len(terms) > most else []
        pieces += [_signed(constant, "")] if constant else []
        return " ".join(pieces).removeprefix("+ ") or "0"

    def _name(self, variable: int, names: dict[int, str]) -> str:
        if variable in self.circuit.helpers:
            return names.setdefault(variable, f"y{len(names) + 1}")
        return f"x[{', '.join(row.key for row in self.circuit.placements[variable] if row)}]"


def _signed(factor: Number, name: str) -> str:
    size = "" if name and abs(factor) == 1 else _exact(max(factor, -factor))
    return f"{'−' if factor < 0 else '+'} {'·'.join(filter(None, (size, name)))}"


def _exact(number: Number) -> str:
    """As a fraction where decimals would round it."""
    fits = isinstance(number, float) or 10**4 % number.denominator == 0
    return (shown(number) if fits else str(number)).replace("-", "−")
