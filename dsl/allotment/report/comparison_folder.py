"""The folder of a comparison: its record and its report."""

from __future__ import annotations

import json
from hashlib import sha256
from pathlib import Path

from allotment.report import comparison_words as words
from allotment.report.comparison_record import Compared
from allotment.report.destination import Destination
from allotment.report.page import render
from allotment.report.record import Record
from allotment.report.run_folder import REPORT
from allotment.report.views.comparison import comparison_view

COMPARISON = "comparison.json"


class ComparisonDestination(Destination):
    noun, manifest = "comparison", COMPARISON

    @staticmethod
    def recorded_files(folder: Path) -> dict[str, str] | None:
        try:
            record = json.loads((folder / COMPARISON).read_bytes())
            return {REPORT: record["outputs"][REPORT]} if "moved" in record else None
        except (FileNotFoundError, IsADirectoryError, ValueError, KeyError, TypeError, RecursionError):
            return None


def write_comparison(first: Compared, second: Compared, record: Record, place: Destination) -> Record:
    """Returns the record as it was written, which lists the report."""
    view = comparison_view(first, second, record)
    page = render("comparison.html", title="Two runs compared", record=record, view=view, words=words)
    written = record | {"outputs": {REPORT: sha256(page).hexdigest()}}
    place.fill({REPORT: page, COMPARISON: (json.dumps(written, indent=2) + "\n").encode()})
    return written
