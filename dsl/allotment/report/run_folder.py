"""The files of a run folder."""

from __future__ import annotations

from hashlib import sha256

from allotment.evaluate.findings import Evaluation
from allotment.report.csv_file import csv_bytes
from allotment.report.destination import Destination
from allotment.report.folder_files import RESULT
from allotment.report.listings import by_subject, by_target
from allotment.report.record import Record, record_of
from allotment.report.record_file import sealed
from allotment.report.run import Run

REPORT = "report.html"
ASSIGNMENT = "assignment.csv"
WORKBOOK = "assignment.xlsx"


def write_run(run: Run, destination: Destination) -> Record:
    """Returns what `result.json` holds."""
    record = record_of(run, {})
    outputs = _outputs(run, record)
    record["outputs"] = {name: sha256(content).hexdigest() for name, content in outputs.items()}
    result, record["fingerprint"] = sealed(record)
    destination.fill({**{file.path: file.content for file in run.provenance.inputs}, **outputs, RESULT: result})
    return record


def assignment_bytes(run: Run, evaluation: Evaluation) -> bytes:
    return csv_bytes(by_subject(run.case, evaluation, with_times=False))


def _outputs(run: Run, record: Record) -> dict[str, bytes]:
    from allotment.report.page import run_page

    if run.evaluation is None:
        return {REPORT: run_page(run, record, [])}

    from allotment.report.workbook import workbook_bytes

    listings = [by_subject(run.case, run.evaluation), by_target(run.case, run.evaluation)]
    return {
        ASSIGNMENT: assignment_bytes(run, run.evaluation) if run.policy.assign.during else csv_bytes(listings[0]),
        WORKBOOK: workbook_bytes(run.title, listings),
        REPORT: run_page(run, record, listings),
    }
