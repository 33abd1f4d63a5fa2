"""The line that shows how a solve is going. Its clock runs on while the solver is silent."""

from __future__ import annotations

import threading
import time

from allotment.cli.terminal import Terminal
from allotment.report.wording import how_far
from allotment.solve.outcome import Progress

_TICK_SECONDS = 0.2


class Ticker:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._started = time.monotonic()
        self._latest: Progress | None = None
        self._ended = threading.Event()
        self._clock = threading.Thread(target=self._tick, daemon=True)

    def __enter__(self) -> Ticker:
        if self._terminal.is_watched:
            self._clock.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._clock.is_alive():
            self._clock.join()

    def note(self, progress: Progress) -> None:
        """A new stage shows at once. New figures wait for the next tick, since they may come by the thousand."""
        earlier, self._latest = self._latest, progress
        if earlier is None or earlier.stage != progress.stage:
            self._draw()

    def _tick(self) -> None:
        while not self._ended.wait(_TICK_SECONDS):
            self._draw()

    def _draw(self) -> None:
        if progress := self._latest:
            self._terminal.status(f"{time.monotonic() - self._started:4.0f} s  {how_far(progress)}")
