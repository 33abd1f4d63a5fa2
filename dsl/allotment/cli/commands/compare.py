"""`allot compare`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

import allotment
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "say what changed between two runs, for whom, and what it cost"
EXAMPLE = "allot compare run other --out comparison"
_DIFFERENCES_SHOWN, _ROWS_SHOWN = 6, 7


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("before", metavar="RUN", type=options.path, help="the folder of the run to start from")
    parser.add_argument("after", metavar="OTHER", type=options.path, help="the folder of the run to hold against it")
    about = "the folder for the report and comparison.json; an earlier comparison there is replaced"
    parser.add_argument("--out", metavar="DIR", type=options.path, required=True, help=about)


def run(arguments: Namespace, terminal: Terminal) -> int:
    done = allotment.compare(arguments.before, arguments.after, arguments.out)
    terminal.result(done.record(), lambda: _lines(done))
    return exits.KEPT


def _lines(done: allotment.CompareResult) -> Iterator[str]:
    from allotment.report import comparison_words as words

    record = done.record()
    yield " -> ".join(f"{run['folder']} ({run['status']})" for run in record["runs"])
    yield from (words.headline(record), *words.notes(record), "")
    differences = words.differences(record)
    yield from (f"  {line}" for line in differences[:_DIFFERENCES_SHOWN])
    if len(differences) > _DIFFERENCES_SHOWN:
        yield f"  and {len(differences) - _DIFFERENCES_SHOWN:,} more in the report"
    rows = words.figure_rows(record)
    for measure in done.measures:
        if len(groups := measure.get("rows", ())) > _ROWS_SHOWN:
            rows.append([f"{measure['name']}: see the report", *[""] * 5])
            continue
        rows += [
            [f"{measure['name']}: {', '.join(row['group'])}", *words.four_figures(row, "measure"), ""] for row in groups
        ]
    if rows:
        yield ""
        yield from _aligned([["", "before", "after", "difference", "", ""], *rows])
    yield from ("", f"Report: {done.report}")


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *figures, remark in rows:
        yield "  ".join(["", name.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), remark]).rstrip()
