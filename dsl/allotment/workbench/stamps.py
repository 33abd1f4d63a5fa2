"""Tells cheaply whether a spec's files of data have changed on disk."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

Stamps = list[tuple[int, int] | None]


def stamps_of(spec: Path, files: Iterable[str]) -> Stamps:
    return [_stamp(spec.parent / name) for name in files]


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
