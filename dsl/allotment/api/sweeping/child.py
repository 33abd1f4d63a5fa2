"""The process of one run: it takes the arguments of `solve` on standard input, and answers on standard output."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import traceback
from typing import Any


def _serve() -> None:
    # Ctrl-C reaches the whole process group. Acting on it here would write a run that was cut short.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    call = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with answers:
        pickle.dump(_answer(call), answers)


def _end_with_parent() -> None:
    try:
        sys.stdin.buffer.read()
    finally:
        os._exit(1)


def _answer(call: dict[str, Any]) -> object:
    """The mistakes in the spec and data, or an exception that is no matter of this run's settings."""
    from allotment.api.checking import check
    from allotment.api.memory import leave_to_the_system
    from allotment.api.solving import solve
    from allotment.basics.messages import Fault, Mistakes

    leave_to_the_system()
    try:
        solve(**call)
    except Mistakes as mistakes:
        return check(**{name: call[name] for name in ("spec", "settings", "data", "without")}).mistakes or mistakes
    except Fault as fault:
        return fault
    return []


if __name__ == "__main__":
    # An ordinary exit aborts on the thread that is still reading.
    try:
        _serve()
    except Exception:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)
