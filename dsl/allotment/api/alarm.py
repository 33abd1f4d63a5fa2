"""Ends work that has no clock of its own, as Ctrl-C would, but in any thread and on any system."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import TypeVar

from allotment.api.memory import keep

Done = TypeVar("Done")


class _TimeUp(BaseException):
    """No `except Exception` in the work may swallow it."""


def before(deadline: float, work: Callable[[], Done]) -> Done | None:
    """None if the work was cut short. It must be safe to drop at any point. One long call into C is waited for."""
    # Only bare locks are used while the alarm may land, since it could leave those of an Event or a Timer held.
    worker, wanted = threading.get_ident(), True
    gate, ended = threading.Lock(), threading.Lock()

    def ring() -> None:
        if not ended.acquire(timeout=max(0, deadline - time.monotonic())):
            import ctypes

            with gate:
                if wanted:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker), ctypes.py_object(_TimeUp))

    ended.acquire()
    try:
        try:
            with gate:
                threading.Thread(target=ring, daemon=True).start()
            return work()
        finally:
            with gate:
                wanted = False
            ended.release()  # an alarm on its way lands by the end of this call, and so not in the caller
    except _TimeUp as alarm:
        keep(alarm.__traceback__)
        return None
