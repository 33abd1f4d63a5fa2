"""A run folder's files and record, before anything in them is believed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from allotment.basics.messages import Message, Mistakes, mistake
from allotment.data.files import read_file
from allotment.data.tables import InputFile
from allotment.report.folder_files import RESULT, Differences, Files, as_recorded, differences, files_in, hashes_in
from allotment.report.provenance import INPUTS
from allotment.report.record import Record
from allotment.report.record_file import Damaged, is_sealed, parsed
from allotment.report.run_folder import ASSIGNMENT, REPORT, WORKBOOK

_NAME_A_RUN = 'Name a folder that "allot solve" or "allot audit" wrote with --out.'


@dataclass(frozen=True)
class RunFiles:
    """`record` is None when `damage` says what is wrong with result.json. `files` never leads out of the folder."""

    files: Files
    differences: Differences
    record: Record | None
    damage: str | None = None

    def read(self, name: str) -> InputFile:
        return read_file(self.path_of(name), name)

    def path_of(self, name: str) -> Path:
        if (path := self.files.get(name)) is None:
            raise mistake(f'The run has no plain file "{name}".')
        return path


def has_assignment(record: Record) -> bool:
    return record["status"] not in ("impossible", "unknown")


def run_files(folder: Path) -> RunFiles:
    """Raises Mistakes for a folder that is not a run."""
    with _reading(folder):
        if not folder.is_dir():
            what = f'"{folder}" is a file, and a run is a folder.' if folder.exists() else None
            raise mistake(what or f'There is no folder "{folder}".', None, _NAME_A_RUN)
        marks = [(folder / name).is_symlink() or (folder / name).exists() for name in (RESULT, REPORT, INPUTS)]
        not_a_run = mistake(f'The folder "{folder}" is not a run.', None, _NAME_A_RUN)
        if not marks[0] and not all(marks[1:]):
            raise not_a_run
        files = files_in(folder)
        if RESULT not in files:
            return RunFiles(files, Differences([], [RESULT], []), None, "is missing")
        try:
            if (path := files[RESULT]) is None:
                raise Damaged("is no plain file")
            record = parsed(content := path.read_bytes())
        except Damaged as damage:
            if not any(marks[1:]):
                raise not_a_run from None
            return RunFiles(files, Differences([RESULT], [], []), None, str(damage))
        recorded = hashes_in(record)
        due = [REPORT, ASSIGNMENT, WORKBOOK] if has_assignment(record) else [REPORT]
        # A file that the status calls for cannot be struck off the list, nor one that it rules out put on it.
        listed = {name: digest for name, digest in recorded.items() if name in due or name.startswith(f"{INPUTS}/")}
        found = differences(files, dict.fromkeys(due, "") | listed)
        if not is_sealed(content, record["fingerprint"]):
            found.altered.insert(0, RESULT)
        return RunFiles(as_recorded(files, recorded), found, record)


@contextmanager
def _reading(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = f'"{error.filename or folder}" cannot be read: {error.strerror or error}.'
        raise Mistakes(Message(text, None, "Check that you are allowed to read the whole folder.")) from None
