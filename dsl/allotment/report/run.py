"""Everything that a run folder is written from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from allotment.basics.values import Row
from allotment.evaluate.findings import Evaluation
from allotment.formulas.case import Case
from allotment.report.provenance import Provenance
from allotment.solve.outcome import Outcome


@dataclass(frozen=True)
class Run:
    case: Case
    outcome: Outcome
    provenance: Provenance

    @property
    def evaluation(self) -> Evaluation | None:
        """None when there is no assignment."""
        return self.outcome.evaluation

    @property
    def title(self) -> str:
        assign = self.case.policy.assign
        return self.case.policy.title or f"Assignment of {assign.subjects.name} to {assign.targets.name}"

    @cached_property
    def unplaced(self) -> list[Row]:
        if self.evaluation is None:
            return []
        placed = {placement.subject for placement in self.evaluation.placements}
        return [subject for subject in self.case.subjects if subject not in placed]
