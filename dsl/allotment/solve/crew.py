"""Solver processes that work side by side, each started once and driven by a thread."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from queue import LifoQueue
from typing import TypeVar

from allotment.solve.process import SolverProcess

Job = TypeVar("Job")
Result = TypeVar("Result")


class Crew:
    """After Ctrl-C, `interrupted` is set and every job gives what it has."""

    def __init__(self) -> None:
        self.stopped = threading.Event()
        self.interrupted = False
        self._processes: list[SolverProcess] = []
        self._idle: LifoQueue[SolverProcess] = LifoQueue()

    def __enter__(self) -> Crew:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            process.close()

    def hire(self, size: int) -> None:
        while len(self._processes) < size:
            self._processes.append(SolverProcess())
            self._idle.put(self._processes[-1])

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
