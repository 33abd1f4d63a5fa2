"""The files of a run folder."""

from __future__ import annotations

import json
from hashlib import sha256

from allotment.report.csv_file import csv_bytes
from allotment.report.destination import RESULT, Destination
from allotment.report.listings import by_subject, by_target
from allotment.report.record import Record, record_of
from allotment.report.run import Run

REPORT = "report.html"
ASSIGNMENT = "assignment.csv"
WORKBOOK = "assignment.xlsx"


def write_run(run: Run, destination: Destination) -> Record:
    """Returns what `result.json` holds."""
    record = record_of(run, {})
    outputs = _outputs(run, record)
    record["outputs"] = {name: sha256(content).hexdigest() for name, content in outputs.items()}
    # A file name that is not valid text comes out as JSON's own escapes.
    result = (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")
    destination.fill({**{file.path: file.content for file in run.provenance.inputs}, **outputs, RESULT: result})
    return record


def _outputs(run: Run, record: Record) -> dict[str, bytes]:
    from allotment.report.page import run_page

    if run.evaluation is None:
        return {REPORT: run_page(run, record, [])}

    from allotment.report.workbook import workbook_bytes

    listings = [by_subject(run.case, run.evaluation), by_target(run.case, run.evaluation)]
    bare = by_subject(run.case, run.evaluation, with_times=False) if run.policy.assign.during else listings[0]
    return {
        ASSIGNMENT: csv_bytes(bare),
        WORKBOOK: workbook_bytes(run.title, listings),
        REPORT: run_page(run, record, listings),
    }
