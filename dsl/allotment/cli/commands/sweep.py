"""`allot sweep`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

import allotment
from allotment.basics.messages import Message, mistake
from allotment.basics.phrases import counted, listed
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

if TYPE_CHECKING:
    from allotment.api.sweeping.sweep import SweepResult

SUMMARY = "solve for each value of a setting, and show the trade-off"
EXAMPLE = "allot sweep policy.rules --vary open_slot_weight=0,20 --out sweep"


def add_arguments(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    add = parser.add_argument
    about = "a setting and its values; repeat it for every combination of several"
    add("--vary", metavar="NAME=0,1,5", type=options._pair, action="append", required=True, help=about)
    about = "the folder for the runs, the table and the report (default: sweep); an earlier sweep there is continued"
    add("--out", metavar="DIR", type=options.path, default="sweep", help=about)
    add("--time-limit", metavar="SECONDS", type=options.number, default=300, help="for each run (default: 300)")
    add("--seed", metavar="N", type=options.whole_number, default=0, help="the same for each run (default: 0)")
    add("--solver", metavar="glpk|highs", type=str.lower, default="glpk", help="for each run (default: glpk)")
    add("--jobs", metavar="N", type=options.whole_number, help="most runs at once (default: the usable cores)")


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.cli.ticker import Ticker

    vary: dict[str, str] = {}
    for name, values in arguments.vary:
        if vary.setdefault(name, values) != values:
            raise mistake(f'--vary names "{name}" twice.', None, f"Write  --vary {name}={vary[name]},{values}")
    search = {name: getattr(arguments, name) for name in ("time_limit", "seed", "solver", "jobs")}
    try:
        with Ticker(terminal) as ticker:
            chosen = options.changes(arguments) | search
            result = allotment.sweep(
                arguments.spec, vary, arguments.out, **chosen, warn=terminal.message, progress=ticker.note
            )
    except KeyboardInterrupt:
        terminal.failure("stopped", Message("Stopped. Finished runs are kept, and the same command goes on from them."))
        return exits.STOPPED
    terminal.result(result.record(), lambda: _lines(result))
    return exits.BY_STATUS.get(result.status, exits.KEPT)


def _lines(result: SweepResult) -> Iterator[str]:
    from allotment.report.sweep_page import summary

    table = result._table
    kept = sum(run.kept for run in table.runs)
    yield summary(table) + f" Kept from before: {counted(kept, 'run')}." * bool(kept)
    yield ""
    columns = [
        ["run", *(str(run["run"]) for run in result.runs)],
        *([name, *(run.settings[name] for run in table.runs)] for name in table.varied),
        ["status", *(run.status for run in table.runs)],
        *([column.name, *column.texts] for column in table.figures),
        ["beaten by" * any(table.beaten), *(listed(map(str, others)) for others in table.beaten)],
    ]
    widths = [max(map(len, column)) for column in columns]
    for row in zip(*columns, strict=True):
        yield "  ".join(map(str.ljust, row, widths)).rstrip()
    if notes := [f"Run {run['run']}: {run['note']}" for run in result.runs if run["note"]]:
        yield from ("", *notes)
    yield from ("", f"Table:  {result.table}", f"Report: {result.report}")
