"""What a `--near` run claims, in words, from its record."""

from __future__ import annotations

from typing import Any

from allotment.basics.phrases import counted
from allotment.model.moves import MOVES


def _subjects(record: dict[str, Any], count: int) -> str:
    subjects = record["assign"]["subjects"]
    return counted(count, subjects["singular"], subjects["name"])


def verdict(record: dict[str, Any]) -> str | None:
    """None where the usual sentence is true as it stands."""
    if not (near := record.get("near")):
        return None
    limit = near["limit"]
    if near["needed"]:
        return f"No assignment can keep all the rules and move at most {_subjects(record, limit)}."
    if record["bound"] and record["bound"]["step"] == MOVES:
        return "Every rule is kept. The search ended before it could prove that fewer moves would not do."
    if record["status"] != "optimal":
        return None
    if limit == "fewest":
        claim = "no assignment makes fewer moves, and none with as few is better"
    else:
        within = "" if limit is None else f" with at most {counted(limit, 'move')}"
        claim = f"no assignment{within} is better, and none as good makes fewer moves"
    return f"Every rule is kept, and it is proven that {claim}."


def bound(record: dict[str, Any]) -> str:
    """Of a proof that stopped at the count of moves."""
    found, first = record["bound"], record["near"]["limit"] == "fewest"
    proven = "The moves are" if first else "The scores are proven, but the moves are"
    least = f", and there cannot be fewer than {found['bound']:,.0f}" if found["bound"] else ""
    return f"{proven} not proven to be the fewest: this assignment makes {found['reached']:,.0f}{least}."


def moves(record: dict[str, Any]) -> str | None:
    if not (near := record.get("near")) or near["moved"] is None:
        return None
    target, slots = record["assign"]["targets"]["singular"], record["assign"]["slots"]
    others = (
        ("displaced", f"had to leave a {target} that is gone"),
        ("slot_changes", f"changed only {slots['singular']}" if slots else ""),
        ("new", "had no row in it"),
    )
    apart = [f"{len(near[kind]):,} {what}" for kind, what in others if near[kind]]
    text = f"{_subjects(record, near['moved'])} moved from the earlier assignment."
    return f"{text} Not counted: {'; '.join(apart)}." if apart else text
