"""A comparison in words, from its record, so that the terminal and the report say the same."""

from __future__ import annotations

from typing import Any

from allotment.basics.phrases import counted, listed
from allotment.basics.values import shown
from allotment.report.record import Record
from allotment.report.wording import figure, share

EFFECT_WORDS = {
    "gained": "gained",
    "lost": "lost",
    "level": "neither gained nor lost",
    "mixed": "both gained and lost",
    "unclear": "cannot be judged",
}


def name_of(record: Record, role: str) -> tuple[str, str]:
    """The singular and the plural for "subjects", "targets" or "slots": the runs' own, if they agree."""
    first, second = (run["assign"][role] for run in record["runs"])
    return (first["singular"], first["name"]) if first and first == second else (role[:-1], role)


def headline(record: Record) -> str:
    subjects = name_of(record, "subjects")
    if record["same"] is None:
        lacking = [run["folder"] for run in record["runs"] if run["counts"] is None]
        who = "Neither run has an" if len(lacking) == 2 else f'The run "{lacking[0]}" has no'
        return f"{who} assignment, so no moves can be counted."
    if not (whole := record["in_both"]):
        return f"The runs have no {subjects[0]} in common."
    same, moved = (f"{record[name]:,} ({share(record[name], whole)})" for name in ("same", "moved"))
    return f"Of {counted(whole, *subjects)} in both runs, {same} placed alike and {moved} moved."


def notes(record: Record) -> list[str]:
    found, subjects = [], name_of(record, "subjects")
    if count := record["slot_only"]:
        slots = name_of(record, "slots")[1]
        found.append(f"Apart from those, {count:,} ({share(count, record['in_both'])}) changed only {slots}.")
    if count := record["moved_to_alike"]:
        target = name_of(record, "targets")[0]
        found.append(
            f"The moves include {count:,} ({share(count, record['in_both'])} of all) where the new {target} is the "
            "same in every column but its key."
        )
    if record["moved"]:
        effects = (name for name in EFFECT_WORDS if record[name] or name in ("gained", "lost"))
        by = "rank" if record["judged_by"] == "rank" else "value to the goals, since there are no ranks"
        found.append(f"By {by}: {listed(f'{record[name]:,} {EFFECT_WORDS[name]}' for name in effects)}.")
    for run, name in zip(record["runs"], ("only_before", "only_after"), strict=True):
        if record[name]:
            found.append(f'Only in "{run["folder"]}": {counted(len(record[name]), *subjects)}.')
    for role in ("subjects", "targets"):
        first, second = (run["assign"][role]["name"] for run in record["runs"])
        if first != second:
            found.append(f'The {role} are "{first}" in one run and "{second}" in the other, matched by key alone.')
    return found


def differences(record: Record) -> list[str]:
    found = record["differences"]
    lines = [f"{statement_title(change)}: {kind_of(change)}" for change in found["rules"]]
    lines += [f"setting {one['name']}: {value(one['before'])} -> {value(one['after'])}" for one in found["settings"]]
    lines += [f"data {change['name']}: {data_summary(change)}" for change in found["data"] or ()]
    if found["data"] is None:
        lines.append("The data cannot be compared: time ran out before a run had read it.")
    return lines or ["The rules, settings and data are the same."]


def statement_title(change: Record) -> str:
    return f'{change["kind"]} "{change["name"]}"' if change["name"] else str(change["kind"])


def kind_of(change: Record) -> str:
    return "added" if change["before"] is None else "removed" if change["after"] is None else "changed"


def data_summary(change: Record) -> str:
    if change["change"] != "changed":
        return f"{change['change']}, with {counted(len(change['rows_added'] or change['rows_removed']), 'row')}"
    parts = [
        f"{counted(len(keys), noun)} {verb}"
        for noun in ("row", "column")
        for verb in ("added", "removed")
        if (keys := change[f"{noun}s_{verb}"])
    ]
    parts += [f"{counted(len(change['cells']), 'cell')} changed"] if change["cells"] else []
    return listed(parts + ["rows in another order"] * change["reordered"])


def value(plain: Any) -> str:
    """Of a setting, a cell or a measure."""
    return "none" if plain is None else shown(tuple(plain)) if isinstance(plain, list) else figure(plain)


def figure_rows(record: Record) -> list[list[str]]:
    """Each goal, wish and single-valued measure: its name, both values, the difference, the percentage and a remark."""
    redefined = {(one["kind"], one["name"]) for one in record["differences"]["rules"] if kind_of(one) == "changed"}
    rows = []
    for kind, name in (("goal", "goals"), ("wish", "wishes"), ("measure", "measures")):
        for one in record[name]:
            if "by" not in one:
                direction = "minimize" if kind == "wish" else one.get("direction")
                remark = (
                    "wording differs" if (kind, one["name"]) in redefined else _remark(direction, one["difference"])
                )
                rows.append([one["name"] + ", missed by" * (kind == "wish"), *four_figures(one, kind), remark])
    return rows


def _remark(direction: str | None, difference: float | None) -> str:
    if not direction or not difference:
        return ""
    return "better" if (difference > 0) == (direction == "maximize") else "worse"


def four_figures(one: Record, kind: str) -> list[str]:
    show = figure if kind == "goal" else value
    before, after = ("-" if one[side] is None else show(one[side]) for side in ("before", "after"))
    difference, percent = one["difference"], one["percent"]
    if difference is None:
        return [before, after, "", ""]
    size = "" if not percent else f"{percent:+,.1f}%" if abs(percent) >= 0.05 else "under 0.1%"
    return [before, after, "+" * (difference > 0) + figure(difference), size]
