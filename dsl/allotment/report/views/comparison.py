"""The charts and tables of the report that compares two runs."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.report import comparison_words as words
from allotment.report import wording
from allotment.report.charts.bars import Bar, Bars, Tone
from allotment.report.comparison_record import Compared
from allotment.report.record import Record
from allotment.report.views.choices import choices_chart

_MOST_BARS = 40
_LABELS = ("Before", "After")


@dataclass(frozen=True)
class GroupedView:
    """A measure with `for each`. It has no chart if it has no numbers, or too many to take in."""

    name: str
    by: str
    rows: list[list[str]]
    chart: Bars | None


@dataclass(frozen=True)
class ComparisonView:
    """`facts` are each a label and what each run says to it. `moves` are rows under the heading of their kind."""

    facts: list[list[str]]
    agreement: Bars | None
    choices: Bars | None
    grouped: list[GroupedView]
    moves: dict[str, list[list[str]]]


def comparison_view(first: Compared, second: Compared, record: Record) -> ComparisonView:
    ranks = {label: found for label, one in zip(_LABELS, (first, second), strict=True) if (found := one.ranks)}
    old, new = _facts(first), _facts(second)
    return ComparisonView(
        [[label, old[label] or "–", new[label] or "–"] for label in old if old[label] or new[label]],
        _agreement(record) if record["shares"] else None,
        choices_chart(ranks) if ranks else None,
        [_grouped(measure) for measure in record["measures"] if "by" in measure],
        _moves(record),
    )


def _facts(one: Compared) -> dict[str, str | None]:
    record = one.record
    return {
        "Folder": one.folder,
        "Policy": record["title"],
        "Made by": f"allot {record['command']}",
        "Order": record.get("order"),
        "Kept near": (record.get("near") or {}).get("file"),
        "Verdict": f"{record['status'].capitalize()}. {wording.verdict(record)}",
        "Bound": wording.bound(record),
        "Placed": wording.placed(record),
        "Seed": None if record["seed"] is None else str(record["seed"]),
        "Solver": record["solver"],
        "Fingerprint": record["fingerprint"],
    }


def _agreement(record: Record) -> Bars:
    target, alike = words.name_of(record, "targets")[0], record["moved_to_alike"]
    counts: list[tuple[str, int, Tone]] = [("Placed alike", record["same"], "strong")]
    if record["slot_only"]:
        counts.append((f"Changed only {words.name_of(record, 'slots')[1]}", record["slot_only"], "plain"))
    counts += [
        (f"Moved, {target} alike but for its key", alike, "plain"),
        ("Moved otherwise", record["moved"] - alike, "faint"),
    ]
    rows = [(label, [Bar(n, f"{n:,} ({wording.share(n, record['in_both'])})", tone)]) for label, n, tone in counts]
    return Bars("Agreement", ["outcome", words.name_of(record, "subjects")[1]], rows)


def _grouped(measure: Record) -> GroupedView:
    by = ", ".join(measure["by"])
    rows = [[", ".join(row["group"]), *words.four_figures(row, "measure")] for row in measure["rows"]]
    bars = [(", ".join(row["group"]), [_bar(row["before"]), _bar(row["after"])]) for row in measure["rows"]]
    is_drawn = len(bars) <= _MOST_BARS and any(any(series) for _, series in bars)
    return GroupedView(measure["name"], by, rows, Bars(measure["name"], [by, *_LABELS], bars) if is_drawn else None)


def _bar(value: object) -> Bar | None:
    return Bar(value, wording.figure(value)) if isinstance(value, int | float) and not isinstance(value, bool) else None


def _moves(record: Record) -> dict[str, list[list[str]]]:
    slot = next((run["assign"]["slots"]["singular"] for run in record["runs"] if run["assign"]["slots"]), "")

    def placed(one: Record) -> str:
        when = "" if one["slot"] is None else f" in {slot} {one['slot']}"
        return f"{one['target']}{when}" + (f" (choice {one['rank']})" if one["rank"] else "")

    def row(move: Record) -> list[str]:
        before, after = ("; ".join(map(placed, move[side])) or "not placed" for side in ("before", "after"))
        return [move["subject"], before, after + " (alike)" * move.get("to_alike", False)]

    kinds = {
        heading.capitalize(): [row(move) for move in record["moves"] if move["effect"] == effect]
        for effect, heading in words.EFFECT_WORDS.items()
    }
    kinds[f"Changed only {words.name_of(record, 'slots')[1]}"] = list(map(row, record["slot_changes"]))
    return {heading: rows for heading, rows in kinds.items() if rows}
