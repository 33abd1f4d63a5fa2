"""The earlier assignment of `--near`, as `solve` reads it and as a reopened run does."""

from __future__ import annotations

import os
from pathlib import Path

from allotment.api.arguments import PathLike
from allotment.basics.messages import Message, Mistakes, has_mistakes, mistake
from allotment.data.assignment import read_earlier
from allotment.data.files import read_file
from allotment.data.tables import InputFile
from allotment.explain.near import MoveLimit, Near, is_move_limit
from allotment.formulas.case import Case


def earlier_file(near: PathLike | None, moves: MoveLimit) -> InputFile | None:
    if not is_move_limit(moves):
        raise mistake(f'--moves must be a whole number from 0 up, or "fewest", and "{moves}" is neither.')
    if near is None and moves is not None:
        raise mistake("--moves needs an assignment to count the moves from.", None, "Give it as  --near FILE")
    return None if near is None else read_file(Path(near), os.fspath(near))


def near_of(case: Case, file: InputFile, moves: MoveLimit) -> tuple[Near, list[Message]]:
    """With the warnings about the file. Raises Mistakes."""
    assign, tables = case.policy.assign, case.data.tables
    named = [tables[table.name] for table in (assign.subjects, assign.targets, assign.slots) if table]
    earlier, messages = read_earlier(file, named)
    if has_mistakes(messages):
        raise Mistakes(*messages)
    return Near(earlier, moves), messages
