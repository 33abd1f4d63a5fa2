"""Where a run came from: its inputs, what the command changed, and what ran it."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from hashlib import sha256
from itertools import count
from pathlib import Path, PurePosixPath
from unicodedata import normalize

from allotment.basics.messages import Message
from allotment.basics.version import VERSION
from allotment.data.tables import InputFile

INPUTS = "inputs"
# The role of the file that --near names.
EARLIER = "earlier"
_SOLVER_PACKAGES = {"glpk": "swiglpk", "highs": "highspy"}


@dataclass(frozen=True)
class Changes:
    """What --set, --data and --without gave, as typed."""

    settings: dict[str, str]
    data: dict[str, str]
    without: tuple[str, ...]


@dataclass(frozen=True)
class Search:
    solver: str
    seed: int
    time_limit: float
    jobs: int


@dataclass(frozen=True)
class Turns:
    """Of the manual method: the order as it was given, and the seed that broke its ties."""

    order: str
    seed: int


@dataclass(frozen=True)
class Input:
    """`path` is within the run folder. `role` is "spec", "data", "assignment" or "earlier". Data serves tables."""

    path: str
    role: str
    serves: tuple[str, ...]
    content: bytes

    @cached_property
    def sha256(self) -> str:
        return sha256(self.content).hexdigest()


@dataclass(frozen=True)
class Provenance:
    """`seconds` leaves out the writing of the folder. `search` is None when nothing was solved.

    `recorded_versions` are those of a run that was made earlier.
    """

    command: str
    inputs: list[Input]
    changes: Changes
    warnings: list[Message]
    seconds: float
    search: Search | None = None
    finished: datetime = field(default_factory=lambda: datetime.now().astimezone())
    recorded_versions: dict[str, str] | None = None
    turns: Turns | None = None

    @cached_property
    def versions(self) -> dict[str, str]:
        from importlib.metadata import version

        if self.recorded_versions is not None:
            return self.recorded_versions
        packages = ("pyomo", _SOLVER_PACKAGES[self.search.solver]) if self.search else ()
        python = ".".join(map(str, sys.version_info[:3]))
        return {"allotment": VERSION, "python": python, **{package: version(package) for package in packages}}


def inputs_of(
    spec: InputFile, data: Mapping[str, InputFile], others: Mapping[str, InputFile] | None = None
) -> list[Input]:
    """`data` is by table or grid, and `others` by role."""
    served: dict[InputFile, list[str]] = {}
    for name, file in data.items():
        served.setdefault(file, []).append(name)
    uses = [
        (spec, "spec", []),
        *((file, "data", names) for file, names in served.items()),
        *((file, role, []) for role, file in (others or {}).items()),
    ]
    paths = _paths([file for file, _, _ in uses], spec.path.parent)
    return [Input(f"{INPUTS}/{paths[file]}", role, tuple(names), file.content) for file, role, names in uses]


def _paths(files: list[InputFile], home: Path) -> dict[InputFile, PurePosixPath]:
    """Files under the spec's folder keep their place, so that the copy of the spec finds them.

    Others go to the top, or into a numbered folder if their name is taken.
    """
    own = {file: _under(file.path, home) for file in files}
    paths: dict[InputFile, PurePosixPath] = {}
    for file in sorted(own, key=lambda file: own[file] is None):
        wanted = own[file] or PurePosixPath(file.path.name)
        for number in count(1):
            path = wanted if number == 1 else PurePosixPath(str(number), wanted.name)
            if all(
                not _clash(path, taken) or (path, file.content) == (taken, other.content)
                for other, taken in paths.items()
            ):
                paths[file] = path
                break
    return paths


def _under(path: Path, home: Path) -> PurePosixPath | None:
    path, home = path.absolute(), home.absolute()
    parts = path.relative_to(home).parts if path.is_relative_to(home) else ("..",)
    return None if ".." in parts else PurePosixPath(*parts)


def _clash(one: PurePosixPath, other: PurePosixPath) -> bool:
    """On any system that the folder may be moved to, and also when one is a folder above the other."""
    return all(_folded(a) == _folded(b) for a, b in zip(one.parts, other.parts, strict=False))


def _folded(name: str) -> str:
    return normalize("NFC", name).casefold()
