"""The hidden folders beside a run while it is written, and what to do with those that a killed process left."""

from __future__ import annotations

import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from filelock import BaseFileLock

_LONGEST_NAME = 40
# A disk that has no locks gives either. Its leftovers then stay, since they might be a live writer's.
_NO_LOCK = (OSError, NotImplementedError)


def _lock_on(file: Path) -> BaseFileLock:
    from filelock import FileLock  # slow to import, and only writing needs it

    return FileLock(file)


@dataclass(frozen=True)
class Workspace:
    """One writer's. It holds its `lock` for as long as it lives. `old` is always whole, and `new` is never trusted."""

    real: Path
    token: str = field(default_factory=lambda: os.urandom(4).hex())

    def path(self, purpose: str) -> Path:
        """On the same disk, where a rename is one step."""
        name = self.real.name
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME - 9]}~{sha256(os.fsencode(name)).hexdigest()[:8]}"
        return self.real.parent / f".{name}.{purpose}-{self.token}"

    @contextmanager
    def held(self) -> Iterator[Workspace]:
        self.real.parent.mkdir(parents=True, exist_ok=True)
        lock = _lock_on(self.path("lock"))
        with suppress(*_NO_LOCK):
            lock.acquire(timeout=1)
        try:
            yield self
        finally:
            self._tidy(lock)

    def settle(self) -> None:
        """Puts the earlier run back if its place is empty, and otherwise removes it."""
        old = self.path("old")
        if old.exists() and not self.real.exists():
            old.rename(self.real)
        elif old.exists():
            shutil.rmtree(old.rename(self.path("gone")), ignore_errors=True)

    def _tidy(self, lock: BaseFileLock) -> None:
        for purpose in ("new", "gone"):
            shutil.rmtree(self.path(purpose), ignore_errors=True)
        with suppress(OSError):
            self.settle()
        lock.release()
        # The lock's file is how a later run finds what could not be cleared now.
        with suppress(OSError):
            if any(self.path(purpose).exists() for purpose in ("new", "old", "gone")):
                self.path("lock").touch()
            else:
                self.path("lock").unlink()

    @classmethod
    def recover(cls, real: Path) -> None:
        """Tidies up after each writer that is dead: the system frees a lock however its process ends."""
        start = cls(real, "").path("lock").name
        for file in list(real.parent.glob(glob.escape(start) + "[0-9a-f]" * 8)):
            lock = _lock_on(file)
            with suppress(*_NO_LOCK):
                lock.acquire(timeout=0)
                cls(real, file.name.removeprefix(start))._tidy(lock)
