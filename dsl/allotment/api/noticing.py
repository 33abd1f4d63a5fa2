"""`notices`: a page for each subject of a run, naming nobody else."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from allotment.api.arguments import PathLike
from allotment.api.memory import collector_resting
from allotment.api.reopening import keep_outside, reopen
from allotment.basics.messages import mistake
from allotment.report.notices import LIST, PAGES, NoticesDestination, notice_files, page_paths
from allotment.report.record import Record


@dataclass(frozen=True)
class NoticesResult:
    """`pages` gives the page of each subject by its key. `admin_list` holds the same, and is not for handing out."""

    folder: Path
    admin_list: Path
    pages: dict[str, Path] = field(repr=False)

    def record(self) -> Record:
        pages = {key: str(path) for key, path in self.pages.items()}
        return {"status": "ok", "folder": str(self.folder), "admin_list": str(self.admin_list), "pages": pages}

    @property
    def pages_folder(self) -> Path:
        return self.folder / PAGES


@collector_resting()
def notices(run: PathLike, out: PathLike) -> NoticesResult:
    """Write one HTML page for each subject of the run folder, with its result and the reasons, into the folder `out`.

    Earlier notices there are replaced. Raises Mistakes if the run has no assignment or was altered.
    """
    source, folder = Path(run), Path(out)
    reopened = reopen(source).run
    if reopened.evaluation is None:
        text = f'The run "{source}" has no assignment, so there is nothing to give notice of.'
        raise mistake(text, None, "Its report.html says why.")
    keep_outside(source, folder)
    destination = NoticesDestination.checked(folder, [])
    paths = page_paths(reopened.case.subjects)
    destination.fill(notice_files(reopened, paths))
    return NoticesResult(folder, folder / LIST, {subject.key: folder / path for subject, path in paths.items()})
