"""A policy together with its data: all that is known before anyone is placed."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence, Sized
from functools import cached_property
from itertools import accumulate, product

from allotment.basics.limits import MOST_GROUPS, MOST_PAIRS_TRIED
from allotment.basics.messages import mistake
from allotment.basics.source import Span
from allotment.basics.values import UNLIMITED, Number, Row, Value, shown, simplest
from allotment.data.tables import Data, Placement
from allotment.formulas.formula import Formula, Formulas, Frame, NoValue, Ranks
from allotment.formulas.narrowing import Narrowing, Shortlist
from allotment.formulas.ranks import fill_ranks
from allotment.formulas.troubles import Troubles, clause_title, named
from allotment.policy.expressions import SLOT, SUBJECT, TARGET, Expression, Grouping
from allotment.policy.policy import Measure, Policy, Unite, Weighted


def frame_of(placement: Placement) -> Frame:
    return {SUBJECT: placement[0], TARGET: placement[1], SLOT: placement[2]}


def check_groups(grouping: Grouping, domains: Sequence[Sized]) -> None:
    if math.prod(map(len, domains)) > MOST_GROUPS:
        text = f"This makes more than {MOST_GROUPS:,} groups, which is the limit."
        raise mistake(text, grouping.groups[0].member.span.place, 'Keep to those in use with "open".')


class Case:
    """Raises Mistakes when the data leaves a rank, a part, a time, a weight or the quantity without a value.

    `slots` is [None] when the policy has none. `occupies` gives a target itself, then its parts through any depth.
    `quantity` gives the fewest and the most placements of a subject in a slot. `unrankable` holds the pairs whose
    rank met a missing value, which is a mistake only if no rule excludes them.

    Trials of a changed policy may keep each subject to `only` some targets, and have `barred` placements besides.
    """

    def __init__(self, policy: Policy, data: Data) -> None:
        self.policy, self.data = policy, data
        assign = policy.assign
        self.subjects = data.tables[assign.subjects.name].rows
        self.targets = data.tables[assign.targets.name].rows
        self.slots: list[Row | None] = [*data.tables[assign.slots.name].rows] if assign.slots else [None]
        if assign.slots and len(self.subjects) * len(self.slots) > MOST_GROUPS:
            sizes = f"{len(self.subjects):,} {assign.subjects.name} in each of {len(self.slots):,} {assign.slots.name}"
            text = f"{sizes} make more than {MOST_GROUPS:,} groups, which is the limit."
            raise mistake(text, assign.span.place, f"Use fewer {assign.slots.name}.")
        self._check_measures()
        self.ranks: Ranks = {subject: {} for subject in self.subjects}
        self.unrankable: dict[tuple[Row, Row], NoValue] = {}
        self.only: dict[Row, list[Row]] | None = None
        self.barred: frozenset[Placement] = frozenset()
        self.formulas = Formulas(data, self.ranks)
        self.narrowing = Narrowing(data, self.ranks, self.formulas, self.targets)
        self.troubles = Troubles(data, self.formulas)
        if policy.ranking:
            fill_ranks(self, policy.ranking)
        self.parts = self._parts(policy.unite) if policy.unite else {}
        self.occupies = {target: self._occupied(target) for target in self.targets}
        self.times = {subject: self._times(subject) for subject in self.subjects} if assign.during else {}
        self.quantity = {
            (subject, slot): self._quantity(subject, slot) for subject in self.subjects for slot in self.slots
        }
        self.weights = {clause.name: self._weight(clause) for clause in policy.clauses if isinstance(clause, Weighted)}
        self.troubles.raise_any()

    @cached_property
    def last_rank(self) -> int:
        return max((max(ranks.values(), default=0) for ranks in self.ranks.values()), default=0)

    def named(self, row: Row) -> str:
        return named(self.data, row)

    def pairs(self, shortlist: Shortlist, asked_by: Span, times: int = 1) -> Iterator[tuple[Row, Collection[Row]]]:
        """Each subject with the targets on its shortlist. Too many, each tried `times` over, are refused at once."""

        def listed() -> Iterator[tuple[Row, Collection[Row]]]:
            for subject in self.subjects:
                few = shortlist(subject)
                yield subject, self.targets if few is None else few

        if len(self.subjects) * len(self.targets) * times > MOST_PAIRS_TRIED:
            for count in accumulate(len(targets) for _, targets in listed()):
                self.check_tries(count, times, asked_by)
        return listed()

    def check_tries(self, pairs: int, times: int, asked_by: Span) -> None:
        if pairs * times > MOST_PAIRS_TRIED:
            assign = self.policy.assign
            names = f"{assign.subjects.name} and {assign.targets.name}"
            if assign.slots and times > 1:
                names += f", counting each {assign.slots.singular}"
            text = f"This would try more than {MOST_PAIRS_TRIED:,} pairs of {names}, which is the limit."
            raise mistake(text, asked_by.place, 'Narrow it first, for instance with "ranked and …".')

    def frames(self, expression: Expression) -> Iterator[Frame]:
        """One for each way of filling what the expression reads of a placement, but for some where it is empty."""
        slots = self.slots if SLOT in expression.reads else [None]
        if expression.reads >= {SUBJECT, TARGET}:
            present = self.narrowing.where_present(expression)
            for subject, targets in self.pairs(present, expression.span, len(slots)):
                yield from ({SUBJECT: subject, TARGET: target, SLOT: slot} for target in targets for slot in slots)
        else:
            rows: list[Value] = [
                r if role in expression.reads else [None] for role, r in enumerate((self.subjects, self.targets))
            ]
            self.check_tries(math.prod(map(len, rows)), len(slots), expression.span)
            yield from (dict(enumerate(filled)) for filled in product(*rows, slots))

    def _check_measures(self) -> None:
        """Now, and not after a long solve."""
        for clause in self.policy.clauses:
            if isinstance(clause, Measure) and (grouping := clause.grouping) and not grouping.only_open:
                check_groups(grouping, [self.data.tables[group.table].rows for group in grouping.groups if group.table])

    def _known(self, formula: Formula, frame: Frame, needer: str, instead: Value) -> Value:
        try:
            return formula(frame)
        except NoValue as trouble:
            self.troubles.note(trouble, needer)
            return instead

    def _parts(self, unite: Unite) -> dict[Row, tuple[Row, ...]]:
        parts = self.formulas.value(unite.parts)
        return {target: self._known(parts, {TARGET: target}, '"unite"', ()) for target in self.targets}

    def _occupied(self, target: Row) -> tuple[Row, ...]:
        found = [target]
        for whole in found:
            for part in self.parts.get(whole, ()):
                if part is target:
                    through = "" if whole is target else f", by way of {self.named(whole)}"
                    place = self.data.tables[target.table].place_of(target)
                    raise mistake(f"The {self.named(target)} is a part of itself{through}.", place, "Remove that part.")
                if part not in found:
                    found.append(part)
        return tuple(found)

    def _times(self, subject: Row) -> tuple[Value, ...]:
        during = self.policy.assign.during
        return tuple(self._known(self.formulas.value(time), {SUBJECT: subject}, '"during"', ()) for time in during)

    def _quantity(self, subject: Row, slot: Row | None) -> tuple[Number, Number]:
        quantity, frame = self.policy.assign.quantity, {SUBJECT: subject, SLOT: slot}
        least, most = (
            open_end if limit is None else self._known(self.formulas.limit(limit), frame, '"assign"', 0)
            for limit, open_end in ((quantity.least, 0), (quantity.most, UNLIMITED))
        )
        if type(least) is int and type(most) is int:
            return max(least, 0), most
        return max(least if abs(least) == UNLIMITED else math.ceil(least), 0), (
            most if abs(most) == UNLIMITED else math.floor(most)
        )

    def _weight(self, clause: Weighted) -> Number:
        weight: Number = simplest(self._known(self.formulas.number(clause.weight), {}, clause_title(clause), 0))
        if weight < 0:
            mend = 'To turn a goal round, swap "maximize" and "minimize".'
            raise mistake(
                f"A weight is never negative, but this one is {shown(weight)}.", clause.weight.span.place, mend
            )
        return weight
