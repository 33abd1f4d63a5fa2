"""`init`: a start from one of the examples."""

from __future__ import annotations

import os
import re
from importlib.resources import files
from pathlib import Path

from allotment.api.arguments import PathLike
from allotment.basics.messages import mistake
from allotment.basics.phrases import did_you_mean, quoted
from allotment.report.disk import writing

_SPEC = "policy.rules"
_TITLE = re.compile(r'^title "(.*)"', re.MULTILINE)


def examples() -> dict[str, str]:
    """The title of each example, by its name."""
    titles = {}
    for folder in files("allotment.specs").iterdir():
        if (spec := folder / _SPEC).is_file():
            title = _TITLE.search(spec.read_text(encoding="utf-8"))
            titles[folder.name] = title[1] if title else folder.name
    return dict(sorted(titles.items()))


def init(example: str, folder: PathLike | None = None) -> Path:
    """Copy an example with its data into a folder, by default one of its own name. Returns the path of its spec.

    Raises Mistakes, and copies nothing, if a file would be overwritten.
    """
    if example not in (known := examples()):
        mend = did_you_mean(example, known, f"The examples are {quoted(known, most=20)}.")
        raise mistake(f'There is no example "{example}".', None, mend)
    home = Path(example if folder is None else folder)
    sources = {file.name: file for file in (files("allotment.specs") / example).iterdir() if file.is_file()}
    if taken := sorted(name for name in sources if os.path.lexists(home / name)):
        text = f'The folder "{home}" already holds {quoted(taken)}, and nothing is ever overwritten.'
        raise mistake(text, None, "Name a new folder after the example.")
    with writing(home):
        if home.exists() and not home.is_dir():
            raise mistake(f'"{home}" is a file, not a folder.', None, "Name a new folder after the example.")
        home.mkdir(parents=True, exist_ok=True)
        write_new({home / name: file.read_bytes() for name, file in sources.items()})
    return home / _SPEC


def write_new(contents: dict[Path, bytes]) -> None:
    """All or none, since half an example would block the next try."""
    made = []
    try:
        for path, content in contents.items():
            with path.open("xb") as stream:
                made.append(path)
                stream.write(content)
    except BaseException:
        for path in made:
            path.unlink(missing_ok=True)
        raise
