"""The verdict and its figures in words, from a run's record, so that the terminal and the report say the same."""

from __future__ import annotations

import math
from typing import Any

from allotment.basics.phrases import counted, quoted
from allotment.basics.values import Number, shown
from allotment.model.moves import MOVES
from allotment.report import near_words
from allotment.report.record import Record, plain
from allotment.solve.outcome import Progress


def verdict(record: Record) -> str:
    if about_moves := near_words.verdict(record):
        return about_moves
    match record["status"]:
        case "optimal" if not record["priorities"]:
            return "Every rule is kept. The policy has no goals, so no other assignment is better."
        case "optimal":
            return "Every rule is kept, and it is proven that no assignment is better."
        case "feasible":
            cause = "The search was stopped" if record["interrupted"] else "The search ended"
            return f"Every rule is kept. {cause} before it could prove that no assignment is better."
        case "impossible":
            return "No assignment can keep all the rules."
        case "unknown":
            return "Time ran out before an assignment was found. There may still be one."
        case "valid":
            return "The assignment keeps every rule."
    broken = [rule["name"] for rule in record["rules"] if not rule["holds"]]
    return f"The assignment breaks {counted(len(broken), 'rule')}: {quoted(broken)}."


def method(record: Record) -> str | None:
    if "order" not in record:
        return None
    who = record["assign"]["subjects"]["name"]
    return f"Made by the manual method: the {who} picked in turn, by {record['order']}."


def next_step(record: Record) -> str | None:
    return "Allow more time with --time-limit." if record["status"] == "unknown" else None


def placed(record: Record) -> str | None:
    if (counts := record["counts"]) is None:
        return None
    subjects, total = record["assign"]["subjects"], counts["subjects"]
    some = total - counts["unplaced"]
    more = f", in {counted(counts['placements'], 'placement')}" if counts["placements"] != some else ""
    return f"{some:,} of {counted(total, subjects['singular'], subjects['name'])} placed{more}."


def bound(record: Record) -> str | None:
    if (found := record["bound"]) is None:
        return None
    if found["step"] == MOVES:
        return near_words.bound(record)
    what = found["step"] or "the score"
    reached = f"At priority {found['priority']}, {what} is {figure(found['reached'])}"
    if found["bound"] is None:
        return f"{reached}. How much better it could be is not known."
    share = "" if found["relative_gap"] is None else f" ({found['relative_gap']:.2%})"
    within = " within the limit on moves" if (record.get("near") or {}).get("limit") is not None else ""
    gap = f"a gap of {figure(found['gap'])}{share}"
    return f"{reached}, and no assignment{within} can beat {figure(found['bound'])}: {gap}."


def how_far(progress: Progress) -> str:
    figures = (("best", progress.best), ("bound", progress.bound))
    known = [f"{name} {figure(round(one, 2))}" for name, one in figures if one is not None and math.isfinite(one)]
    return ", ".join([progress.stage, *known])


def about_repairs(conflict: Record) -> str:
    return "Any one of these would mend it:" if conflict["repairs"] else "No repair was found."


def first_of(lines: list[str], most: int) -> list[str]:
    return lines if len(lines) <= most else [*lines[:most], f"and {len(lines) - most:,} more in the report"]


def figure(value: Any) -> str:
    """A number of a record with its thousands marked, or the counts by rank of a goal about choices."""
    if value is None:
        return "no value"
    if isinstance(value, list):
        counts = [f"rank {rank}: {count:,}" for rank, count in enumerate(value[:-1], 1) if count]
        return "; ".join([*counts, f"unranked: {value[-1]:,}"] if value[-1] else counts) or "no placements"
    text = shown(value)
    whole, point, rest = text.partition(".")
    is_long_number = not isinstance(value, str) and len(whole) > 3 and whole.removeprefix("-").isdigit()
    return f"{int(whole):,}{point}{rest}" if is_long_number else text


def exact_figure(value: Number) -> str:
    """Of a number that has not been through a record."""
    return f"{value:,}" if type(value) is int else figure(plain(value))


def share(part: Number, whole: Number) -> str:
    """In whole percent, but never 0% for something or 100% for less than all."""
    rounded = round(100 * part / whole)
    if part and not rounded:
        return "under 1%"
    return "over 99%" if rounded == 100 and part != whole else f"{rounded}%"
