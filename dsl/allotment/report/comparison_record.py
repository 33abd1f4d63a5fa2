"""Two runs compared, as plain data: `comparison.json`. `before` is always the first run, and `after` the second."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import get_args

from allotment.basics.values import Empty, Value, shown
from allotment.data.tables import Placement
from allotment.explain.differences import DataChange, data_changes, setting_changes, statement_changes
from allotment.explain.movements import Effect, Movement, Side, movements
from allotment.formulas.case import Case
from allotment.report.comparison_figures import goal_records, measure_records, wish_records
from allotment.report.record import Record, plain
from allotment.report.run import Run
from allotment.report.views.choices import ranks_granted

FORMAT = 1
EFFECTS: tuple[str, ...] = get_args(Effect)
_OF_A_RUN = ("title", "command", "status", "scores", "counts", "assign", "solver", "seed", "given", "fingerprint")
_OF_MOVES = ("same", "slot_only", "moved", "moved_to_alike", "shares", "judged_by", *EFFECTS)


@dataclass(frozen=True)
class Compared:
    """`folder` is as the user named it, and `record` is its result.json."""

    folder: str
    run: Run
    record: Record

    @property
    def case(self) -> Case | None:
        return self.run.basis if isinstance(self.run.basis, Case) else None

    @property
    def ranks(self) -> Counter[int | None] | None:
        found = self.run.evaluation
        return ranks_granted(self.run.case, found) if found and self.run.policy.ranking else None


def comparison_record(first: Compared, second: Compared) -> Record:
    return {
        "format": FORMAT,
        "status": "ok",
        "runs": [{"folder": one.folder, **{name: one.record[name] for name in _OF_A_RUN}} for one in (first, second)],
        **_moves(first.run, second.run),
        **_members(first.case, second.case),
        "choices": _choices(first.ranks, second.ranks),
        "goals": goal_records(first.run, second.run),
        "wishes": wish_records(first.run, second.run),
        "measures": measure_records(first.run, second.run),
        "differences": _differences(first, second),
    }


def _members(first: Case | None, second: Case | None) -> Record:
    if first is None or second is None:
        return dict.fromkeys(("in_both", "only_before", "only_after"))
    old, new = (dict.fromkeys(subject.key for subject in case.subjects) for case in (first, second))
    return {
        "in_both": len(old.keys() & new.keys()),
        "only_before": [key for key in old if key not in new],
        "only_after": [key for key in new if key not in old],
    }


def _moves(first: Run, second: Run) -> Record:
    if first.evaluation is None or second.evaluation is None:
        return {**dict.fromkeys(_OF_MOVES), "moves": [], "slot_changes": []}
    found = movements(Side(first.case, first.evaluation.placements), Side(second.case, second.evaluation.placements))
    counts = {"same": found.same, "slot_only": len(found.slot_only), "moved": len(found.moved)}
    in_both = sum(counts.values())
    counts["moved_to_alike"] = sum(move.to_alike for move in found.moved)
    effects = Counter[str | None](move.effect for move in found.moved)

    def both_sides(move: Movement) -> Record:
        return {"subject": move.subject, "before": _held(first, move.before), "after": _held(second, move.after)}

    return {
        **counts,
        "shares": {name: count / in_both for name, count in counts.items()} if in_both else None,
        "judged_by": found.judged_by,
        **{effect: effects[effect] for effect in EFFECTS},
        "moves": [{**both_sides(move), "effect": move.effect, "to_alike": move.to_alike} for move in found.moved],
        "slot_changes": list(map(both_sides, found.slot_only)),
    }


def _held(run: Run, placements: list[Placement]) -> list[Record]:
    return [
        {"target": target.key, "slot": slot.key if slot else None, "rank": run.case.ranks[subject].get(target)}
        for subject, target, slot in sorted(placements, key=lambda one: one.slot.index if one.slot else 0)
    ]


def _choices(before: Counter[int | None] | None, after: Counter[int | None] | None) -> list[Record]:
    granted = {*(before or ()), *(after or ())}
    ranks = [*range(1, max(filter(None, granted), default=0) + 1), *granted & {None}]
    return [
        {
            "rank": rank,
            "before": None if before is None else before[rank],
            "after": None if after is None else after[rank],
        }
        for rank in ranks
    ]


def _differences(first: Compared, second: Compared) -> Record:
    policies = first.run.policy, second.run.policy
    return {
        "rules": [change._asdict() for change in statement_changes(*policies)],
        "settings": [
            {"name": name, "before": plain(before), "after": plain(after)}
            for _, name, before, after in setting_changes(*policies)
        ],
        "data": list(map(_data, data_changes(first.case.data, second.case.data)))
        if first.case and second.case
        else None,
    }


def _data(change: DataChange) -> Record:
    cells = [{**cell._asdict(), "before": _cell(cell.before), "after": _cell(cell.after)} for cell in change.cells]
    return {**vars(change), "cells": cells}


def _cell(value: Value) -> Value:
    """A blank is null, and a list is its text, as in a spreadsheet."""
    if isinstance(value, Empty):
        return None
    return shown(value) if isinstance(value, tuple) else plain(value)
