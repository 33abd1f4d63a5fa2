"""What a folder really holds, beside what its run recorded. No link is followed, and no recorded path is opened."""

from __future__ import annotations

import os
from collections.abc import Mapping
from fnmatch import fnmatchcase
from hashlib import file_digest
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias
from unicodedata import normalize

RESULT = "result.json"
# What file managers and office programs leave in a folder that was only looked at.
_LITTER = (".DS_Store", "._*", "Thumbs.db", "desktop.ini", "~$*", ".~lock.*#")

# By path within the folder. None stands for a link, a pipe or anything else that is no plain file.
Files: TypeAlias = "dict[str, Path | None]"


class Differences(NamedTuple):
    altered: list[str]
    missing: list[str]
    added: list[str]


def files_in(folder: Path) -> Files:
    files: Files = {}
    waiting = [folder]
    for parent in waiting:
        for path in sorted(parent.iterdir()):
            name = path.relative_to(folder).as_posix()
            # A junction on Windows is no symbolic link, but it leads away too.
            if path.is_symlink() or Path(os.path.realpath(path)).parent != Path(os.path.realpath(parent)):
                files[name] = None
            elif path.is_dir():
                waiting.append(path)
            else:
                files[name] = path if path.is_file() else None
    return files


def as_recorded(files: Files, recorded: Mapping[str, str]) -> Files:
    """Under their recorded names, since some systems take the accents in a name apart when a folder is copied."""
    absent = {normalize("NFC", name): name for name in recorded if name not in files}
    return {name if name in recorded else absent.pop(normalize("NFC", name), name): at for name, at in files.items()}


def hashes_in(record: Mapping[str, Any]) -> dict[str, str]:
    """The SHA-256 of each file that a run wrote, by its path."""
    return {**{file["path"]: file["sha256"] for file in record["inputs"]}, **record["outputs"]}


def differences(files: Files, recorded: Mapping[str, str], manifest: str = RESULT) -> Differences:
    files = as_recorded(files, recorded)
    return Differences(
        [name for name, path in files.items() if name in recorded and _sha256(path) != recorded[name]],
        [name for name in recorded if name not in files],
        [name for name, path in files.items() if name not in recorded and name != manifest and not is_litter(path)],
    )


def is_litter(path: Path | None) -> bool:
    return path is not None and any(fnmatchcase(path.name, pattern) for pattern in _LITTER) and path.is_file()


def _sha256(path: Path | None) -> str | None:
    if path is None:
        return None
    with path.open("rb") as stream:
        return file_digest(stream, "sha256").hexdigest()
