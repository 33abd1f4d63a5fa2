"""`sweep`: solves what an earlier sweep has not, and writes the table and its report."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from allotment.api.arguments import DataFiles, PathLike, Settings, Warn, changes_of
from allotment.api.memory import collector_resting
from allotment.api.run_files import run_files
from allotment.api.solving import check_search, usable_cores
from allotment.api.sweeping.plan import Vary, combinations, first_sound, with_settings
from allotment.api.sweeping.workers import solve_all
from allotment.basics.messages import Message, mistake
from allotment.report.folder_files import RESULT
from allotment.report.provenance import Changes, Provenance, Search, inputs_of
from allotment.report.record import Record
from allotment.report.run import Run
from allotment.report.run_folder import REPORT
from allotment.report.sweep_folder import TABLE, SweepFolder, folder_for
from allotment.report.sweep_page import sweep_page
from allotment.report.sweep_table import SweepTable, SweptRun
from allotment.solve.outcome import Outcome, Progress


@dataclass(frozen=True)
class SweepResult:
    """`status` is "ok" if any run has an assignment, or else "unknown" if any ran out of time, or else "impossible".

    `runs` has a dictionary for each row of the table.
    """

    status: str
    folder: Path
    runs: list[Record]
    _table: SweepTable = field(repr=False)

    @property
    def table(self) -> Path:
        return self.folder / TABLE

    @property
    def report(self) -> Path:
        return self.folder / REPORT

    def record(self) -> Record:
        """What `allot sweep --json` prints."""
        return {"status": self.status, "folder": str(self.folder), "varied": self._table.varied, "runs": self.runs}


@collector_resting()
def sweep(
    spec: PathLike,
    vary: Vary,
    out: PathLike,
    *,
    settings: Settings = None,
    data: DataFiles = None,
    without: Iterable[str] = (),
    time_limit: float = 300,
    seed: int = 0,
    solver: str = "glpk",
    jobs: int | None = None,
    warn: Warn = None,
    progress: Callable[[Progress], None] | None = None,
) -> SweepResult:
    """Solve for every combination of the values in `vary`, such as {"bonus": [0, 1, 5]}, and write them all to `out`.

    `time_limit` is for each run, and `jobs` is the most runs at once. Runs in `out` that had the same inputs and
    options are kept, so a sweep that was interrupted goes on. Raises Mistakes, but a value that makes the spec faulty
    is a run with the status "mistake".
    """
    search = Search(solver, seed, time_limit, usable_cores() if jobs is None else jobs)
    check_search(search)
    changes = changes_of(settings, data, without)
    planned = {folder_for(one): one for one in combinations(vary, changes)}
    tell = progress or (lambda _: None)
    tell(Progress("reading"))
    loaded = first_sound(spec, changes, list(planned.values()))
    place = SweepFolder.checked(Path(out), loaded.paths)
    assert isinstance(place, SweepFolder)
    loaded.tell(warn)
    origin = Provenance("solve", inputs_of(loaded.spec, loaded.case.data.files), changes, [], 0, search)
    own = {name: with_settings(changes, one) for name, one in planned.items()}
    runs = {
        name: SweptRun(one, name, record, kept=True)
        for name, one in planned.items()
        if (record := _finished(place.real / name, origin, search, own[name]))
    }
    place.begin(planned, runs)

    def done(name: str, mistakes: list[Message]) -> None:
        _check_unchanged(loaded.paths, contents)
        runs[name] = SweptRun(planned[name], name, None if mistakes else run_files(place.real / name).record, mistakes)

    def count() -> None:
        tell(Progress(f"{len(runs):,} of {len(planned):,} runs finished"))

    contents = [loaded.spec.content, *(file.content for file in loaded.case.data.files.values())]
    left = [name for name in planned if name not in runs]
    each = asdict(replace(search, jobs=max(1, search.jobs // max(1, len(left)))))
    calls = {
        name: {"spec": str(loaded.spec.path), "out": place.real / name, **asdict(own[name]), **each} for name in left
    }
    solve_all(calls, search.jobs, done, count)
    tell(Progress("writing"))
    table = SweepTable([runs[name] for name in planned])
    title = Run(loaded.case, Outcome("unknown"), origin).title
    place.end(planned, {TABLE: table.csv(), REPORT: sweep_page(title, table, changes, search)})
    return SweepResult(_status(table), place.given, table.records(), table)


def _finished(folder: Path, origin: Provenance, search: Search, changes: Changes) -> Record | None:
    """The record of a run that is whole, and is just what would be asked for now."""
    if not (folder / RESULT).is_file():
        return None
    found = run_files(folder)
    if (record := found.record) is None or any(found.differences):
        return None
    wanted = {
        "command": origin.command,
        "given": {"set": changes.settings, "data": changes.data, "without": list(changes.without)},
        "versions": origin.versions,
        "interrupted": False,
        **{name: value for name, value in asdict(search).items() if name != "jobs"},
    }
    read = [(file["path"], tuple(file["serves"]), file["sha256"]) for file in record["inputs"]]
    same_inputs = read == [(file.path, file.serves, file.sha256) for file in origin.inputs]
    return record if same_inputs and wanted.items() <= record.items() else None


def _check_unchanged(paths: list[Path], contents: list[bytes]) -> None:
    """Each run reads the files for itself, and rows from different data must never share a table."""
    for path, content in zip(paths, contents, strict=True):
        with suppress(OSError):
            if path.read_bytes() == content:
                continue
        raise mistake(f'"{path}" was changed during the sweep.', None, "Give the command again.")


def _status(table: SweepTable) -> str:
    if any(run.has_assignment for run in table.runs):
        return "ok"
    return "unknown" if any(run.status == "unknown" for run in table.runs) else "impossible"
