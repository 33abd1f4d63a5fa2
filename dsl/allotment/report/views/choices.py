"""The choices granted, by rank."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from allotment.evaluate.findings import Evaluation
from allotment.formulas.case import Case
from allotment.report.charts.bars import Bar, Bars
from allotment.report.wording import share

MOST_RANKS = 20


def ranks_granted(case: Case, found: Evaluation) -> Counter[int | None]:
    """Placements by rank, with the unranked under None."""
    return Counter(case.ranks[subject].get(target) for subject, target, _ in found.placements)


def choices_chart(series: Mapping[str, Counter[int | None]]) -> Bars:
    """A column for each series, so that runs can stand side by side."""
    last = max((rank for counts in series.values() for rank in counts if rank), default=1)
    alone = last if last <= MOST_RANKS else MOST_RANKS - 1
    bands: dict[str, list[int | None]] = {f"Choice {rank}": [rank] for rank in range(1, alone + 1)}
    if last > alone:
        bands[f"Choices {alone + 1} to {last}"] = [*range(alone + 1, last + 1)]
    if any(counts[None] for counts in series.values()):
        bands["Unranked"] = [None]
    rows = [(label, [_bar(counts, ranks) for counts in series.values()]) for label, ranks in bands.items()]
    return Bars("Choices granted", ["rank", *series], rows)


def _bar(counts: Counter[int | None], ranks: list[int | None]) -> Bar:
    count = sum(counts[rank] for rank in ranks)
    text = f"{count:,} ({share(count, counts.total())})" if count else "0"
    return Bar(count, text, "faint" if ranks == [None] else "plain")
