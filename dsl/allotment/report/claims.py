"""Holds what a run folder says against what the evaluator finds now. Wording is not compared, since it may change."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any

from allotment.basics.messages import Mistakes
from allotment.basics.phrases import quoted
from allotment.data.sheets import tidy
from allotment.data.tables import InputFile
from allotment.evaluate.findings import Evaluation
from allotment.model.moves import MOVES
from allotment.report.folder_files import RESULT
from allotment.report.listings import Cell, by_subject, by_target
from allotment.report.record import Record, record_of
from allotment.report.run import Run
from allotment.report.run_folder import ASSIGNMENT, WORKBOOK, assignment_bytes
from allotment.solve.outcome import Bound

_WHOLE_FIELDS = ("title", "priorities", "scores", "settings", "assign", "counts", "near")
# The fields of format 1, so that a run is not faulted for lacking one that was added later.
_NAMED_FIELDS = {
    ("rules", "rule"): ("holds", "breaches"),
    ("wishes", "wish"): ("priority", "weight", "missed_by", "breaches"),
    ("goals", "goal"): ("priority", "weight", "direction", "value"),
    ("measures", "measure"): ("by", "value"),
}
_WORDING = ("text", "why_no_value")
_LONGEST_CITED = 80
_LONGEST_CELL = 32_767


def false_claims(run: Run, record: Record) -> Iterator[str]:
    yield from _about_status(run, record)
    fresh = record_of(run, {})
    for field in _WHOLE_FIELDS:
        if record.get(field) != fresh[field]:
            yield _contrast(f'"{field}"', record.get(field), fresh[field])
    for (field, kind), parts in _NAMED_FIELDS.items():
        given = record.get(field)
        if not (isinstance(given, list) and all(isinstance(one, dict) for one in given)):
            yield f"{RESULT} has no list of {field}."
        elif (names := [one.get("name") for one in given]) != (real := [one["name"] for one in fresh[field]]):
            yield _contrast(f"the {field}", names, real)
        else:
            for claimed, found in zip(given, fresh[field], strict=True):
                for part in [p for p in parts if _facts(claimed.get(p)) != _facts(found.get(p))][:1]:
                    yield _contrast(f'"{part}" of the {kind} "{found["name"]}"', claimed.get(part), found.get(part))


def _about_status(run: Run, record: Record) -> Iterator[str]:
    status, found, bound = record["status"], run.evaluation, run.outcome.bound
    if found and status != "broken":
        for rule in (rule for rule in found.rules if not rule.holds):
            yield f'{RESULT} calls the run {status}, but it breaks the rule "{rule.name}": {rule.breaches[0].text}.'
    if found and status == "broken" and found.keeps_rules:
        yield f"{RESULT} calls the run broken, but it keeps every rule."
    searched = run.provenance.search is not None
    if searched == (status in ("valid", "broken")) or (record["command"] == "audit" and searched):
        yield f'{RESULT} calls the run {status}, which "{record["command"]}" with these options cannot give.'
    if (bound is not None) != (status == "feasible"):
        yield f"{RESULT} calls the run {status}, but gives {'a' if bound else 'no'} bound for an unfinished proof."
    elif found and bound and not _is_reached(run, found, bound):
        yield f'{RESULT} gives {_cited(bound.reached)} as "reached" under "bound", which is not the run\'s score.'
    if (
        found
        and run.near
        and isinstance(limit := run.near.limit, int)
        and len(run.near.movers(found.placements)) > limit
    ):
        yield f"{RESULT} gives --moves {limit}, but the assignment makes more moves than that."
    if record.get("conflict") is not None and status != "impossible":
        yield f"{RESULT} calls the run {status}, but gives a conflict."


def _is_reached(run: Run, found: Evaluation, bound: Bound) -> bool:
    if bound.step == MOVES:
        return run.near is not None and bound.reached == len(run.near.movers(found.placements))
    score = dict(zip(run.policy.priorities, found.scores, strict=True)).get(bound.priority)
    return score is not None and bound.reached in map(float, score if isinstance(score, list) else [score])


def _facts(value: Any, depth: int = 4) -> Any:
    if isinstance(value, dict) and depth:
        return {key: _facts(part, depth - 1) for key, part in value.items() if key not in _WORDING or depth < 3}
    return [_facts(part, depth - 1) for part in value] if isinstance(value, list) and depth else value


def _contrast(what: str, claimed: Any, found: Any) -> str:
    if isinstance(claimed, list) and isinstance(found, list) and _cited(claimed) == _cited(found):
        pairs = zip_longest(_facts(claimed), _facts(found))
        claimed, found = next((pair for pair in pairs if pair[0] != pair[1]), (claimed, found))
        what = f"an entry in {what}"
    return f"{RESULT} gives {what} as {_cited(claimed)}, but working it out again gives {_cited(found)}."


def _cited(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= _LONGEST_CITED else f"{text[:_LONGEST_CITED]}…"


def false_listing(run: Run, evaluation: Evaluation, content: bytes) -> Iterator[str]:
    """The placements were read from this file, so only its other columns and its form can be at fault."""
    if number := _first_unlike(content.splitlines(), assignment_bytes(run, evaluation).splitlines()):
        yield f"Line {number} of {ASSIGNMENT} is not what Allotment writes for these placements."


def false_workbook(run: Run, evaluation: Evaluation, file: InputFile) -> Iterator[str]:
    from allotment.data.workbooks import Workbook

    listings = [by_subject(run.case, evaluation), by_target(run.case, evaluation)]
    try:
        book = Workbook(file)
        sheets = [book.sheet(name).rows for name in book.names]
    except Mistakes as mistakes:
        yield f"{WORKBOOK} cannot be read: {mistakes.messages[0].text}"
        return
    if len(sheets) != len(listings):
        yield f"{WORKBOOK} should have two sheets, but has {quoted(book.names) or 'none'}."
        return
    for name, rows, listing in zip(book.names, sheets, listings, strict=True):
        if number := _first_unlike(map(_texts, rows), [_texts(listing.headings), *map(_texts, listing.rows)]):
            yield f'Row {number} of the sheet "{name}" in {WORKBOOK} does not agree with {ASSIGNMENT}.'


def _first_unlike(given: Iterable[object], real: Iterable[object]) -> int | None:
    return next((number for number, pair in enumerate(zip_longest(given, real), 1) if pair[0] != pair[1]), None)


def _texts(row: Iterable[Cell]) -> list[str]:
    """As a workbook is read."""
    texts = ["" if cell is None else tidy(str(cell)[:_LONGEST_CELL]).strip() for cell in row]
    while texts and not texts[-1]:
        texts.pop()
    return texts
