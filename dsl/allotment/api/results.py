"""What `solve` and `audit` return."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from allotment.basics.messages import Message
from allotment.report.destination import Destination
from allotment.report.record import Record, record_of
from allotment.report.run import Run
from allotment.report.run_folder import REPORT, write_run


class Placed(NamedTuple):
    """One placement, by its keys. `slot` is None if the policy has no slots, and `rank` if the target is unranked."""

    subject: str
    target: str
    slot: str | None
    rank: int | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """One run. From `status` to `conflict`, each field is what `result.json` holds under its name.

    `placements` and `unplaced` are empty when there is no assignment, and `folder` is None when none was written.
    """

    status: str
    scores: list[Any]
    goals: list[Record]
    measures: list[Record] = field(repr=False)
    rules: list[Record] = field(repr=False)
    wishes: list[Record] = field(repr=False)
    bound: Record | None
    conflict: Record | None
    placements: list[Placed] = field(repr=False)
    unplaced: list[str] = field(repr=False)
    warnings: list[Message] = field(repr=False)
    folder: Path | None
    _record: Record = field(repr=False)

    @property
    def ok(self) -> bool:
        """Whether there is an assignment and it keeps the rules."""
        return self.status in ("optimal", "feasible", "valid")

    @property
    def report(self) -> Path | None:
        return self.folder and self.folder / REPORT

    @property
    def near(self) -> Record | None:
        """Who moved from the earlier assignment, as `result.json` has it. None if there was none to stay near."""
        found: Record | None = self._record["near"]
        return found

    def record(self) -> Record:
        """All of `result.json`."""
        return dict(self._record)


def finish(run: Run, destination: Destination | None) -> Result:
    """Writes the run folder, if one is wanted."""
    record = write_run(run, destination) if destination else record_of(run, {})
    placements = run.evaluation.placements if run.evaluation else []
    return Result(
        **{
            name: record[name]
            for name in ("status", "scores", "goals", "measures", "rules", "wishes", "bound", "conflict")
        },
        placements=[
            Placed(subject.key, target.key, slot.key if slot else None, run.case.ranks[subject].get(target))
            for subject, target, slot in placements
        ],
        unplaced=[subject.key for subject in run.unplaced],
        warnings=run.provenance.warnings,
        folder=destination.given if destination else None,
        _record=record,
    )
