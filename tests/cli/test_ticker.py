"""The line that shows how a solve is going."""

import math
from queue import SimpleQueue
from types import SimpleNamespace

from allotment import Progress
from allotment.cli.ticker import Ticker


def test_the_line_is_redrawn_while_the_solver_is_silent():
    lines = SimpleQueue()
    with Ticker(SimpleNamespace(is_watched=True, status=lines.put)) as ticker:
        ticker.note(Progress("solving", 1234.5678, math.inf))
        drawn = [lines.get(timeout=30) for _ in range(2)]
    assert all(line.endswith(" s  solving, best 1,234.57") for line in drawn)


def test_nothing_is_drawn_off_a_terminal(allot, small):
    assert "\r" not in allot("solve", "policy.rules", "--out", "run").err
