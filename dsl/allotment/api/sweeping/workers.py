"""Runs side by side, each in a process of its own, since much of a run's time is spent in Python.

As with a solver's process, the child is a module, so a user's script needs no `__main__` guard, and it ends as soon
as its standard input closes. Its own solvers then end in the same way.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from allotment.basics.messages import Fault, Message
from allotment.solve.process import DEAF_TO_CTRL_C

_POLL_SECONDS = 0.02


def solve_all(
    calls: Mapping[str, dict[str, Any]],
    at_once: int,
    done: Callable[[str, list[Message]], None],
    waiting: Callable[[], None],
) -> None:
    """`calls` are the arguments of `solve`, by name. `done` gets each name, with the mistakes that it met in the spec.

    On any exception, Ctrl-C too, the runs in hand are dropped. None gets to write a half-searched answer.
    """
    queue = deque(calls)
    running: dict[str, _Worker] = {}
    try:
        while queue or running:
            while queue and len(running) < at_once:
                name = queue.popleft()
                running[name] = _Worker()
                running[name].give(calls[name])
            for name in [name for name, worker in running.items() if worker.has_ended]:
                mistakes = running[name].answer()
                running.pop(name).close()
                done(name, mistakes)
            waiting()
            time.sleep(_POLL_SECONDS)
    finally:
        for worker in running.values():
            worker.close()


class _Worker:
    def __init__(self) -> None:
        # Files, since a pipe that nobody is reading fills up.
        self._answer, self._last_words = tempfile.TemporaryFile(), tempfile.TemporaryFile()  # noqa: SIM115
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", "allotment.api.sweeping.child"],
            stdin=subprocess.PIPE,
            creationflags=DEAF_TO_CTRL_C,
            stdout=self._answer,
            stderr=self._last_words,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )

    def give(self, call: dict[str, Any]) -> None:
        assert self._child.stdin
        with suppress(OSError):  # `answer` says why it has died
            self._child.stdin.write(pickle.dumps(call))
            self._child.stdin.flush()

    @property
    def has_ended(self) -> bool:
        return self._child.poll() is not None

    def answer(self) -> list[Message]:
        if code := self._child.returncode:
            self._last_words.seek(0)
            words = self._last_words.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise Fault(f"a run's process ended unexpectedly with code {code}: {words}")
        self._answer.seek(0)
        answer: list[Message] | Exception = pickle.load(self._answer)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def close(self) -> None:
        assert self._child.stdin
        self._child.kill()
        with suppress(OSError):
            self._child.stdin.close()
        self._child.wait()
        self._answer.close()
        self._last_words.close()
