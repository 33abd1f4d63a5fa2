"""The facts of a run as plain data: `result.json`. A field never changes its meaning within a format."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, TypeAlias

from allotment.basics.values import Fraction, Value, json_number, keys_by_table, shown
from allotment.evaluate.findings import Breach, Evaluation, GoalFinding, MeasureFinding, MeasureRow, SentenceFinding
from allotment.policy.policy import Wish
from allotment.report.near_record import limit_conflict, near_record
from allotment.report.run import Run
from allotment.report.views.conflict import conflict_record
from allotment.solve.outcome import Bound

FORMAT = 1
Record: TypeAlias = dict[str, Any]


def record_of(run: Run, outputs: Mapping[str, str]) -> Record:
    """`outputs` gives the SHA-256 of each other file that was written. Only a written record has a fingerprint."""
    return {"format": FORMAT, **_findings(run), **_origins(run), "outputs": dict(outputs), "fingerprint": None}


def _findings(run: Run) -> Record:
    found, policy = run.evaluation, run.policy
    assign = policy.assign
    # With no assignment the rules are still in force, but neither hold nor fail.
    unjudged: list[Record] = [{"name": rule.name, "holds": None, "breaches": []} for rule in policy.rules]
    return {
        "status": run.outcome.status,
        "title": run.title,
        "scores": plain(found.scores) if found else [],
        "priorities": policy.priorities,
        "bound": bound_record(run.outcome.bound) if run.outcome.bound else None,
        "goals": list(map(_goal, found.goals)) if found else [],
        "measures": list(map(_measure, found.measures)) if found else [],
        "rules": list(map(_rule, found.rules)) if found else unjudged,
        "wishes": [_wish(run, *pair) for pair in zip(policy.wishes, found.wishes, strict=True)] if found else [],
        "conflict": conflict_record(run.conflict) if run.conflict else limit_conflict(run),
        "near": near_record(run),
        "assign": {
            role: {"name": table.name, "singular": table.singular} if table else None
            for role, table in (("subjects", assign.subjects), ("targets", assign.targets), ("slots", assign.slots))
        },
        "counts": _counts(run, found) if found else None,
    }


def _counts(run: Run, found: Evaluation) -> Record:
    return {"subjects": len(run.case.subjects), "unplaced": len(run.unplaced), "placements": len(found.placements)}


def _origins(run: Run) -> Record:
    provenance, changes = run.provenance, run.provenance.changes
    search = asdict(provenance.search) if provenance.search else dict.fromkeys(("solver", "seed", "time_limit", "jobs"))
    return {
        "command": provenance.command,
        "settings": {name: plain(value) for name, value in run.policy.settings.items()},
        "given": {"set": changes.settings, "data": changes.data, "without": list(changes.without)},
        **search,
        **(asdict(provenance.turns) if provenance.turns else {}),
        "reductions": run.outcome.reductions,
        "interrupted": run.outcome.interrupted,
        "warnings": [message.record() for message in provenance.warnings],
        "versions": provenance.versions,
        "finished": provenance.finished.isoformat(timespec="seconds"),
        "seconds": round(provenance.seconds, 3),
        "inputs": [
            {"path": file.path, "role": file.role, "serves": list(file.serves), "sha256": file.sha256}
            for file in provenance.inputs
        ],
    }


def plain(value: Value) -> Any:
    """JSON has no infinity, so `unlimited` is written as the word."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if isinstance(value, int | float | Fraction) and abs(value) != math.inf:
        return json_number(value)
    return shown(value)


def bound_record(bound: Bound) -> Record:
    best = bound.bound if bound.bound is not None and math.isfinite(bound.bound) else None
    gap = None if best is None else abs(best - bound.reached)
    return {
        "priority": bound.priority,
        "step": bound.step,
        "reached": bound.reached,
        "bound": best,
        "gap": gap,
        "relative_gap": gap / abs(bound.reached) if gap is not None and bound.reached else None,
    }


def _value(found: GoalFinding | MeasureRow) -> Record:
    return {"value": plain(found.value), **({"why_no_value": found.why_no_value} if found.why_no_value else {})}


def _goal(found: GoalFinding) -> Record:
    goal = found.goal
    weighting = {"priority": goal.priority, "weight": plain(found.weight), "direction": goal.direction}
    return {"name": goal.name, **weighting, **_value(found)}


def _measure(found: MeasureFinding) -> Record:
    if not found.headings:
        return {"name": found.measure.name, **_value(found.rows[0])}
    rows = [{"group": list(row.group), **_value(row)} for row in found.rows]
    return {"name": found.measure.name, "by": list(found.headings), "value": rows}


def _rule(found: SentenceFinding) -> Record:
    return {"name": found.name, "holds": found.holds, "breaches": list(map(_breach, found.breaches))}


def _wish(run: Run, wish: Wish, found: SentenceFinding) -> Record:
    return {
        "name": wish.name,
        "priority": wish.priority,
        "weight": plain(run.case.weights[wish.name]),
        "missed_by": plain(found.missed_by),
        "breaches": list(map(_breach, found.breaches)),
    }


def _breach(breach: Breach) -> Record:
    return {"text": breach.text, "amount": plain(breach.amount), "rows": keys_by_table(breach.rows)}
