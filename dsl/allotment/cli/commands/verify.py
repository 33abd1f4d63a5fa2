"""`allot verify`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

import allotment
from allotment.basics.phrases import listed, quoted
from allotment.cli import exits, options
from allotment.cli.terminal import Terminal

SUMMARY = "check that a run is unaltered, and that its assignment keeps the rules"
EXAMPLE = "allot solve policy.rules --out run\nallot verify run\nallot verify run --resolve"

_EXITS = {"altered": exits.NOT_KEPT, "refuted": exits.NOT_KEPT, "unknown": exits.NO_ANSWER}
_KEPT = "Its assignment was evaluated again: it keeps every rule, and has the scores and measures that the run gives."
_WITHOUT_ASSIGNMENT = {
    "impossible": "It has no assignment, and says that none can keep the rules.",
    "unknown": "It has no assignment, since its time ran out.",
}
_PROOFS = {
    "best": "Solving again proves that no assignment is better.",
    "impossible": "Solving again proves that no assignment keeps the rules.",
    "beaten": "Solving again finds a better assignment, which keeps the rules. The run never said that there is none.",
    "refuted": "Solving again finds an assignment that keeps the rules and that, by the run's account, cannot exist.",
    "unknown": "Solving again gave no proof either way. It needs a longer --time-limit, or a run that holds its data.",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="RUN", type=options.path, help="the run folder")
    add("--fingerprint", metavar="TEXT", help="a published fingerprint, which the run must have")
    add("--resolve", action="store_true", help="also prove the scores, or that there is no assignment, again")
    add("--time-limit", metavar="SECONDS", type=options.number, default=300, help="for --resolve (default: 300)")


def run(arguments: Namespace, terminal: Terminal) -> int:
    from allotment.cli.ticker import Ticker

    with Ticker(terminal) as ticker:
        result = allotment.verify(
            arguments.folder,
            resolve=arguments.resolve,
            fingerprint=arguments.fingerprint,
            time_limit=arguments.time_limit,
            progress=ticker.note if terminal.is_watched else None,
        )
    terminal.result(result.record(), lambda: _altered(result) if result.status == "altered" else _unaltered(result))
    if result.status == "altered" or result.run_status is None:
        return exits.NOT_KEPT
    own = exits.BY_STATUS[result.run_status]
    # A breach is an answer, whatever the new search left open.
    return own if result.run_status == "broken" else _EXITS.get(result.status, own)


def _altered(result: allotment.VerifyResult) -> Iterator[str]:
    yield "Altered. This folder is not the run as it was written."
    yield ""
    for label, names in (("Changed:", result.altered), ("Missing:", result.missing), ("Added:", result.added)):
        yield from (f"  {label:<8} {name}" for name in names)
    if result.fingerprint and result.fingerprint_matches is False:
        yield f"  Its fingerprint is not the one given, but {result.fingerprint}."
    yield from (f"  {text}" for text in result.disagreements)


def _unaltered(result: allotment.VerifyResult) -> Iterator[str]:
    from allotment.report.wording import figure

    yield f"{result.status.capitalize()}. Every file is as the run recorded it."
    if result.broken_rules:
        yield f"Its assignment was evaluated again: as the run says, it breaks {quoted(result.broken_rules)}."
    else:
        yield _WITHOUT_ASSIGNMENT.get(result.run_status or "", _KEPT)
    if near := result.near:
        limit = "" if near["limit"] is None else f" --moves {near['limit']}"
        counted = "" if near["moved"] is None else f" Its moves were counted again: {near['moved']:,}."
        yield f"It was solved with  --near {near['file']}{limit},  and all that is said here is within that.{counted}"
    if result.proof:
        yield _PROOFS[result.proof]
    if result.proof in ("beaten", "refuted") and result.resolved_scores:
        yield f"That assignment's scores, by priority: {listed(map(figure, result.resolved_scores), most=20)}."
    if result.given and (changes := list(_changes(result.given))):
        yield f"The spec was not run as it stands, but with  {' '.join(changes)}"
    yield ""
    yield f"Fingerprint: {result.fingerprint}" + (" (the one given)" if result.fingerprint_matches else "")
    yield from ("", "This does not prove:", *(f"  {text}" for text in result.not_proven))


def _changes(given: dict[str, dict[str, str]]) -> Iterator[str]:
    yield from (f"--{option} {name}={value}" for option in ("set", "data") for name, value in given[option].items())
    yield from (f'--without "{name}"' for name in given["without"])
