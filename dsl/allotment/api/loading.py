"""From a spec's path to a checked case and its program, gathering every message on the way."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from allotment.advice.advisor import advise
from allotment.api.arguments import PathLike, Warn
from allotment.api.memory import keep
from allotment.basics.messages import Message, Mistakes, has_mistakes
from allotment.basics.phrases import did_you_mean, quoted
from allotment.basics.source import Source
from allotment.data.files import read_file, spec_text
from allotment.data.reader import read_data
from allotment.data.tables import InputFile
from allotment.formulas.case import Case
from allotment.model.lowering import lower
from allotment.model.program import Program
from allotment.policy.checker import check_policy
from allotment.policy.policy import Policy
from allotment.policy.schema import Schema
from allotment.report.provenance import Changes


@dataclass(frozen=True)
class Loaded:
    spec: InputFile
    case: Case
    program: Program
    warnings: list[Message]

    @property
    def paths(self) -> list[Path]:
        """Of every file that was read."""
        return [self.spec.path, *(file.path for file in self.case.data.files.values())]

    def tell(self, warn: Warn) -> None:
        if warn:
            for message in self.warnings:
                warn(message)


@dataclass(frozen=True)
class Spec:
    """A spec whose data is still to be read. `policy` is None if `messages` holds a mistake in it."""

    file: InputFile
    schema: Schema
    policy: Policy | None
    replaced: dict[str, Path]
    messages: list[Message]

    @property
    def paths(self) -> list[Path]:
        """Of every file that is to be read."""
        declared = {name: one.file for name, one in (self.schema.tables | self.schema.grids).items() if one.file}
        own = {name: self.file.path.parent / file.path.replace("\\", "/") for name, file in declared.items()}
        return [self.file.path, *filter(os.path.exists, (own | self.replaced).values())]


def load(spec: PathLike, changes: Changes, text: str | None = None) -> Loaded:
    """Raises Mistakes with all that it can find: those of the spec first, then those of the data."""
    return with_data(read_spec(spec, changes, text))


def read_spec(spec: PathLike, changes: Changes, text: str | None = None) -> Spec:
    """`text` stands in for what the file holds."""
    path, name = Path(spec), os.fspath(spec)
    file = read_file(path, name) if text is None else InputFile(name, path, text.encode(errors="replace"))
    text, messages = spec_text(file)
    checked = check_policy(Source(file.name, text), changes.settings, changes.without)
    messages += checked.messages
    if checked.schema is None:
        raise Mistakes(*messages)
    with after(messages):
        return Spec(file, checked.schema, checked.policy, _replaced(checked.schema, changes.data), messages)


def with_data(spec: Spec, seed: int = 0, begin: Callable[[str], None] = lambda _: None) -> Loaded:
    """`begin` is told of each stage after the reading."""
    data, about_data = read_data(spec.schema, spec.file.path.parent, spec.replaced)
    messages = spec.messages + about_data
    if spec.policy is None or has_mistakes(messages):
        raise Mistakes(*messages)
    begin("building the model")
    with after(messages):
        case = Case(spec.policy, data)
        keep(case)
        program = lower(case, seed)
        keep(program)
        return Loaded(spec.file, case, program, messages + advise(case, program))


@contextmanager
def after(earlier: list[Message]) -> Iterator[None]:
    """Puts the earlier messages in front of any mistakes, since a warning often explains a later mistake."""
    try:
        yield
    except Mistakes as mistakes:
        raise Mistakes(*earlier, *mistakes.messages) from None


def _replaced(schema: Schema, given: Mapping[str, str]) -> dict[str, Path]:
    """By the plural name of each table and grid."""
    from_files = [table for table in schema.tables.values() if table.file]
    plurals = {name: name for name in (*(table.name for table in from_files), *schema.grids)}
    known = {table.singular: table.name for table in from_files} | plurals
    replaced: dict[str, Path] = {}
    mistakes = []
    for name, path in given.items():
        if name in known and known[name] not in replaced:
            replaced[known[name]] = Path(path)
        elif name in known:
            mistakes.append(Message(f'--data gives two files for "{known[name]}".', None, "Keep one."))
        elif schema.table_named(name):
            text = f'--data names "{name}", which is a list in the spec and is read from no file.'
            mistakes.append(Message(text, None, "Change the list in the spec."))
        else:
            mend = did_you_mean(name, known, f"It reads {quoted(plurals, most=20) or 'no files'}.")
            mistakes.append(Message(f'--data names "{name}", which is no table or grid of this spec.', None, mend))
    if mistakes:
        raise Mistakes(*mistakes)
    return replaced
