"""Puts a run folder in its place, whole or not at all, and never at the cost of anything but an earlier run."""

from __future__ import annotations

import json
import os
import shutil
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from allotment.basics.messages import Mistakes, mistake
from allotment.basics.phrases import quoted
from allotment.report.disk import writing
from allotment.report.folder_files import RESULT, differences, files_in, hashes_in, is_litter
from allotment.report.leftovers import Workspace

_ELSEWHERE = "Give --out the name of a new folder."
_PAUSES = (0.01, 0.05, 0.2)


@dataclass(frozen=True)
class Destination:
    """`given` is the folder as the user named it, and `real` has its links followed."""

    given: Path
    real: Path
    # What the folder is, and its file that lists the others.
    noun: ClassVar[str] = "run"
    manifest: ClassVar[str] = RESULT

    @classmethod
    def checked(cls, given: Path, inputs: Iterable[Path]) -> Destination:
        """Raises Mistakes now for whatever would stop the writing later, so that no search is wasted."""
        with writing(given):
            place = cls(given, Path(os.path.realpath(given)))
            Workspace.recover(place.real)
            place._check_replaceable()
            if place.real.exists():
                place._check_unused(inputs)
            nearest = next(folder for folder in place.real.parents if folder.exists())
            trial = nearest / place._beside("trial").name
            trial.mkdir()
            trial.rmdir()
        return place

    def fill(self, files: Mapping[str, bytes]) -> None:
        """`files` are by their paths within the folder."""
        with writing(self.given), Workspace(self.real).held() as work:
            new = work.path("new")
            for name, content in files.items():
                (new / name).parent.mkdir(parents=True, exist_ok=True)
                (new / name).write_bytes(content)
            self._move_in(work)

    def _beside(self, purpose: str) -> Path:
        return Workspace(self.real).path(purpose)

    def _move_in(self, work: Workspace) -> None:
        """Another run may get there between two of our steps, and a virus scanner may hold new files for a moment."""
        for pause in _PAUSES:
            try:
                return self._swap(work)
            except (OSError, Mistakes):
                with suppress(OSError):
                    work.settle()
                time.sleep(pause)
        return self._swap(work)

    def _swap(self, work: Workspace) -> None:
        self._check_replaceable()
        if self.real.exists():
            shutil.copymode(self.real, work.path("new"))  # a folder that was made private stays so
            self.real.rename(work.path("old"))
        work.path("new").rename(self.real)

    def _check_unused(self, inputs: Iterable[Path]) -> None:
        for path in inputs:
            if any(map(self.real.samefile, path.resolve().parents)):
                text = f'The input "{path}" is inside "{self.given}", which this run would replace.'
                raise mistake(text, None, _ELSEWHERE)
        if any(map(self.real.samefile, (Path.cwd(), *Path.cwd().parents))):
            raise mistake(f'"{self.given}" is the folder that you are working in.', None, _ELSEWHERE)

    def _check_replaceable(self) -> None:
        if not self.real.exists():
            return
        if not self.real.is_dir():
            raise mistake(f'"{self.given}" is a file, and a {self.noun} is a folder.', None, _ELSEWHERE)
        if all(map(is_litter, self.real.iterdir())):
            return
        if (recorded := self.recorded_files(self.real)) is None:
            raise mistake(f'The folder "{self.given}" is not a {self.noun}, so it is not replaced.', None, _ELSEWHERE)
        changed, _, added = differences(files_in(self.real), recorded, self.manifest)
        if added or changed:
            what = f"{quoted(added)}, which it did not write" if added else f"changes to {quoted(changed)}"
            text = f'The earlier {self.noun} "{self.given}" holds {what}, so it is not replaced.'
            raise mistake(text, None, "Move your own work out of it, or give --out the name of a new folder.")

    @staticmethod
    def recorded_files(folder: Path) -> dict[str, str] | None:
        """None if the folder is not a run."""
        try:
            record = json.loads((folder / RESULT).read_bytes())
            return hashes_in(record) if "allotment" in record["versions"] else None
        except (FileNotFoundError, IsADirectoryError, ValueError, KeyError, TypeError, RecursionError):
            return None
