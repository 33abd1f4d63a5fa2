"""`draft`: a first spec from the user's own files."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from allotment.api.arguments import PathLike, changes_of
from allotment.api.loading import Loaded, load
from allotment.api.starting import write_new
from allotment.basics.messages import Message, Mistakes, Place, mistake, warning
from allotment.data.files import read_file
from allotment.data.guessing.outline import Outline, Page
from allotment.data.guessing.pages import pages_of
from allotment.data.guessing.roles import Roles, roles_in
from allotment.data.guessing.tables import insist_on_key, outline_of
from allotment.data.guessing.wording import spec_of
from allotment.data.tables import InputFile
from allotment.report.disk import writing


@dataclass(frozen=True)
class DraftResult:
    """The spec that was written. `tables` gives the number of rows of each table, and `messages` the warnings."""

    spec: Path
    text: str
    tables: dict[str, int]
    messages: list[Message]

    def record(self) -> dict[str, object]:
        """What `allot draft --json` prints."""
        messages = [message.record() for message in self.messages]
        return {"status": "ok", "spec": str(self.spec), "tables": self.tables, "messages": messages}


def draft(files: PathLike | Iterable[PathLike], out: PathLike) -> DraftResult:
    """Write a first spec to `out`, guessed from the headers and values of CSV files and workbooks.

    It passes `check`. Raises Mistakes, and writes no spec, if `out` exists or a file cannot be read as a table.
    """
    spec = Path(out)
    if os.path.lexists(spec):
        mend = "Name a new file, such as draft.rules."
        raise mistake(f'"{spec}" exists already, and nothing is ever overwritten.', None, mend)
    pages = _pages([files] if isinstance(files, str | os.PathLike) else list(files), spec.parent)
    with writing(spec):
        # A path that starts with ".." can only be followed from a folder that exists.
        spec.parent.mkdir(parents=True, exist_ok=True)
    loaded, notes = _passing(pages, spec)
    with writing(spec):
        write_new({spec: loaded.spec.content})
    tables = {name: len(table.rows) for name, table in loaded.case.data.tables.items()}
    return DraftResult(spec, loaded.spec.content.decode(), tables, notes + loaded.warnings)


def _pages(files: list[PathLike], folder: Path) -> list[Page]:
    if not files:
        raise mistake("There is no file to draft from.", None, "Name at least one CSV file or workbook.")
    pages: dict[str, list[Page]] = {}
    messages: list[Message] = []
    for given in files:
        try:
            file = read_file(Path(given), os.fspath(given))
            path = _seen_from(folder, file)
            pages[path] = pages_of(file, path)
        except Mistakes as mistakes:
            messages += mistakes.messages
    if messages:
        raise Mistakes(*messages)
    return [page for of_one_file in pages.values() for page in of_one_file]


def _seen_from(folder: Path, file: InputFile) -> str:
    whole = Path(os.path.realpath(file.path.parent), file.path.name)
    try:
        path = Path(os.path.relpath(whole, os.path.realpath(folder))).as_posix()
    except ValueError:  # on another drive
        path = whole.as_posix()
    if not set('"\\\n\r').isdisjoint(path):
        text = "A spec cannot name a file whose path holds a quotation mark, a backslash or a line break."
        raise mistake(text, Place(file.name), "Rename it.")
    return path


def _passing(pages: list[Page], spec: Path) -> tuple[Loaded, list[Message]]:
    """The closest guess that passes the check, with a warning if that is not the first."""
    outline = outline_of(pages, plain=False)
    roles = roles_in(outline)
    has_keys = roles.subject.has_key and roles.target.has_key
    try:
        return _checked(outline, roles, spec), []
    except Mistakes as mistakes:
        # Plainer types mend no repeated key, and might hide it by placing another table.
        if not has_keys:
            raise
        first = next(message for message in mistakes.messages if message.severity == "mistake")
    outline = outline_of(pages, plain=True)
    text = f"Every column was declared as text, since the closer guess met a mistake: {first.text}"
    note = warning(text, Place(str(spec)), "Give the columns that the rules need their types.")
    return _checked(outline, roles_in(outline), spec), [note]


def _checked(outline: Outline, roles: Roles, spec: Path) -> Loaded:
    insist_on_key(roles.subject)
    insist_on_key(roles.target)
    return load(spec, changes_of(None, None, ()), spec_of(outline, roles))
