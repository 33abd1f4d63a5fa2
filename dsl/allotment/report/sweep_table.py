"""The runs of a sweep side by side: as plain data, and as `sweep.csv`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from allotment.basics.messages import Message
from allotment.explain.trade_offs import Merit, beaten_by, merits
from allotment.report import wording
from allotment.report.csv_file import csv_bytes
from allotment.report.listings import Listing
from allotment.report.record import Record


@dataclass(frozen=True)
class SweptRun:
    """`folder` is within the sweep. `record` is the run's result.json, or None if `mistakes` kept it from running."""

    settings: dict[str, str]
    folder: str
    record: Record | None
    mistakes: Sequence[Message] = ()
    kept: bool = False

    @property
    def status(self) -> str:
        return str(self.record["status"]) if self.record else "mistake"

    @property
    def has_assignment(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def label(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self.settings.items())

    @property
    def note(self) -> str | None:
        """What stands between this run and a proven best assignment."""
        if self.record is None:
            first = next(message for message in self.mistakes if message.severity == "mistake")
            return f"{first.place}: {first.text}" if first.place else first.text
        if conflict := self.record["conflict"]:
            return str(conflict["summary"])
        return None if self.status == "optimal" else wording.bound(self.record) or wording.verdict(self.record)

    def listed(self, field: str) -> list[Any]:
        return list(self.record[field]) if self.record else []


@dataclass(frozen=True)
class Column:
    """A value for each run. Only goals and wishes have a `direction`."""

    name: str
    values: list[Any]
    direction: str | None = None

    @cached_property
    def merits(self) -> list[Merit]:
        return merits(self.values, self.direction or "maximize")

    @cached_property
    def texts(self) -> list[str]:
        return ["–" if value is None else wording.figure(value) for value in self.values]

    def cell(self, index: int) -> Any:
        """A number stays one, so that a spreadsheet can draw it."""
        return self.texts[index] if isinstance(self.values[index], bool | list) else self.values[index]


@dataclass(frozen=True)
class SweepTable:
    """Runs are numbered from 1. `aims` are the goals, and the amounts by which the wishes are missed."""

    runs: list[SweptRun]

    @property
    def varied(self) -> list[str]:
        return list(self.runs[0].settings)

    @cached_property
    def scores(self) -> list[Column]:
        by_run = [dict(zip(run.listed("priorities"), run.listed("scores"), strict=False)) for run in self.runs]
        priorities = sorted({priority for scores in by_run for priority in scores})
        return [Column(f"score at priority {one}", [scores.get(one) for scores in by_run]) for one in priorities]

    @cached_property
    def aims(self) -> list[Column]:
        wishes = [Column(f"{one.name} (missed by)", one.values, "minimize") for one in self._of("wishes", "missed_by")]
        return [*self._of("goals", "value"), *wishes]

    @cached_property
    def figures(self) -> list[Column]:
        measures = [Column(one.name, list(map(_joined, one.values))) for one in self._of("measures", "value")]
        return [*self.aims, *measures]

    @cached_property
    def beaten(self) -> list[list[int]]:
        """For each run, the numbers of those that beat it."""
        goals = [aim.merits for aim in self.aims]
        return [[other + 1 for other in beaten_by(goals, run)] for run in range(len(self.runs))]

    def _of(self, field: str, amount: str) -> list[Column]:
        by_run = [{one["name"]: one for one in run.listed(field) if "by" not in one} for run in self.runs]
        directions = {name: one.get("direction") for found in by_run for name, one in found.items()}
        return [
            Column(name, [found[name][amount] if name in found else None for found in by_run], direction)
            for name, direction in directions.items()
        ]

    def records(self) -> list[Record]:
        return [
            {
                "run": index + 1,
                "settings": run.settings,
                "status": run.status,
                **{field: run.listed(field) for field in ("scores", "goals")},
                "wishes": [{"name": one["name"], "missed_by": one["missed_by"]} for one in run.listed("wishes")],
                "measures": [one for one in run.listed("measures") if "by" not in one],
                "beaten_by": self.beaten[index],
                "seconds": run.record and run.record["seconds"],
                "folder": run.folder if run.record else None,
                "kept": run.kept,
                "note": run.note,
                "messages": [message.record() for message in run.mistakes],
            }
            for index, run in enumerate(self.runs)
        ]

    def csv(self) -> bytes:
        columns = [*self.scores, *self.figures]
        names = [column.name for column in columns]
        rows = [
            [
                *run["settings"].values(),
                run["status"],
                *(column.cell(index) for column in columns),
                run["seconds"],
                run["run"],
                "; ".join(map(str, run["beaten_by"])),
                run["folder"],
                run["note"],
            ]
            for index, run in enumerate(self.records())
        ]
        headings = [*self.varied, "status", *names, "seconds", "run", "beaten by", "folder", "note"]
        return csv_bytes(Listing("run", headings, rows))


def _joined(value: Any) -> Any:
    """A measure's list is no count by rank."""
    return "; ".join(map(wording.figure, value)) if isinstance(value, list) else value
