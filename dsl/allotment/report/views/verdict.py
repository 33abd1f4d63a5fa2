"""The head of the report: the verdict, and the few figures that matter."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.report import near_words, wording
from allotment.report.record import Record
from allotment.report.run import Run

_MOST_FIGURES = 6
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
    notes = [wording.method(record), wording.bound(record), near_words.moves(record), wording.next_step(record)]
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
    if run.policy.ranking and found.placements:
        first = {subject for subject, target, _ in found.placements if run.case.ranks[subject].get(target) == 1}
        figures.append(("got their first choice", f"{len(first):,} of {subjects:,}"))
    # `assign` counts as a rule, as it does in the list of them, but is among the findings only when it is broken.
    totals = (("rules kept", found.rules, len(run.policy.rules) + 1), ("wishes met", found.wishes, len(found.wishes)))
    for label, sentences, total in totals:
        if total:
            figures.append((label, f"{total - sum(not sentence.holds for sentence in sentences)} of {total}"))
    goals = [goal for goal in record["goals"] if goal["weight"] and not isinstance(goal["value"], list)]
    return figures + [
        (f"goal: {goal['name']}", _headline(goal["value"])) for goal in goals[: _MOST_FIGURES - len(figures)]
    ]


def _headline(value: float | None) -> str:
    """The section on goals has the rest of the decimals."""
    return wording.figure(round(value, 2) if isinstance(value, float) and abs(value) >= 1 else value)
