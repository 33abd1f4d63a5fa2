"""`check`: every mistake in a spec and its data, without solving."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from allotment.api.arguments import DataFiles, PathLike, Settings, changes_of
from allotment.api.loading import load
from allotment.api.memory import collector_resting
from allotment.basics.messages import Message, Mistakes


@dataclass(frozen=True)
class CheckResult:
    """What `check` found. After a mistake only `messages` is filled.

    `tables` gives the number of rows of each table, `clauses` the names of the "rules", "wishes", "goals" and
    "measures" in force, and `candidates` the number of placements that the rules leave to choose from.
    """

    messages: list[Message]
    title: str | None = None
    tables: dict[str, int] = field(default_factory=dict)
    clauses: dict[str, list[str]] = field(default_factory=dict)
    candidates: int | None = None

    @property
    def mistakes(self) -> list[Message]:
        return [message for message in self.messages if message.severity == "mistake"]

    @property
    def warnings(self) -> list[Message]:
        return [message for message in self.messages if message.severity == "warning"]

    @property
    def ok(self) -> bool:
        return not self.mistakes

    def record(self) -> dict[str, object]:
        """What `allot check --json` prints."""
        return {
            "status": "ok" if self.ok else "mistake",
            "messages": [message.record() for message in self.messages],
            "title": self.title,
            "tables": self.tables,
            "clauses": self.clauses,
            "candidates": self.candidates,
        }


@collector_resting()
def check(
    spec: PathLike,
    *,
    settings: Settings = None,
    data: DataFiles = None,
    without: Iterable[str] = (),
    text: str | None = None,
) -> CheckResult:
    """Find every mistake in a spec and its data, without solving. Mistakes are returned, not raised.

    `settings` replaces the values of settings, `data` the files of tables and grids, and `without` names rules,
    wishes, goals or measures to leave out. The other functions take these three too.

    `text` is checked in place of what the file `spec` holds. Tables are still looked for beside that file.
    """
    try:
        loaded = load(spec, changes_of(settings, data, without), text)
    except Mistakes as mistakes:
        return CheckResult(mistakes.messages)
    policy, tables = loaded.case.policy, loaded.case.data.tables
    return CheckResult(
        loaded.warnings,
        policy.title,
        {name: len(tables[name].rows) for name in policy.schema.tables},
        {kind: [clause.name for clause in getattr(policy, kind)] for kind in ("rules", "wishes", "goals", "measures")},
        len(loaded.program.allowed),
    )
