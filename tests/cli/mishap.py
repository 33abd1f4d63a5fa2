"""Runs the real `allot`, and makes one thing go wrong at one event:  mishap.py PIPE EVENT MISHAP solve ...

An event is a stage of the progress line, "answer" for the first one found, or a step on the disk. Every solver
inherits PIPE, which thus ends when the last process does.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

from allotment.cli.main import run
from allotment.cli.ticker import Ticker

pipe, event, mishap = sys.argv[1:4]
del sys.argv[1:4]
solvers = []
start, rename, write = subprocess.Popen, Path.rename, Path.write_bytes


def reached(now):
    global event
    if event is None or not now.startswith(event):
        return
    event = None
    print("reached", file=sys.stderr, flush=True)
    if mishap == "ctrl-c":
        os.killpg(0, signal.SIGINT)
    elif mishap == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    elif mishap == "pause":
        sys.stdin.read()
    elif mishap == "no-space":
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
    else:
        solvers[0].send_signal(signal.Signals[mishap])


class Solver(start):
    def __init__(self, *words, **options):
        super().__init__(*words, **options, pass_fds=[int(pipe)])
        solvers.append(self)


def renaming(path, target):
    reached(f"rename {path.name}")
    return rename(path, target)


def writing(path, content):
    reached(f"write {path.name}")
    return write(path, content)


def noting(_, progress):
    reached(progress.stage if progress.best is None else "answer")


signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background inherits SIG_IGN
subprocess.Popen, Path.rename, Path.write_bytes, Ticker.note = Solver, renaming, writing, noting
sys.stderr.isatty = lambda: True
run()
