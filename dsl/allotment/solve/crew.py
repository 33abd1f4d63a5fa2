"""Solver processes that work side by side, each started once and driven by a thread."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager
from queue import LifoQueue
from typing import TypeVar

from allotment.solve.process import SolverProcess

Job = TypeVar("Job")
Result = TypeVar("Result")

# People press twice, and some launchers pass on a Ctrl-C that has arrived already.
_SAME_PRESS_SECONDS = 2.0


class Crew:
    """After Ctrl-C, `interrupted` is set and every job gives what it has."""

    def __init__(self) -> None:
        self.stopped = threading.Event()
        self.interrupted = self._has_searched = False
        self._processes: list[SolverProcess] = []
        self._idle: LifoQueue[SolverProcess] = LifoQueue()

    def __enter__(self) -> Crew:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for process in self._processes:
            process.close()

    def hire(self, size: int) -> None:
        while len(self._processes) < size:
            self._processes.append(SolverProcess())
            self._idle.put(self._processes[-1])
            if self.stopped.is_set():
                self._processes[-1].stop()

    @contextmanager
    def keeping_answers(self) -> Iterator[None]:
        """Once a search has begun, Ctrl-C stops the solvers and lets the caller go on. A later one is raised."""
        first_press: float | None = None

        def on_press(*_: object) -> None:
            nonlocal first_press
            if not self._has_searched:
                raise KeyboardInterrupt
            if first_press is None:
                first_press, self.interrupted = time.monotonic(), True
                self.stop()
            elif time.monotonic() - first_press > _SAME_PRESS_SECONDS:
                raise KeyboardInterrupt

        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield  # Ctrl-C is the calling program's own affair
            return
        signal.signal(signal.SIGINT, on_press)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    @contextmanager
    def heeding(self, wish_to_stop: threading.Event | None) -> Iterator[None]:
        """Another thread may set the event, which ends the search as Ctrl-C does."""
        ended = threading.Event()

        def watch(wish: threading.Event) -> None:
            while not ended.is_set():
                if wish.wait(0.2):
                    self.interrupted = True
                    self.stop()
                    return

        if wish_to_stop:
            threading.Thread(target=watch, args=(wish_to_stop,), daemon=True).start()
        try:
            yield
        finally:
            ended.set()

    def stop(self) -> None:
        self.stopped.set()
        for process in self._processes:
            process.stop()

    def share(self, work: Callable[[Job, SolverProcess], Result], jobs: Sequence[Job]) -> list[Result]:
        def one(job: Job) -> Result:
            process = self._idle.get()
            try:
                return work(job, process)
            except BaseException:
                self.stop()
                raise
            finally:
                self._idle.put(process)

        self._has_searched = True
        with ThreadPoolExecutor(len(self._processes)) as threads:
            futures = [threads.submit(one, job) for job in jobs]
            while not all(future.done() for future in futures):
                try:
                    # On Windows, Ctrl-C gets through only between waits.
                    wait(futures, timeout=0.2, return_when=FIRST_EXCEPTION)
                except KeyboardInterrupt:
                    self.interrupted = True
                    self.stop()
        return [future.result() for future in futures]
