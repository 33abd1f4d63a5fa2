"""What `keep together`, `keep apart` and `no reverse assignments` have against a move."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Literal

from allotment.basics.values import Row, Value, shown
from allotment.data.tables import Placement
from allotment.evaluate.company import sets_by
from allotment.evaluate.moments import moments_of
from allotment.evaluate.reverse import Claim, claim_of, is_stronger, wanted_by, weakest_admitted
from allotment.evaluate.tally import Tally
from allotment.explain.obstacles import Move, Obstacle
from allotment.formulas.case import Case
from allotment.formulas.formula import NoValue
from allotment.policy.policy import Apart, NoReverse, Rule, Together

Held = dict[Row, list[Placement]]
_MOST_NAMED = 6


class TogetherCheck:
    """A set that is split already is no reason against a move."""

    def __init__(self, case: Case, held: Held, rule: Rule, sentence: Together) -> None:
        self._against: dict[Row, list[Obstacle]] = {}
        for shared, subjects in sets_by(case, sentence.by).items():
            if len(subjects) > 1 and len({frozenset(p[1:] for p in held[subject]) for subject in subjects}) == 1:
                about, few = f'{sentence.by.label} "{shown(shared)}"', len(subjects) <= _MOST_NAMED
                for subject in subjects:
                    others = tuple(other for other in subjects if other is not subject) if few else ()
                    self._against.setdefault(subject, []).append(Obstacle("together", rule, about, others=others))

    def __call__(self, move: Move) -> list[Obstacle]:
        return self._against.get(move.takes.subject, [])


class ApartCheck:
    def __init__(self, case: Case, held: Held, rule: Rule, sentence: Apart) -> None:
        self._case, self._rule, self._label = case, rule, sentence.by.label
        self._shares: dict[Row, list[Value]] = {}
        self._there: dict[tuple[Value, Row, Row | None], list[Row]] = {}
        for shared, subjects in sets_by(case, sentence.by).items():
            for subject in subjects:
                self._shares.setdefault(subject, []).append(shared)
                for _, target, slot in held[subject]:
                    for part in case.occupies[target]:
                        self._there.setdefault((shared, part, slot), []).append(subject)

    def __call__(self, move: Move) -> list[Obstacle]:
        found = []
        for shared in self._shares.get(move.takes.subject, ()):
            if others := tuple(dict.fromkeys(islice(self._met(shared, move.takes), _MOST_NAMED))):
                found.append(Obstacle("apart", self._rule, f'{self._label} "{shown(shared)}"', others=others))
        return found

    def _met(self, shared: Value, placement: Placement) -> Iterator[Row]:
        case, (subject, target, slot) = self._case, placement
        for part in case.occupies[target]:
            for other in self._there.get((shared, part, slot), ()):
                if other is not subject and (
                    not case.policy.assign.during
                    or any(len(m.subjects) > 1 for m in moments_of(case, (subject, other)))
                ):
                    yield other


@dataclass(frozen=True)
class Claims:
    """A subject's claim to a target, and the weakest that the target admitted. `weakest_is` compares the two."""

    rule: Rule
    own: Value
    weakest: Value
    weakest_is: Literal["stronger", "equal", "weaker"]


class ReverseCheck:
    def __init__(self, tally: Tally, held: Held, rule: Rule, sentence: NoReverse) -> None:
        self._tally, self._case, self._held, self._rule, self._sentence = tally, tally.case, held, rule, sentence

    def __call__(self, move: Move) -> list[Obstacle]:
        subject, target, _ = move.takes
        found = []
        try:
            claim, waiting = self._claim(subject, target), self._strongest_waiting.get(target)
            if claim and waiting and is_stronger(self._sentence, waiting, claim):
                found.append(Obstacle("outranked", self._rule, facts=shown(waiting.value), others=(waiting.subject,)))
            found += [Obstacle("reversed", self._rule, self._case.named(lost)) for lost in self._lost(move)]
        except NoValue:
            return [Obstacle("unchecked", self._rule)]
        return found

    def claims(self, subject: Row, target: Row) -> Claims | None:
        try:
            own, weakest = self._claim(subject, target), self._weakest.get(target)
        except NoValue:
            return None
        if own is None or weakest is None:
            return None
        stronger, weaker = is_stronger(self._sentence, weakest, own), is_stronger(self._sentence, own, weakest)
        return Claims(self._rule, own.value, weakest.value, "stronger" if stronger else "weaker" if weaker else "equal")

    def _lost(self, move: Move) -> Iterator[Row]:
        """The targets that the subject would come to want, and that hold a weaker claim than its own."""
        subject, held = move.takes.subject, self._held[move.takes.subject]
        before = wanted_by(self._case, subject, [placement.target for placement in held])
        places = [placement.target for placement in (*held, move.takes) if placement != move.leaves]
        for target in wanted_by(self._case, subject, places):
            if target not in before and (claims := self.claims(subject, target)) and claims.weakest_is == "weaker":
                yield target

    def _claim(self, subject: Row, target: Row) -> Claim | None:
        return claim_of(self._case, self._sentence, subject, target)

    @cached_property
    def _weakest(self) -> dict[Row, Claim]:
        return weakest_admitted(self._tally, self._sentence)

    @cached_property
    def _strongest_waiting(self) -> dict[Row, Claim]:
        strongest: dict[Row, Claim] = {}
        for subject, held in self._held.items():
            for target in wanted_by(self._case, subject, [placement.target for placement in held]):
                claim = self._claim(subject, target)
                if claim and (target not in strongest or is_stronger(self._sentence, claim, strongest[target])):
                    strongest[target] = claim
        return strongest
