"""The workbench's own folder beside the spec, and the files in it that the browser may have."""

from __future__ import annotations

from itertools import count
from pathlib import Path

from allotment.report.run_folder import REPORT, WORKBOOK


class Runs:
    def __init__(self, spec: Path) -> None:
        self._home = spec.parent / f"{spec.stem}-runs"
        self._made: dict[str, Path] = {}

    def new_folder(self, kind: str) -> Path:
        """One that nothing has used, so no earlier run is replaced."""
        folders = (self._home / f"{kind}-{number}" for number in count(1))
        folder = next(one for one in folders if one.name not in self._made and not one.exists())
        self._made[folder.name] = folder
        return folder

    def offered(self, folder: str, name: str) -> Path | None:
        if folder in self._made and name in (REPORT, WORKBOOK) and (path := self._made[folder] / name).is_file():
            return path
        return None


def address_of(folder: Path, name: str) -> str:
    return f"/runs/{folder.name}/{name}"
