"""The smallest changes that make an impossible policy possible.

A rule is made a wish, and a solve misses it as little as it can while every other rule holds. The breaches of that
assignment are the repair, and the assignment is its proof.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from allotment.basics.messages import Mistakes
from allotment.basics.values import Number, Row, shown
from allotment.evaluate.findings import Load, SentenceFinding
from allotment.evaluate.pairs import assign_breaches
from allotment.evaluate.tally import Tally
from allotment.explain.trials import Trials
from allotment.model.linear import Linear, Origin, total
from allotment.model.program import Program, Stage
from allotment.policy.expressions import Operation
from allotment.policy.policy import ASSIGN, Holds, Rule, Takes
from allotment.solve.solver import solve


@dataclass(frozen=True)
class Change:
    """`limit` is the old and the new one, where a limit moves. Otherwise the rule is waived for these rows."""

    rule: str
    text: str
    rows: tuple[Row, ...]
    limit: tuple[Number, Number] | None = None


@dataclass(frozen=True)
class Repair:
    """`size` is by how much the rules would be missed, were they wishes. `smallest` says that this is proven."""

    changes: list[Change]
    size: Number
    smallest: bool

    @property
    def rules(self) -> list[str]:
        return list(dict.fromkeys(change.rule for change in self.changes))


def repairs_for(trials: Trials, conflicting: list[Rule]) -> list[Repair]:
    """Each is enough by itself. Several rules are bent together only when no single one will do."""
    rules = trials.case.policy.rules
    tries = [[rule] for rule in conflicting]
    found = [_bent(trials, bent, 1 / (len(tries) + 1 - n)) for n, bent in enumerate(tries)]
    if not any(found) and len(rules) > 1:
        found.append(_bent(trials, rules, 0.6))
    return [*sorted(filter(None, found), key=lambda repair: repair.size), *filter(None, [_unplaced(trials)])]


def _bent(trials: Trials, bent: list[Rule], share: float) -> Repair | None:
    options = trials.within(share)
    try:
        kept = [rule for rule in trials.case.policy.rules if rule not in bent]
        trial = trials.trial(kept, bent) if trials.seconds_left > 0 else None
    except Mistakes:
        return None  # past a limit on size, which the rule was there to keep
    if trial is None:
        return None
    outcome = solve(trial.case, trial.program, options, trials.crew)
    if outcome.evaluation is None:
        return None
    missed = outcome.evaluation.wishes
    size = sum(finding.missed_by or 0 for finding in missed)
    changes = [change for finding in missed for change in _changes(finding)]
    return Repair(changes, size, outcome.status == "optimal" and not trial.sampled) if changes else None


def _changes(finding: SentenceFinding) -> Iterator[Change]:
    beyond = _beyond_limits(finding)
    if len(beyond) < len(finding.breaches):
        for breach in finding.breaches:
            text = breach.text.replace(", but ", ", although ", 1)
            yield Change(finding.name, f"Waive it, so that {text}.", breach.rows)
        return
    worst: dict[object, tuple[Load, Number]] = {}
    for load, limit in sorted(beyond, key=lambda pair: abs(float(pair[0].value - pair[1])), reverse=True):
        worst.setdefault((load.group, load.value > limit), (load, limit))
    for load, limit in worst.values():
        verb = "Raise the upper" if load.value > limit else "Lower the lower"
        label = load.label.rsplit(" at ", 1)[0] if load.moment else load.label
        text = (
            f"{verb} limit {'' if label == 'overall' else f'for {label} '}from {shown(limit)} to {shown(load.value)}."
        )
        yield Change(finding.name, text, tuple(v for v in load.group if isinstance(v, Row)), (limit, load.value))


def _beyond_limits(finding: SentenceFinding) -> list[tuple[Load, Number]]:
    """With the limit that each is beyond; none where the sentence has no fixed limit to move."""
    sentence = finding.clause.sentence if finding.clause else None
    if isinstance(sentence, Takes):
        movable = not any(limit and limit.counts for limit in (sentence.quantity.least, sentence.quantity.most))
    else:
        comparison = sentence.condition if isinstance(sentence, Holds) else None
        closed = isinstance(comparison, Operation) and comparison.name in ("<=", ">=")
        movable = closed and comparison is not None and not all(side.counts for side in comparison.operands)
    may_close = isinstance(sentence, Takes) and sentence.or_none
    beyond = []
    for load in finding.loads if movable else ():
        over = load.most if load.most is not None and load.value > load.most else None
        under = load.least if load.least is not None and load.value < load.least else None
        if load.value or not may_close:
            beyond += [(load, limit) for limit in (over, under) if limit is not None]
    return beyond


def _unplaced(trials: Trials) -> Repair | None:
    """Keeps every rule, and gives as few places fewer than `assign` asks as it can."""
    case = trials.case
    trial = trials.trial(case.policy.rules, optional=True) if trials.seconds_left > 0 else None
    if trial is None or not any(least for least, _ in case.quantity.values()):
        return None
    _fill_as_asked(trial.program, trials)
    outcome = solve(trial.case, trial.program, trials.within(1), trials.crew)
    if outcome.evaluation is None:
        return None
    tally = Tally(case, outcome.evaluation.placements)
    changes = [
        Change(ASSIGN, f"Accept that {breach.text.replace(', but must have', ', instead of')}.", breach.rows)
        for breach in assign_breaches(tally)
    ]
    return Repair(changes, len(changes), outcome.status == "optimal") if changes else None


def _fill_as_asked(program: Program, trials: Trials) -> None:
    circuit = program.circuit
    own: dict[tuple[Row, Row | None], Linear] = {key: Linear() for key in trials.case.quantity}
    for variable, (subject, _, slot) in enumerate(circuit.placements):
        own[subject, slot].terms[variable] = 1
    circuit.origin = Origin(ASSIGN)
    asked = ((count, trials.case.quantity[key][0]) for key, count in own.items())
    program.add_stage(
        Stage(total(circuit.reaches(count - least) for count, least in asked if 0 < least <= len(count.terms)), 1)
    )
