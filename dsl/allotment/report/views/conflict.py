"""A conflict and its repairs as plain data, for `result.json`, the terminal and the report alike."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from allotment.basics.phrases import counted, quoted
from allotment.basics.values import json_number, keys_by_table, shown
from allotment.policy.policy import ASSIGN

if TYPE_CHECKING:
    from allotment.explain.conflict import Conflict
    from allotment.explain.repairs import Change, Repair


def conflict_record(conflict: Conflict) -> dict[str, Any]:
    names = [rule.name for rule in conflict.rules]
    return {
        "rules": names,
        "rows": keys_by_table(conflict.rows),
        "repairs": list(map(_repair, conflict.repairs)),
        "minimal": conflict.minimal,
        "narrowed": conflict.narrowed,
        "summary": _summary(names, conflict),
        "statements": conflict.statements,
    }


def _summary(names: list[str], conflict: Conflict) -> str:
    if not names:
        text = 'The "assign" line cannot be met, even without any rule.'
    elif len(names) == 1:
        text = f'The rule {quoted(names)} cannot be kept while everyone gets what "assign" asks.'
    else:
        text = f"The rules {quoted(names, most=20)} cannot be kept together."
    if not conflict.minimal:
        return f"{text} It was not settled whether each of them is needed for that, so there may be a smaller conflict."
    text += " Without any one of them, the rest of these could be." if len(names) > 1 else ""
    return text if conflict.narrowed else f"{text} It was not settled which rows are the fewest that cause this."


def _repair(repair: Repair) -> dict[str, Any]:
    if repair.rules == [ASSIGN]:
        summary = f'Keep every rule, and fall short of "assign" {counted(len(repair.changes), "time")}'
    elif all(change.limit for change in repair.changes):
        summary = f"Change {counted(len(repair.changes), 'limit')} of {quoted(repair.rules)}"
    else:
        summary = f"Make {counted(len(repair.changes), 'exception')} to {quoted(repair.rules)}"
    return {
        "summary": summary,
        "rules": repair.rules,
        "size": json_number(repair.size),
        "smallest": repair.smallest,
        "changes": list(map(_change, repair.changes)),
    }


def _change(change: Change) -> dict[str, Any]:
    limit = None
    if change.limit:
        old, new = change.limit
        limit = {"from": shown(old) if isinstance(old, float) else json_number(old), "to": json_number(new)}
    return {"rule": change.rule, "text": change.text, "rows": keys_by_table(change.rows), "limit": limit}
