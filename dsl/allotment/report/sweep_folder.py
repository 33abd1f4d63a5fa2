"""The folder of a sweep. Unlike a run it grows in place, and is one that we may go on with after every step."""

from __future__ import annotations

import json
import re
import shutil
from collections.abc import Collection, Mapping
from hashlib import sha256
from pathlib import Path

from allotment.basics.version import VERSION
from allotment.report.destination import Destination
from allotment.report.disk import writing
from allotment.report.folder_files import RESULT, files_in, is_litter

TABLE = "sweep.csv"
_RUNS = "runs"
_MANIFEST = "sweep.json"
# What a process leaves when it is ended while it writes or removes something.
_LEFTOVER = re.compile(r"\..*\.(new|old|gone|lock|trial)-[0-9a-f]{8}")
_LONGEST_NAME = 60


def folder_for(settings: Mapping[str, str]) -> str:
    """The same on every system. A name that had to be changed gets a digest, so that no two runs share one."""
    wanted = "+".join(f"{name}={value}" for name, value in settings.items())
    name = re.sub(r"[^a-z0-9_.=+-]", "_", wanted.lower())[:_LONGEST_NAME]
    if name != wanted or name.endswith(".") or name.count("=") != len(settings):
        name += "~" + sha256(json.dumps(dict(settings)).encode()).hexdigest()[:8]
    return f"{_RUNS}/{name}"


class SweepFolder(Destination):
    noun = "sweep"
    manifest = _MANIFEST

    def begin(self, runs: Collection[str], kept: Collection[str]) -> None:
        """Clears an earlier sweep of all but the `kept` runs. `runs` and `kept` are from `folder_for`."""
        if not (self.real / _MANIFEST).exists():
            self.fill({_MANIFEST: _manifest(runs, {})})
        with writing(self.given):
            self._check_replaceable()
            (self.real / _RUNS).mkdir(exist_ok=True)
            for path in list(self.real.iterdir()):
                if path.name != _MANIFEST and path.is_file() and not is_litter(path):
                    path.unlink()
            for path in list((self.real / _RUNS).iterdir()):
                if path.is_dir() and f"{_RUNS}/{path.name}" not in kept:
                    shutil.rmtree(path.rename(self._aside("old")))
                elif _LEFTOVER.fullmatch(path.name):
                    path.unlink()
            self._put(_MANIFEST, _manifest(runs, {}))

    def end(self, runs: Collection[str], outputs: Mapping[str, bytes]) -> None:
        """The list goes first, since a file that is not on it would be taken for the user's own."""
        with writing(self.given):
            for name, content in {_MANIFEST: _manifest(runs, outputs), **outputs}.items():
                self._put(name, content)

    def _aside(self, purpose: str) -> Path:
        return self.real / _RUNS / self._beside(purpose).name

    def _put(self, name: str, content: bytes) -> None:
        new = self._aside("new")
        new.write_bytes(content)
        new.replace(self.real / name)

    @staticmethod
    def recorded_files(folder: Path) -> dict[str, str] | None:
        """Its own files, those that each of its runs recorded, and leftovers. None if the folder is not a sweep."""
        try:
            record = json.loads((folder / _MANIFEST).read_bytes())
            if record["command"] != "sweep" or "allotment" not in record["versions"]:
                return None
            recorded, runs = dict(record["outputs"]), set(record["runs"])
        except (FileNotFoundError, IsADirectoryError, ValueError, KeyError, TypeError, RecursionError):
            return None
        for name, path in files_in(folder).items():
            run, _, last = name.rpartition("/")
            if path is None or not name.startswith(f"{_RUNS}/"):
                continue
            if run in runs and last == RESULT and (own := Destination.recorded_files(path.parent)) is not None:
                recorded |= {f"{run}/{file}": digest for file, digest in own.items()}
            elif not _LEFTOVER.fullmatch(name.split("/")[1]):
                continue
            recorded[name] = sha256(path.read_bytes()).hexdigest()
        return recorded


def _manifest(runs: Collection[str], outputs: Mapping[str, bytes]) -> bytes:
    hashes = {name: sha256(content).hexdigest() for name, content in outputs.items()}
    record = {"format": 1, "command": "sweep", "versions": {"allotment": VERSION}, "runs": list(runs)}
    return json.dumps({**record, "outputs": hashes}, indent=2).encode()
