"""The moves of a `--near` run as plain data, for `result.json`, the terminal and the report alike."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from allotment.basics.phrases import counted
from allotment.data.assignment import Place
from allotment.report.provenance import EARLIER
from allotment.report.run import Run

_KINDS = ("moves", "displaced", "slot_changes", "new")


def near_record(run: Run) -> dict[str, Any] | None:
    if (near := run.near) is None:
        return None
    changes = _changes(run)
    return {
        "file": next(file.path for file in run.provenance.inputs if file.role == EARLIER),
        "limit": near.limit,
        "moved": len(changes["moves"]) if run.evaluation else None,
        **changes,
        "gone": near.earlier.gone,
        "needed": near.needed and {"moves": near.needed.moves, "proven": near.needed.proven},
    }


def _changes(run: Run) -> dict[str, list[dict[str, Any]]]:
    changes: dict[str, list[dict[str, Any]]] = {kind: [] for kind in _KINDS}
    if run.near is None or run.evaluation is None:
        return changes
    earlier, movers = run.near.earlier, run.near.movers(run.evaluation.placements)
    now: dict[object, list[Place]] = {subject: [] for subject in run.case.subjects}
    for subject, target, slot in run.evaluation.placements:
        now[subject].append(Place(target.key, slot.key if slot else None))
    for subject in run.case.subjects:
        before = earlier.places.get(subject)
        if before is None or set(before) != set(now[subject]) or subject in earlier.displaced:
            kind = "moves" if subject in movers else "displaced" if subject in earlier.displaced else "slot_changes"
            change = {"subject": subject.key, "from": _places(before or ()), "to": _places(now[subject])}
            changes["new" if before is None else kind].append(change)
    return changes


def _places(places: Iterable[Place]) -> list[dict[str, str | None]]:
    return [place._asdict() for place in sorted(places, key=lambda place: (place.slot or "", place.target))]


def limit_conflict(run: Run) -> dict[str, Any] | None:
    """In the shape of any other conflict, when it is --moves that cannot be met."""
    if run.near is None or (needed := run.near.needed) is None:
        return None
    limit, subjects, repairs = run.near.limit, run.policy.assign.subjects, []
    summary = f"It was not settled whether the rules can be kept with more moves than --moves {limit} allows."
    if needed.moves is not None and isinstance(limit, int):
        fewest = "is the fewest that would do" if needed.proven else "would do, and fewer may"
        moving = counted(needed.moves, subjects.singular, subjects.name)
        summary = f"The rules can be kept, but not with --moves {limit}. Moving {moving} {fewest}."
        text = f"Give --moves {needed.moves}, or --moves fewest."
        change = {"rule": "--moves", "text": text, "rows": {}, "limit": {"from": limit, "to": needed.moves}}
        size = needed.moves - limit
        repairs.append(
            {"summary": "Allow more moves", "rules": [], "size": size, "smallest": needed.proven, "changes": [change]}
        )
    settled = needed.moves is not None
    findings = {"minimal": settled, "narrowed": False, "summary": summary, "statements": []}
    return {"rules": [], "rows": {}, "repairs": repairs, **findings}
