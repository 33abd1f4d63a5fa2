"""The head of the report: the verdict, and the few figures that matter."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.report import wording
from allotment.report.record import Record
from allotment.report.run import Run

_TONES = {"optimal": "good", "valid": "good", "feasible": "open", "unknown": "open"}


@dataclass(frozen=True)
class VerdictView:
    """`figures` are each a label and a value."""

    status: str
    tone: str
    sentence: str
    notes: list[str]
    figures: list[tuple[str, str]]


def verdict_view(run: Run, record: Record) -> VerdictView:
    status, changes = run.outcome.status, run.provenance.changes
    notes = [wording.bound(record), wording.next_step(record)]
    if changes.without:
        notes.append("Left out of this run: " + ", ".join(f'"{name}"' for name in changes.without) + ".")
    if changes.settings:
        notes.append("Set for this run: " + ", ".join(map(" = ".join, changes.settings.items())) + ".")
    return VerdictView(
        status, _TONES.get(status, "bad"), wording.verdict(record), list(filter(None, notes)), _figures(run, record)
    )


def _figures(run: Run, record: Record) -> list[tuple[str, str]]:
    if (found := run.evaluation) is None:
        return []
    subjects = len(run.case.subjects)
    figures = [(f"{run.policy.assign.subjects.name} placed", f"{subjects - len(run.unplaced):,} of {subjects:,}")]
    for label, sentences in (("rules kept", found.rules), ("wishes met", found.wishes)):
        if sentences:
            figures.append((label, f"{sum(sentence.holds for sentence in sentences)} of {len(sentences)}"))
    goals = [goal for goal in record["goals"] if not isinstance(goal["value"], list)]
    return figures + [(goal["name"], wording.figure(goal["value"])) for goal in goals[:3]]
