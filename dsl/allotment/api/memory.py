"""A run makes millions of small objects that live to its end. Visiting them, or freeing them, is time lost."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

# Not never, since each Pyomo model of a long search is a cycle.
_OBJECTS_BETWEEN_COLLECTIONS = 2_000_000
_resting = Lock()
_kept: list[object] | None = None


@contextmanager
def collector_resting() -> Iterator[None]:
    """Of calls that overlap in several threads, the first sets the collector and puts it back."""
    if not _resting.acquire(blocking=False):
        yield
        return
    thresholds = gc.get_threshold()
    try:
        if thresholds[0]:
            gc.set_threshold(max(thresholds[0], _OBJECTS_BETWEEN_COLLECTIONS), 3)
        yield
    finally:
        gc.set_threshold(*thresholds)
        _resting.release()


def leave_to_the_system() -> None:
    """For a process that ends with its one run."""
    global _kept
    _kept = []


def free_as_usual() -> None:
    """For a process that turns out to make many runs."""
    global _kept
    _kept = None


def keep(thing: object) -> None:
    """To the end of the process, if that has been asked for."""
    if _kept is not None:
        _kept.append(thing)
        gc.freeze()
