"""Everything that a run folder is written from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from allotment.basics.values import Number, Row
from allotment.evaluate.findings import Evaluation
from allotment.formulas.case import Case
from allotment.model.program import Program
from allotment.policy.policy import Policy
from allotment.report.provenance import Provenance
from allotment.solve.outcome import Outcome

if TYPE_CHECKING:
    from allotment.explain.conflict import Conflict
    from allotment.explain.near import Near


@dataclass(frozen=True)
class Run:
    """`basis` is the bare policy when time ran out before its data was ready. There is no assignment then."""

    basis: Case | Policy
    outcome: Outcome
    provenance: Provenance
    program: Program | None = None
    conflict: Conflict | None = None
    near: Near | None = None

    @property
    def policy(self) -> Policy:
        return self.basis.policy if isinstance(self.basis, Case) else self.basis

    @property
    def case(self) -> Case:
        """Every run with an assignment has one."""
        assert isinstance(self.basis, Case)
        return self.basis

    def weight_of(self, name: str) -> Number | None:
        return self.basis.weights[name] if isinstance(self.basis, Case) else None

    @property
    def evaluation(self) -> Evaluation | None:
        """None when there is no assignment."""
        return self.outcome.evaluation

    @property
    def limits_moves(self) -> bool:
        """Then `optimal` means the best within that limit."""
        return self.near is not None and self.near.limit is not None

    @property
    def title(self) -> str:
        assign = self.policy.assign
        return self.policy.title or f"Assignment of {assign.subjects.name} to {assign.targets.name}"

    @cached_property
    def unplaced(self) -> list[Row]:
        if self.evaluation is None:
            return []
        placed = {placement.subject for placement in self.evaluation.placements}
        return [subject for subject in self.case.subjects if subject not in placed]
