"""Finds rules that cannot all be kept, of which none can be dropped."""

from __future__ import annotations

from allotment.basics.values import UNLIMITED, Row
from allotment.explain.trials import Trials
from allotment.formulas.case import Case
from allotment.model.linear import Origin, count_of
from allotment.policy.policy import Allow, Rule
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options
from allotment.solve.solver import solve


def needed_rules(
    case: Case, options: Options, crew: Crew, required: tuple[Row, Row] | None = None
) -> tuple[list[Rule], bool]:
    """Of a policy that is known to be impossible, with that placement if one is required.

    Also gives whether each rule was shown to be needed. One that time did not allow to be tried stays in.
    """
    return fewest_rules(Trials(case, options, crew), required)


def fewest_rules(trials: Trials, required: tuple[Row, Row] | None = None) -> tuple[list[Rule], bool]:
    kept, minimal = trials.case.policy.rules, True
    # Bars go last, since a trial without one is larger.
    in_turn = sorted(kept, key=lambda rule: not isinstance(rule.sentence, Allow))[::-1]
    for tried, rule in enumerate(in_turn):
        rest = [other for other in kept if other is not rule]
        possible = _is_possible(trials, rest, required, min(1, 2 / (len(in_turn) - tried)))
        kept, minimal = rest if possible is False else kept, minimal and possible is not None
    return kept, minimal


def _is_possible(trials: Trials, rules: list[Rule], required: tuple[Row, Row] | None, share: float) -> bool | None:
    trial = trials.trial(rules) if trials.seconds_left > 0 else None
    if trial is None:
        return None
    program = trial.program
    if required is not None:
        program.circuit.origin = Origin("the placement asked about", required)
        wanted = (v for v, placement in enumerate(program.circuit.placements) if placement[:2] == required)
        program.keep_between(count_of(wanted), 1, UNLIMITED)
    if trial.shortage():
        return False
    status = solve(trial.case, program, trials.within(share), trials.crew).status
    return None if status == "unknown" or (status == "impossible" and trial.sampled) else status != "impossible"
