"""`compare`: what changed between two runs, for whom, and what it cost."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, fields
from pathlib import Path

from allotment.api.arguments import PathLike
from allotment.api.memory import collector_resting
from allotment.api.reopening import keep_outside, reopen
from allotment.report.comparison_folder import ComparisonDestination, write_comparison
from allotment.report.comparison_record import Compared, comparison_record
from allotment.report.folder_files import RESULT
from allotment.report.record import Record
from allotment.report.run_folder import REPORT


@dataclass(frozen=True, kw_only=True)
class CompareResult:
    """Each field but `report` is what `comparison.json` holds under its name.

    The counts are None if a run has no assignment, and `report` is None when none was written.
    """

    same: int | None
    moved: int | None
    slot_only: int | None
    gained: int | None
    lost: int | None
    moves: list[Record] = field(repr=False)
    goals: list[Record] = field(repr=False)
    measures: list[Record] = field(repr=False)
    differences: Record = field(repr=False)
    report: Path | None
    _record: Record = field(repr=False)

    def record(self) -> Record:
        """All of `comparison.json`."""
        return dict(self._record)


@collector_resting()
def compare(before: PathLike, after: PathLike, out: PathLike | None = None) -> CompareResult:
    """Compare two run folders, and write `comparison.json` and `report.html` into the folder `out` if it is given.

    An earlier comparison there is replaced. Raises Mistakes if either is not a run or was altered.
    """
    first, second = _opened(before), _opened(after)
    record: Record = comparison_record(first, second) | {"outputs": {}}
    if out is not None:
        runs = Path(before), Path(after)
        for run in runs:
            keep_outside(run, Path(out))
        destination = ComparisonDestination.checked(Path(out), [run / RESULT for run in runs])
        record = write_comparison(first, second, record, destination)
    shared = {one.name: record[one.name] for one in fields(CompareResult) if one.name in record}
    return CompareResult(**shared, report=None if out is None else Path(out) / REPORT, _record=record)


def _opened(folder: PathLike) -> Compared:
    reopened = reopen(Path(folder))
    return Compared(os.fspath(folder), reopened.run, reopened.record)
