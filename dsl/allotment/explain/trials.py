"""The policy with some of its rules left out or softened, and without its goals and wishes."""

from __future__ import annotations

import copy
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import cycle, islice

from allotment.basics.values import UNLIMITED, Row
from allotment.data.tables import Placement
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.formulas.troubles import Troubles
from allotment.model.candidates import candidates
from allotment.model.groups import POOL
from allotment.model.lottery import drawn
from allotment.model.lowering import lower
from allotment.model.program import Program
from allotment.policy.expressions import SLOT, SUBJECT, TARGET, Constant
from allotment.policy.policy import ASSIGN, Allow, Clause, Rule, Takes, Wish, expressions_in
from allotment.policy.schema import NUMBER
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options
from allotment.solve.shortage import Shortage, shortage

# With more placements than this, leaving out an `allow` rule lets in only a sample of those that it barred.
MOST_PLACEMENTS_TRIED = 300_000


@dataclass(frozen=True)
class Trial:
    """A `sampled` trial lacks some placements, so it can show that the rules can be met, but not that they cannot."""

    case: Case
    program: Program
    sampled: bool

    def shortage(self) -> Shortage | None:
        """One that holds for the policy itself, even if this is a sample of it."""
        program, placements = self.program, self.program.circuit.placements
        stated = program.constraints[: program.first_gate_row]
        if not self.sampled:
            return shortage(stated, len(placements))
        if len({placement[1:] for placement in placements}) < len(self.case.targets) * len(self.case.slots):
            return None
        needs = [row for row in stated if row.origin.clause == ASSIGN and row.low > 0 and row.terms]
        for rule in filter(_limits_targets_alone, self.case.policy.rules):
            limits = [row for row in stated if row.origin.clause == rule.name and row.high < UNLIMITED]
            everywhere = len({variable for row in limits for variable in row.terms}) == len(placements)
            if everywhere and sum(row.low for row in needs) > sum(row.high for row in limits):
                return Shortage(needs, limits)
        return None


def _limits_targets_alone(rule: Rule) -> bool:
    """By fixed numbers, whoever is placed in them."""
    sentence = rule.sentence
    if (
        not isinstance(sentence, Takes)
        or sentence.counted
        or sentence.grouping.at_a_time
        or sentence.grouping.only_open
    ):
        return False
    return not any(part.counts or SUBJECT in part.reads for part in expressions_in(sentence))


class _Gaps(Troubles):
    """Collects missing values where a check would refuse them."""

    def __init__(self, case: Case) -> None:
        super().__init__(case.data, case.formulas)
        self.met: list[NoValue] = []

    def note(self, trouble: NoValue, needer: str) -> None:
        self.met.append(trouble)


class Trials:
    def __init__(self, case: Case, options: Options, crew: Crew) -> None:
        self.case, self.options, self.crew = case, options, crew
        self._sample: dict[Row, list[Row]] | None = None

    @property
    def seconds_left(self) -> float:
        return 0 if self.crew.stopped.is_set() else self.options.deadline - time.monotonic()

    def within(self, share: float) -> Options:
        return replace(self.options, deadline=time.monotonic() + share * self.seconds_left, progress=None)

    def trial(
        self, rules: Iterable[Rule], softened: Iterable[Rule] = (), optional: bool = False, separable: bool = False
    ) -> Trial | None:
        """A softened rule becomes a wish, and `optional` lets subjects go unplaced.

        A placement for which a rule has no value stays excluded. None if a missing value cannot be avoided that way.
        """
        policy, case = self.case.policy, copy.copy(self.case)
        clauses: tuple[Clause, ...] = (*rules, *map(_as_wish, softened))
        unite = policy.unite and replace(policy.unite, heads=None, share=None)
        case.policy = replace(policy, clauses=clauses, unite=unite)
        case.weights = {wish.name: 1 for wish in case.policy.wishes}
        if optional:
            case.quantity = {key: (0, most) for key, (_, most) in case.quantity.items()}
        freed = any(isinstance(rule.sentence, Allow) and rule not in clauses for rule in policy.rules)
        if freed and len(case.subjects) * len(case.targets) * len(case.slots) > MOST_PLACEMENTS_TRIED:
            case.only = self._sampled()
        while True:
            case.troubles = gaps = _Gaps(case)
            program = lower(case, self.options.seed, separable=separable)
            if not gaps.met:
                return Trial(case, program, case.only is not None)
            barred = {placement for gap in gaps.met for placement in _to_blame(gap, program)}
            if barred <= case.barred:
                return None
            case.barred = case.barred | barred

    def _sampled(self) -> dict[Row, list[Row]]:
        """What the rules allow each subject, and a few more targets, dealt round so that all come up evenly."""
        if self._sample is None:
            case, seed = self.case, self.options.seed
            own: dict[Row, dict[Row, None]] = {subject: {} for subject in drawn(case.subjects, seed)}
            for subject, target, _ in candidates(case, seed):
                own[subject][target] = None
            more = min(len(case.targets), max(2, MOST_PLACEMENTS_TRIED // 2 // (len(own) * len(case.slots))))
            pack = cycle(drawn(case.targets, seed))
            self._sample = {subject: list(few | dict.fromkeys(islice(pack, more))) for subject, few in own.items()}
        return self._sample


def _as_wish(rule: Rule) -> Wish:
    return Wish(rule.name, rule.because, rule.span, rule.body, Constant(NUMBER, rule.span, (), 1), 1, rule.sentence)


def _to_blame(gap: NoValue, program: Program) -> list[Placement]:
    frame = gap.frame
    if frame.get(SUBJECT) is None or frame.get(TARGET) is None:
        return [program.circuit.placements[variable] for variable in frame.get(POOL, ())]
    slots = program.case.slots if frame.get(SLOT) is None else [frame[SLOT]]
    return [Placement(frame[SUBJECT], frame[TARGET], slot) for slot in slots]
