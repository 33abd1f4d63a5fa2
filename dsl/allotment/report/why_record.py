"""The answer of `why` as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict

from allotment.basics.values import Value
from allotment.data.tables import Placement
from allotment.evaluate.findings import Evaluation
from allotment.explain.fewest_moves import Shift
from allotment.explain.why import Answer
from allotment.report.record import Record, plain
from allotment.report.run import Run


def why_record(run: Run, answer: Answer) -> Record:
    found, own = answer.found, run.evaluation
    others = [shift for shift in answer.shifts if shift.subject is not answer.subject]
    return {
        "status": "unknown" if answer.verdict == "unknown" else "ok",
        "verdict": answer.verdict,
        "subject": answer.subject.key,
        "target": answer.target.key,
        "rules": [rule.name for rule in answer.rules],
        "bars": [
            {"rule": bar.rule.name, "facts": bar.facts, "slots": [slot.key for slot in bar.slots if slot]}
            for bar in answer.bars
        ],
        "scores": plain(found.scores) if found else [],
        "run_status": run.outcome.status,
        "run_scores": plain(own.scores) if own else [],
        "changes": list(_changes(run, own, found)) if own and found else [],
        "own_move": next((_shift(shift) for shift in answer.shifts if shift.subject is answer.subject), None),
        "moves": [_shift(shift) for shift in others if shift.moved],
        "slot_changes": [_shift(shift) for shift in others if not shift.moved],
        "near": _near(run, answer),
        "proven": {"rules": answer.minimal, "scores": answer.best, "moves": answer.fewest},
    }


def _near(run: Run, answer: Answer) -> Record | None:
    """Moves from the assignment that the run stayed near, whereas the other fields count from the run's own."""
    if (near := run.near) is None:
        return None
    own, found = (len(near.movers(one.placements)) if one else None for one in (run.evaluation, answer.found))
    needed = answer.needed and asdict(answer.needed)
    return {"limit": answer.limit, "run_moved": own, "moved": found, "needed": needed}


def _shift(shift: Shift) -> Record:
    return {"subject": shift.subject.key, "from": list(map(_place, shift.before)), "to": list(map(_place, shift.after))}


def _place(placement: Placement) -> Record:
    return {"target": placement.target.key, "slot": placement.slot.key if placement.slot else None}


def _changes(run: Run, own: Evaluation, found: Evaluation) -> Iterator[Record]:
    """Each goal and wish whose value differs. `loss` is what that takes from its priority's score."""
    pairs: list[tuple[str, str, int, int, Value, Value]] = [
        ("goal", old.goal.name, old.goal.priority, 1 if old.goal.direction == "maximize" else -1, old.value, new.value)
        for old, new in zip(own.goals, found.goals, strict=True)
    ]
    for wish, old, new in zip(run.policy.wishes, own.wishes, found.wishes, strict=True):
        pairs.append(("wish", wish.name, wish.priority, -1, old.missed_by, new.missed_by))
    for kind, name, priority, sign, before, after in sorted(pairs, key=lambda pair: pair[2]):
        if before != after:
            are_numbers = not any(value is None or isinstance(value, list) for value in (before, after))
            loss = sign * run.case.weights[name] * (before - after) if are_numbers else None
            figures = {"from": plain(before), "to": plain(after), "loss": plain(loss)}
            yield {"kind": kind, "name": name, "priority": priority, **figures}
