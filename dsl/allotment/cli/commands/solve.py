"""`allot solve`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import allotment
from allotment.cli import options
from allotment.cli.terminal import Terminal

SUMMARY = "find the best assignment, and write it with its report"
EXAMPLE = (
    "allot solve policy.rules --out run\n"
    'allot solve policy.rules --without "Corequisites" --out trial\n'
    "allot solve policy.rules --near run/assignment.csv --moves fewest --out rerun"
)


def add_arguments(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_out(parser)
    add = parser.add_argument
    add("--time-limit", metavar="SECONDS", type=options.number, default=300, help="for the whole run (default: 300)")
    add("--seed", metavar="N", type=options.whole_number, default=0, help="decides between ties (default: 0)")
    add("--solver", metavar="glpk|highs", type=str.lower, default="glpk", help="which solver to use (default: glpk)")
    add("--jobs", metavar="N", type=options.whole_number, help="most solvers at once (default: the usable cores)")
    add("--near", metavar="FILE", type=options.path, help="among the best, move the fewest from this assignment")
    add("--moves", metavar="N|fewest", type=_moves, help="with --near: move at most N, or only those that must")


def _moves(text: str) -> int | str:
    """The function refuses any other word."""
    try:
        return int(text)
    except ValueError:
        return text.lower()


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.cli.summary import show
    from allotment.cli.ticker import Ticker

    with Ticker(terminal) as ticker:
        result = allotment.solve(
            arguments.spec,
            arguments.out,
            **options.changes(arguments),
            time_limit=arguments.time_limit,
            seed=arguments.seed,
            solver=arguments.solver,
            jobs=arguments.jobs,
            near=arguments.near,
            moves=arguments.moves,
            warn=terminal.message,
            progress=ticker.note if terminal.is_watched else None,
        )
    return show(result, terminal)
