"""Keeps what is slow to build, and the same for every run, in the user's own cache folder. Nothing depends on it."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from allotment.basics.version import VERSION

_SEAL_LENGTH = sha256().digest_size
# RuntimeError is how pathlib says that the user has no home folder.
_UNUSABLE = (OSError, RuntimeError)


def recall(name: str, made_from: str) -> bytes | None:
    """None unless the entry is whole, was made from the same text, and can have been written by nobody else."""
    with suppress(*_UNUSABLE), (_folder() / name).open("rb") as stream:
        if _is_private(os.fstat(stream.fileno())):
            seal, content = stream.read(_SEAL_LENGTH), stream.read()
            if seal == _seal(made_from, content):
                return content
    return None


def remember(name: str, made_from: str, content: bytes) -> None:
    with suppress(*_UNUSABLE):
        folder = _folder()
        folder.mkdir(0o700, parents=True, exist_ok=True)
        draft = folder / f"{name}.{os.urandom(8).hex()}"
        try:
            with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
                stream.write(_seal(made_from, content) + content)
            draft.replace(folder / name)
        finally:
            draft.unlink(missing_ok=True)


def _folder() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME", ""))
    if not home.is_absolute():
        home = Path.home() / {"win32": "AppData/Local", "darwin": "Library/Caches"}.get(sys.platform, ".cache")
    return home / "allotment" / f"{VERSION}-{sys.implementation.cache_tag}"


def _is_private(file: os.stat_result) -> bool:
    """Windows has no such bits, and keeps a user's profile to that user."""
    return sys.platform == "win32" or (file.st_uid == os.geteuid() and not file.st_mode & 0o022)


def _seal(made_from: str, content: bytes) -> bytes:
    return sha256(sha256(made_from.encode()).digest() + content).digest()
