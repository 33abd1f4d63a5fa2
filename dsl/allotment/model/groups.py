"""Sorts candidate placements into the groups of a sentence."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from operator import itemgetter

from allotment.basics.values import Row, Value
from allotment.data.tables import Placement
from allotment.formulas.alike import by_target
from allotment.formulas.case import Case, check_groups
from allotment.formulas.formula import Formula, Frame, NoValue
from allotment.model.clashes import Crowd, as_list, crowds, largest_only
from allotment.model.lottery import drawn
from allotment.policy.expressions import SLOT, SUBJECT, TARGET, Current, Expression, Group, Grouping

# The place in a frame for the variables of the candidate placements in the groups around.
POOL = -1


class Sorter:
    """`needer` names the clause at hand, for the message about a missing value."""

    def __init__(self, case: Case, placements: list[Placement], seed: int) -> None:
        self.case, self.placements, self.seed = case, placements, seed
        self.everything: Frame = {POOL: range(len(placements))}
        self.needer = ""
        self._shared: dict[Formula, Callable[[Row], dict[Row, Value]] | None] = {}
        self._members: dict[tuple[Value, ...], list[Value]] = {}
        self._domains: dict[Group, list[Value]] = {}
        self._moments: dict[bool, tuple[list[Crowd], dict[Row, list[int]]]] = {}

    @cached_property
    def subjects(self) -> list[Row]:
        return drawn(self.case.subjects, self.seed)

    @cached_property
    def occupies(self) -> dict[Row, list[Row]]:
        """Each target, then its parts in the order of the lottery."""
        return {target: [target, *drawn(own[1:], self.seed)] for target, own in self.case.occupies.items()}

    def members(self, value: Value) -> list[Value]:
        """In the order of the lottery, since the order in which a list was typed must decide nothing here."""
        if type(value) is not tuple:
            return as_list(value)
        if value not in self._members:
            self._members[value] = drawn(as_list(value), self.seed)
        return self._members[value]

    @cached_property
    def by_subject(self) -> dict[Row, range]:
        """The candidates of one subject stand together, in the order of the subjects."""
        sizes, found, start = Counter(map(itemgetter(SUBJECT), self.placements)), {}, 0
        for subject in self.subjects:
            found[subject] = range(start, start := start + sizes[subject])
        return found

    def by_target(self, subject: Row) -> dict[Row, list[int]]:
        found: dict[Row, list[int]] = {}
        for variable in self.by_subject[subject]:
            found.setdefault(self.placements[variable].target, []).append(variable)
        return found

    def each(self, formula: Formula, frame: Frame, pool: Iterable[int]) -> Iterator[tuple[int, Value]]:
        """The formula's value at each placement. One that has none is noted as a mistake, and passed over."""
        inner, placements = dict(frame), self.placements
        for variable in pool:
            inner[SUBJECT], inner[TARGET], inner[SLOT] = placements[variable]
            try:
                yield variable, formula(inner)
            except NoValue as trouble:
                self.case.troubles.note(trouble, self.needer)

    def values(self, expression: Expression, formula: Formula, frame: Frame, pool: Sequence[int]) -> dict[int, Value]:
        """The same as `each`, for a condition or a number, which subjects that look alike can share."""
        if formula not in self._shared:
            self._shared[formula] = by_target(self.case.formulas, expression, formula)
        if shared := self._shared[formula]:
            found, placements, last = {}, self.placements, None
            with suppress(NoValue):
                for variable in pool:
                    subject, target, _ = placements[variable]
                    if subject is not last:
                        known, last = shared(subject), subject
                    found[variable] = known[target]
                return found
        return dict(self.each(formula, frame, pool))

    def picked(self, where: Expression | None, frame: Frame) -> Sequence[int]:
        pool: Sequence[int] = frame[POOL]
        if where is None:
            return pool
        answers = self.values(where, self.case.formulas.condition(where), frame, pool)
        return [variable for variable, yes in answers.items() if yes]

    def moments(self, peaks_only: bool) -> tuple[list[Crowd], dict[Row, list[int]]]:
        """The moments, and the numbers of those at which each subject is there."""
        if peaks_only not in self._moments:
            found = largest_only(self.moments(False)[0]) if peaks_only else crowds(self.case, self.subjects)
            attends: dict[Row, list[int]] = {subject: [] for subject in self.subjects}
            for index, (_, there) in enumerate(found):
                for subject in there:
                    attends[subject].append(index)
            self._moments[peaks_only] = (found, attends)
        return self._moments[peaks_only]

    def cells(
        self, grouping: Grouping, around: Frame, filled_only: bool = False, peaks_only: bool = False
    ) -> Iterator[tuple[tuple[Value, ...], Frame]]:
        """What each group is about, and its frame. `where` and `open` are left to the caller, as they may count."""
        pools: dict[tuple[Value, ...], Sequence[int]] = {(): around[POOL]}
        domains: list[Sequence[Value]] = []
        with_empty = not (filled_only or grouping.only_open)
        if grouping.at_a_time:
            moments, attends = self.moments(peaks_only)
            domains.append(range(len(moments)))
        if with_empty:
            domains += map(self._domain, grouping.groups)
            check_groups(grouping, domains)
        if grouping.at_a_time:
            pools = self._at_moments(around[POOL], attends)
        for group in grouping.groups:
            pools = _refined(pools, lambda pool, group=group: self._memberships(group, pool))
        keys = product(*domains) if with_empty else [key for key, pool in pools.items() if pool]
        agreements = [self.case.formulas.agreement(agreement) for agreement in grouping.agreements]
        positions = [group.position for group in grouping.groups]
        own = [group.position for group in grouping.groups if _role(group) == SUBJECT]
        for key in keys:
            values = key[1:] if grouping.at_a_time else key
            frame = {**around, **dict(zip(positions, values, strict=True)), POOL: pools.get(key, ())}
            if grouping.at_a_time:
                when, there = moments[key[0]]
                if not all(frame[position] in there for position in own):
                    continue
                values += when
            if all(agrees(frame) for agrees in agreements):
                yield values, frame

    def _at_moments(self, pool: Sequence[int], attends: dict[Row, list[int]]) -> dict[tuple[Value, ...], Sequence[int]]:
        found: dict[tuple[Value, ...], list[int]] = defaultdict(list)
        runs: Iterable[tuple[Row, Sequence[int]]] = self.by_subject.items()
        if pool is not self.everything[POOL]:
            runs = ((self.placements[variable].subject, (variable,)) for variable in pool)
        for subject, variables in runs:
            for moment in attends[subject]:
                found[moment,] += variables
        return dict(found)

    def _memberships(self, group: Group, pool: Sequence[int]) -> Iterator[tuple[int, Sequence[Value]]]:
        placements, role = self.placements, _role(group)
        if role == TARGET:
            targets = map(itemgetter(TARGET), map(placements.__getitem__, pool))
            return zip(pool, map(self.occupies.__getitem__, targets), strict=True)
        if role is not None:
            return ((variable, (placements[variable][role],)) for variable in pool)
        found = self.each(self.case.formulas.value(group.member), {}, pool)
        return ((variable, self.members(value)) for variable, value in found)

    def _domain(self, group: Group) -> list[Value]:
        if group not in self._domains:
            if group.table is not None:
                values = self.case.data.tables[group.table].rows
            else:
                values = list({value for frame in self.case.frames(group.member) for value in self._at(group, frame)})
            self._domains[group] = drawn(values, self.seed)
        return self._domains[group]

    def _at(self, group: Group, frame: Frame) -> list[Value]:
        try:
            return as_list(self.case.formulas.value(group.member)(frame))
        except NoValue:
            return []  # if the placement is a candidate, `_memberships` has noted it


def _role(group: Group) -> int | None:
    return group.member.position if isinstance(group.member, Current) else None


def _refined(
    pools: dict[tuple[Value, ...], Sequence[int]], memberships: Value
) -> dict[tuple[Value, ...], Sequence[int]]:
    refined: dict[tuple[Value, ...], Sequence[int]] = {}
    for key, pool in pools.items():
        inner: dict[Value, list[int]] = defaultdict(list)
        for variable, values in memberships(pool):
            for value in values:
                inner[value].append(variable)
        refined.update({(*key, value): members for value, members in inner.items()})
    return refined
