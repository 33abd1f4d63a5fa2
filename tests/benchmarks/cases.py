"""The rows of the benchmark, with their targets."""

import shutil
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.generated import electives, exam_terms, example, rotation

SOLVE = ("solve", "policy.rules")


@dataclass(frozen=True)
class Baseline:
    family: str
    solver: str
    times_faster: float


@dataclass(frozen=True)
class Case:
    """`fill` puts the files into a folder. `scores` are proven ones, and `grown_from` is the case a tenth the size."""

    name: str
    fill: Callable[[Path], object]
    words: tuple[str, ...] = SOLVE
    settings: tuple[str, ...] = ()
    scores: list | None = None
    baseline: Baseline | None = None
    seconds: float | None = None
    grown_from: str | None = None
    most_growth: float | None = None


_LABS = partial(example, "lab-rotation")
_TERM = 103852.327742


def _weighted(name, open_slot, even_group, score, times_faster=None):
    settings = (f"open_slot_weight={open_slot}", f"even_group_weight={even_group}")
    target = {"baseline": Baseline("lab-rotation", "highs", times_faster)} if times_faster else {"seconds": 10}
    return Case(f"lab-rotation/{name}", _LABS, settings=settings, scores=[score], **target)


def _tenfold(name, fill, grown_from, scores=None):
    return Case(f"scale/{name}", fill, scores=scores, grown_from=grown_from, most_growth=15)


CASES = [
    _weighted("plain", 0, 0, 242464, times_faster=5),
    _weighted("open-20", 20, 0, 241664, times_faster=10),
    Case("exam-rooms/term", partial(example, "exam-rooms"), scores=[_TERM], baseline=Baseline("exam-rooms", "glpk", 2)),
    Case("electives", electives, baseline=Baseline("electives", "highs", 2)),
    _weighted("open-1", 1, 0, 242424),
    _weighted("open-5", 5, 0, 242264),
    _weighted("open-40", 40, 0, 240880),
    _weighted("even-1", 0, 1, 242644),
    _weighted("even-2", 0, 2, 242824),
    _weighted("even-5", 0, 5, 243375),
    _weighted("even-10", 0, 10, 244313),
    Case("lab-rotation/two-stage", _LABS, ("solve", "two-stage.rules"), scores=[-6, 242824], seconds=10),
    Case("project-groups/check", partial(example, "project-groups"), ("check", "policy.rules"), seconds=0.5),
    _tenfold("electives-courses", partial(electives, students=100_000, courses=4000), "electives"),
    _tenfold("electives-places", partial(electives, students=100_000), "electives"),
    _tenfold("exam-rooms", partial(exam_terms, terms=10), "exam-rooms/term", [10 * _TERM]),
    Case("scale/lab-rotation", partial(rotation, students=1400), grown_from="lab-rotation/open-20"),
]


def cases_in(home):
    """Each table of FOLDER/expected.toml that has `scores`, and `args` that start with "solve"."""
    for listing in sorted(home.glob("*/expected.toml")):
        fill = partial(shutil.copytree, listing.parent, dirs_exist_ok=True, copy_function=shutil.copyfile)
        for name, run in tomllib.loads(listing.read_text(encoding="utf-8")).items():
            if run.get("args", [])[:1] == ["solve"] and "scores" in run:
                yield Case(f"{listing.parent.name}/{name}", fill, tuple(run["args"]), scores=run["scores"], seconds=10)
