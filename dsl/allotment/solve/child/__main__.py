"""Takes tasks on standard input and reports on standard output, until the parent is gone."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import traceback
from queue import SimpleQueue

from allotment.solve.bridge import built
from allotment.solve.child.task import BUILDS, READY, Report, Task


def serve() -> None:
    # Ctrl-C reaches the whole process group, and it is for the parent to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A solver prints its last words on standard output, so the reports get a copy of it to themselves.
    reports = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    reports.write(READY)
    tasks: SimpleQueue[Task] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    def send(report: Report) -> None:
        try:
            pickle.dump(report, reports)
            reports.flush()
        except OSError:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    # These come in while the parent is still reading the data.
    import swiglpk  # noqa: F401

    if BUILDS in sys.argv:
        import pyomo.core  # noqa: F401
    gc.freeze()
    while True:
        task = tasks.get()
        if task.draft is not None:
            # Collecting while a large model grows would take longer than building it.
            gc.disable()
            task = built(task)
            gc.enable()
        if task.solver == "highs":
            from allotment.solve.child.highs import run
        else:
            from allotment.solve.child.glpk import run
        send(run(task, send))


if __name__ == "__main__":
    try:
        serve()
    except Exception:
        # An ordinary exit aborts on the thread that is still reading, which would bury the cause.
        traceback.print_exc()
        os._exit(1)
