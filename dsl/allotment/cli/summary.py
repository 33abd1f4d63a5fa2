"""A run on the terminal: a short verdict, the goals, and where the report is."""

from __future__ import annotations

from collections.abc import Iterator

from allotment.api.results import Result
from allotment.basics.phrases import counted
from allotment.cli import exits
from allotment.cli.terminal import Terminal
from allotment.report import near_words, wording
from allotment.report.record import Record
from allotment.report.run_folder import WORKBOOK

_BREACHES_SHOWN, _STATEMENTS_SHOWN = 3, 6


def show(result: Result, terminal: Terminal) -> int:
    """Returns the exit code."""
    terminal.result(result.record(), lambda: _lines(result))
    return exits.BY_STATUS[result.status]


def _lines(result: Result) -> Iterator[str]:
    record = result.record()
    yield f"{result.status.capitalize()}. {wording.verdict(record)}"
    yield from filter(None, [wording.method(record)])
    yield from filter(
        None, (wording.bound(record), wording.placed(record), near_words.moves(record), wording.next_step(record))
    )
    yield from _conflict(result.conflict) if result.conflict else _breaches(result)
    yield from _figures(result)
    yield ""
    if result.folder and WORKBOOK in record["outputs"]:
        yield f"Assignment: {result.folder / WORKBOOK}"
    yield f"Report:     {result.report}"


def _conflict(conflict: Record) -> Iterator[str]:
    yield from ("", conflict["summary"], *_first(conflict["statements"], "  ", _STATEMENTS_SHOWN))
    yield from ("", wording.about_repairs(conflict))
    for repair in conflict["repairs"]:
        yield f"  {repair['summary']}:"
        yield from _first([change["text"] for change in repair["changes"]], "    ", _BREACHES_SHOWN)


def _first(lines: list[str], indent: str, most: int) -> Iterator[str]:
    return (indent + line for line in wording.first_of(lines, most))


def _breaches(result: Result) -> Iterator[str]:
    for rule in result.rules:
        if breaches := rule["breaches"]:
            yield ""
            yield f"  {rule['name']}: {counted(len(breaches), 'breach', 'breaches')}"
            yield from _first([breach["text"] for breach in breaches], "    ", _BREACHES_SHOWN)


def _figures(result: Result) -> Iterator[str]:
    figures = [(goal["name"], wording.figure(goal["value"])) for goal in result.goals]
    figures += [(wish["name"], _missed(wish["missed_by"])) for wish in result.wishes]
    figures += [(found["name"], wording.figure(found["value"])) for found in result.measures if "by" not in found]
    if figures:
        width = max(len(name) for name, _ in figures)
        yield ""
        yield from (f"  {name:<{width}}  {value}" for name, value in figures)


def _missed(amount: object) -> str:
    return "met" if amount == 0 else "cannot be checked" if amount is None else f"missed by {wording.figure(amount)}"
