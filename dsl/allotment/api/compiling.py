"""`compile`: the model, for any solver."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from allotment.api.arguments import DataFiles, PathLike, Settings, Warn, changes_of
from allotment.api.loading import Loaded, load
from allotment.api.memory import collector_resting
from allotment.basics.messages import mistake
from allotment.report.disk import writing


@dataclass(frozen=True)
class Compiled:
    """`legend` is the file beside the model's, if that was written."""

    model: Any
    legend: Path | None


def compile(
    spec: PathLike,
    to: PathLike | None = None,
    *,
    settings: Settings = None,
    data: DataFiles = None,
    without: Iterable[str] = (),
    warn: Warn = None,
) -> Any:
    """Return the Pyomo ConcreteModel of a spec. With `to`, also write it as .lp or .mps, with a legend beside it.

    `warn` is called with each warning. Raises Mistakes.
    """
    return compiled(spec, to, settings=settings, data=data, without=without, warn=warn).model


@collector_resting()
def compiled(
    spec: PathLike, to: PathLike | None, *, settings: Settings, data: DataFiles, without: Iterable[str], warn: Warn
) -> Compiled:
    path = None if to is None else Path(to)
    if path and path.suffix.lower() not in (".lp", ".mps"):
        raise mistake(
            f'The name "{path}" does not say which kind of model file to write.', None, "End it in .lp or .mps."
        )
    loaded = load(spec, changes_of(settings, data, without))
    if path:
        _check_place(path, loaded)
    loaded.tell(warn)

    from allotment.model.pyomo_model import whole_model
    from allotment.report.model_file import write_model

    model = whole_model(loaded.program)
    if path is None:
        return Compiled(model, None)
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        return Compiled(model, write_model(loaded.program, model, path))


def _check_place(path: Path, loaded: Loaded) -> None:
    with writing(path):
        if path.is_dir():
            raise mistake(f'"{path}" is a folder.', None, "Name a file, such as model.lp.")
        if path.exists() and any(map(path.samefile, loaded.paths)):
            raise mistake(f'"{path}" is one of the inputs, which are never changed.', None, "Choose another name.")
