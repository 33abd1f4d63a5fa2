"""Folds slots that nothing tells apart, so that only who goes where is left to choose."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count

from allotment.basics.values import UNLIMITED
from allotment.model.circuit import Circuit
from allotment.model.gates import AnyOf
from allotment.model.linear import Constraint, Linear, Origin, count_of, total
from allotment.model.pyomo_model import BINARY, Column
from allotment.policy.expressions import SLOT, Current, Expression, OverGroups, OverPlacements
from allotment.policy.policy import Holds, Measure, Policy, Takes, Twice, expressions_in
from allotment.solve.problem import Problem
from allotment.solve.reductions.folding import Folding, fold


def tells_slots_apart(policy: Policy) -> bool:
    """By a slot's value or data. To group or count by the slot itself tells nothing."""
    clauses = tuple(clause for clause in policy.clauses if not isinstance(clause, Measure))
    parts = [part for whole in expressions_in((policy.assign.quantity, clauses)) for part in whole.walk()]
    sentences = [*(rule.sentence for rule in policy.rules), *(wish.sentence for wish in policy.wishes)]
    groupings = [sentence.grouping for sentence in sentences if isinstance(sentence, Takes | Twice | Holds)]
    groupings += [*(part.grouping for part in parts if isinstance(part, OverGroups))]
    by_slot = [group for grouping in groupings for group in grouping.groups if _is_slot(group.member)]
    counted = [
        v for part in parts if isinstance(part, OverPlacements) and part.summary == "different" for v in part.operands
    ]
    harmless = {id(value) for value in (*counted, *(group.member for group in by_slot))}
    slots = {(group.position, group.member.type) for group in by_slot}
    return any(
        (_is_slot(part) and id(part) not in harmless)
        or (isinstance(part, Current) and (part.position, part.type) in slots)
        for part in parts
    )


def _is_slot(value: Expression) -> bool:
    return isinstance(value, Current) and value.position == SLOT


def fold_slots(problem: Problem, circuit: Circuit) -> Folding:
    folding = fold(problem, _labels(circuit))
    return replace(folding, folded=_OpenCounts(folding, circuit).strengthened())


def _labels(circuit: Circuit) -> dict[int, int]:
    """Placements that differ only in their slot get one label, and so do gates made alike from such."""
    known: dict[Hashable, int] = {}
    labels = {v: known.setdefault(placement[:2], v) for v, placement in enumerate(circuit.placements)}
    for variable, helper in circuit.helpers.items():
        inputs = sorted(
            (part.constant, *sorted((labels[v], c) for v, c in part.terms.items())) for part in helper.gate.inputs
        )
        labels[variable] = known.setdefault((type(helper.gate), *inputs), variable)
    return labels


class _OpenCounts:
    """Adds what summing loses about a row that binds only in open slots, such as "the smallest group is at most this".

    Summed over n open slots, the row holds n × (what all slots share). A binary for each n makes that linear.
    """

    def __init__(self, folding: Folding, circuit: Circuit) -> None:
        self.folding, self.circuit = folding, circuit
        self.columns, self.rows = dict(folding.folded.columns), list(folding.folded.constraints)
        self.fresh = count(min(0, *self.columns) - 1, -1)
        self.choices: dict[int, list[Linear]] = {}

    def strengthened(self) -> Problem:
        for alike in self.folding.open_rows:
            if alike[0].high == UNLIMITED and not alike[0].spare and (flag := self._flag(alike)) is not None:
                self._add(alike[0], flag)
        return replace(self.folding.folded, columns=self.columns, constraints=self.rows)

    def _flag(self, alike: list[Constraint]) -> int | None:
        """The first row's open flag, if each row has its own, beside placements behind it and variables all share."""
        members, class_of = self.folding.members, self.folding.class_of
        shared = {v: c for v, c in alike[0].terms.items() if len(members[class_of[v]]) == 1}
        flags: list[int] = []
        seen: set[int] = set()
        for row in alike if shared else ():
            own = [v for v in row.terms if v not in shared]
            gates = [v for v in own if v in self.circuit.helpers]
            if len(gates) != 1 or any(row.terms.get(v) != c for v, c in shared.items()) or seen & set(own):
                return None
            if not isinstance(self.circuit.helpers[gates[0]].gate, AnyOf):
                return None
            if not self.circuit.implying(Linear({gates[0]: 1})).issuperset(own):
                return None
            flags += gates
            seen.update(own)
        classes = {class_of[variable] for variable in seen}
        whole = sum(len(members[name]) for name in classes) == len(seen) == len(classes) * len(alike)
        return flags[0] if flags and whole else None

    def _add(self, row: Constraint, flag: int) -> None:
        members, class_of = self.folding.members, self.folding.class_of
        shared = Linear(
            {v: c for v, c in row.terms.items() if len(members[class_of[v]]) == 1}, row.terms[flag] - row.low
        )
        behind = Linear({class_of[v]: c for v, c in row.terms.items() if v != flag and v not in shared.terms})
        ends = [sorted(c * end for end in self.columns[v][:2]) for v, c in shared.terms.items()]
        low, high = (shared.constant + sum(end[side] for end in ends) for side in (0, 1))
        pieces = []
        for chosen in self._choices(class_of[flag]):
            pieces.append(piece := self._variable(Column(min(low, 0), max(high, 0), False)))
            self._keep(piece - low * chosen)
            self._keep(high * chosen - piece)
        self._keep(shared - total(pieces), exactly=True)
        self._keep(behind + total(number * piece for number, piece in enumerate(pieces)))

    def _choices(self, flags: int) -> list[Linear]:
        """A binary for each number of these flags that may be on."""
        if flags not in self.choices:
            members = self.folding.members[flags]
            choices = self.choices[flags] = [self._variable(BINARY) for _ in range(len(members) + 1)]
            self._keep(total(choices) - 1, exactly=True)
            self._keep(
                total(number * chosen for number, chosen in enumerate(choices)) - count_of([flags]), exactly=True
            )
            for variable in self._any_of(members):
                self._keep(choices[0] + count_of([variable]) - 1, exactly=True)
        return self.choices[flags]

    def _any_of(self, flags: list[int]) -> Iterator[int]:
        wanted = sorted(count_of([flag]).key() for flag in flags)
        for variable, helper in self.circuit.helpers.items():
            gate = helper.gate
            shared = isinstance(gate, AnyOf) and self.folding.members.get(variable) == [variable]
            if shared and len(gate.inputs) == len(flags) and sorted(part.key() for part in gate.inputs) == wanted:
                yield variable

    def _variable(self, column: Column) -> Linear:
        self.columns[variable := next(self.fresh)] = column
        return count_of([variable])

    def _keep(self, row: Linear, exactly: bool = False) -> None:
        self.rows.append(Constraint(row.terms, -row.constant, -row.constant if exactly else UNLIMITED, Origin("fold")))
