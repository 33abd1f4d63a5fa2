"""The time and memory of a whole process, its children included. For Linux and macOS."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Measured:
    status: str
    scores: list
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(module, words, folder):
    """Runs a Python module that prints a JSON object with a `status`."""
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
    # An installed package has its bytecode, so compiling the source is no part of a run.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", module, *map(str, words)]
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        started = time.monotonic()
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=out, stderr=err)
        ended, samples = threading.Event(), []

        def sample():
            while not ended.wait(0.1):
                samples.append(_kilobytes_of_family(process.pid))

        threading.Thread(target=sample, daemon=True).start()
        _, ending, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        ended.set()
        process.returncode = os.waitstatus_to_exitcode(ending)
        record = _record(out, err)
    largest_alone = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    megabytes = max([largest_alone, *samples]) / 1024
    return Measured(record["status"], record.get("scores", []), seconds, usage.ru_utime + usage.ru_stime, megabytes)


def _record(out, err):
    out.seek(0)
    err.seek(0)
    try:
        record = json.load(out)
    except ValueError:
        print(err.read().decode(errors="replace"), file=sys.stderr)
        return {"status": "crashed"}
    if record["status"] in ("mistake", "fault"):
        print(*(message["message"] for message in record["messages"]), sep="\n", file=sys.stderr)
    return record


def _kilobytes_of_family(pid):
    """Resident now, in a process and its children. Without /proc it is 0, and the largest one alone is reported."""
    total = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, IndexError):
            fields = path.read_bytes().rpartition(b")")[2].split()
            parent, pages = int(fields[1]), int(fields[21])
            if pid in (int(path.parent.name), parent):
                total += pages * os.sysconf("SC_PAGE_SIZE") / 1024
    return total
