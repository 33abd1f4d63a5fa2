"""Opens the files to draft from, and gives a page for each sheet."""

from __future__ import annotations

from pathlib import PurePath

from allotment.basics.messages import Mistakes, has_mistakes
from allotment.data.delimited import DelimitedText
from allotment.data.findings import Findings
from allotment.data.guessing.outline import Page
from allotment.data.layout import lay_out
from allotment.data.sources import open_file
from allotment.data.tables import InputFile


def pages_of(file: InputFile, path: str) -> list[Page]:
    """`path` is how the spec will name the file. Warnings are left to the check of the draft."""
    opened = open_file(file, None, [], 'Save the file as "CSV UTF-8" or as .xlsx.')
    sheets = [opened.sheet([])] if isinstance(opened, DelimitedText) else opened.filled_sheets()
    pages = []
    for sheet in sheets:
        findings = Findings(sheet.place)
        layout = lay_out(sheet, [], findings)
        if has_mistakes(findings.messages()):
            raise Mistakes(*findings.messages())
        used = [position for position, names in enumerate(layout.names) if names or any(layout.cells(position))]
        title = sheet.place.sheet if len(sheets) > 1 else None
        pages.append(Page(path, title or PurePath(path).stem, layout, used))
    return pages
