"""Narrows a conflict to the subjects that must be placed, and the groups of each rule, that cause it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from allotment.basics.values import UNLIMITED
from allotment.explain.trials import Trials
from allotment.model.linear import Constraint, Origin
from allotment.model.program import Program
from allotment.policy.policy import ASSIGN, Rule
from allotment.solve.shortage import Shortage
from allotment.solve.solver import has_answer


@dataclass(frozen=True)
class Causes:
    """Rows of the model that cannot all hold. No subject gets more than `assign` allows, which goes without saying."""

    program: Program
    rows: list[Constraint]
    shortage: Shortage | None
    minimal: bool


def causes_of(trials: Trials, rules: list[Rule]) -> Causes | None:
    trial = trials.trial(rules, separable=True) if trials.seconds_left > 0 else None
    if trial is None:
        return None
    program = trial.program
    stated = program.constraints[: program.first_gate_row]
    if short := trial.shortage():
        rows = [*short.needs, *(row for row in short.limits if row.origin.clause != ASSIGN)]
        if trial.sampled or all(row.low <= 1 for row in short.needs):
            return Causes(program, rows, short, True)
        fewer, minimal = _thinned(trials, program, rows)
        return Causes(program, fewer, short if len(fewer) == len(rows) else None, minimal)
    if trial.sampled:
        return None
    fewer, minimal = _thinned(trials, program, [row for row in stated if row.origin.clause != ASSIGN or row.low > 0])
    return Causes(program, fewer, None, minimal)


def _thinned(trials: Trials, program: Program, rows: list[Constraint]) -> tuple[list[Constraint], bool]:
    """Drops ever smaller runs of them for as long as the rest cannot hold, so it may stop at any time."""
    stated, gates = program.constraints[: program.first_gate_row], program.constraints[program.first_gate_row :]
    ceilings = [row._replace(low=-UNLIMITED) for row in stated if row.origin.clause == ASSIGN and row.high < UNLIMITED]
    by_origin: dict[Origin, list[Constraint]] = {}
    for row in rows:
        by_origin.setdefault(row.origin, []).append(row)

    def possible(origins: list[Origin]) -> bool | None:
        chosen = [row for origin in origins for row in by_origin[origin]]
        part = replace(program, constraints=[*chosen, *ceilings, *gates], stages=[], reductions=set())
        return has_answer(part, trials.within(0.25), trials.crew)

    kept, size = list(by_origin), len(by_origin)
    while True:
        size, start, minimal = max(1, size // 2), 0, True
        while start < len(kept) and trials.seconds_left > 0:
            verdict = possible(rest := kept[:start] + kept[start + size :])
            kept, start = (rest, start) if verdict is False else (kept, start + size)
            minimal = minimal and verdict is not None
        if size == 1 or start < len(kept):
            return [row for origin in kept for row in by_origin[origin]], minimal and start >= len(kept)
        size = min(size, len(kept))
