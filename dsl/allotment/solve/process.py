"""The solver's child process.

An error in GLPK aborts its process, it cannot be interrupted, and it is not re-entrant. The child is started as a
module of its own, so a user's script needs no `__main__` guard, and it ends as soon as its standard input closes.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from allotment.basics.messages import Fault
from allotment.solve.bridge import built
from allotment.solve.child.task import BUILDS, READY, Report, Task

# How long after its time a solver that does not stop by itself is killed.
_GRACE_SECONDS = 1.0
# On Windows a child that is still starting would die of Ctrl-C before its parent wakes, which would look like a fault.
DEAF_TO_CTRL_C: int = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


def _scratch_file() -> IO[bytes]:
    """A full disk must not stop the search for want of a place for last words."""
    try:
        return tempfile.TemporaryFile()
    except OSError:
        return Path(os.devnull).open("w+b")


class SolverProcess:
    """Runs task after task, for one thread. `stop` may be called from any."""

    def __init__(self) -> None:
        self._stopped = self._killed = False
        # Unless Pyomo is here already, the child imports it and builds the models, on another core.
        self._builds = "pyomo.core" not in sys.modules
        self._start()

    def _start(self) -> None:
        self._last_words = _scratch_file()
        self._killed = self._ready = False
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", "allotment.solve.child", *[BUILDS] * self._builds],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._last_words,
            creationflags=DEAF_TO_CTRL_C,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )

    def run(self, task: Task) -> Iterator[Report]:
        if self._killed and not self._stopped:
            self.close()
            self._start()
        if self._stopped:
            yield Report("stopped")
            return
        task = task if self._builds else built(task)
        assert self._child.stdin and self._child.stdout
        timer = threading.Timer(min(task.seconds + _GRACE_SECONDS, threading.TIMEOUT_MAX), self._kill)
        timer.daemon = True
        timer.start()
        report = Report("searching")
        try:
            pickle.dump(task, self._child.stdin)
            self._child.stdin.flush()
            self._ready = self._ready or any(line.endswith(READY) for line in self._child.stdout)
            while report.status == "searching":
                yield (report := pickle.load(self._child.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            if not self._killed:
                raise Fault(self._cause_of_death()) from None
            yield Report("stopped")
        finally:
            timer.cancel()
            if report.status == "searching":
                self._kill()

    def stop(self) -> None:
        self._stopped = True
        self._kill()

    def close(self) -> None:
        self._kill()
        self._child.wait()
        for stream in (self._child.stdin, self._child.stdout, self._last_words):
            with suppress(OSError):
                assert stream is not None
                stream.close()

    def _kill(self) -> None:
        self._killed = True
        self._child.kill()

    def _cause_of_death(self) -> str:
        code = self._child.wait()
        self._last_words.seek(0)
        words = " ".join(self._last_words.read().decode(errors="replace").strip().splitlines()[-2:])
        return f"the solver's process ended unexpectedly with code {code}" + (f": {words}" if words else "")
