"""What the hard rules say about how many of a set of placements can be made. Bounds, and so every big-M, use it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property

from allotment.basics.values import Value
from allotment.model.linear import Terms


class _Family:
    """The limits of one rule. A placement that is in several of its sets is taken to be in the last."""

    def __init__(self) -> None:
        self.sets: list[Collection[int]] = []
        self.limits: list[int] = []

    @cached_property
    def set_of(self) -> dict[int, int]:
        return {variable: index for index, members in enumerate(self.sets) for variable in members}

    def add(self, members: Collection[int], limit: int) -> None:
        if "set_of" in vars(self):
            self.set_of.update(dict.fromkeys(members, len(self.sets)))
        self.sets.append(members)
        self.limits.append(limit)

    def sorted_into(self, variables: Iterable[int]) -> dict[int | None, list[int]]:
        found: dict[int | None, list[int]] = {}
        set_of = self.set_of.get
        for variable in variables:
            found.setdefault(set_of(variable), []).append(variable)
        return found


class Limits:
    def __init__(self) -> None:
        self._most: dict[str, _Family] = {}
        self._covers = _Family()
        self._frozen = False

    def freeze(self) -> None:
        """Keeps to the upper limits that are known by now."""
        self._covers, self._frozen = _Family(), True

    def note_most(self, clause: str, placements: Collection[int], most: int) -> None:
        if not self._frozen:
            self._most.setdefault(clause, _Family()).add(placements, max(most, 0))

    def note_cover(self, placements: Collection[int]) -> None:
        """At least one of them is made."""
        self._covers.add(placements, 1)

    def highest(self, gains: Terms) -> Value:
        """The most that placements with these positive values can add up to."""
        best = sum(gains.values())
        for family in self._most.values() if len(gains) > 1 else ():
            reach = 0
            for index, members in family.sorted_into(gains).items():
                values = [gains[variable] for variable in members]
                if index is not None and family.limits[index] < len(values):
                    values = sorted(values, reverse=True)[: family.limits[index]]
                reach += sum(values)
            best = min(best, reach)
        return best

    def exclusive_sets(self, placements: Collection[int]) -> list[list[int]]:
        """Few sets that hold all these placements, such that at most one of each set is made."""
        best = [[variable] for variable in placements]
        for family in self._most.values() if len(best) > 1 else ():
            sets: list[list[int]] = []
            for index, members in family.sorted_into(placements).items():
                sets += [members] if index is not None and family.limits[index] <= 1 else [[v] for v in members]
            best = min(best, sets, key=len)
        return best

    def cover(self, placements: Iterable[int]) -> bool:
        """Whether one of them is sure to be made."""
        found = Counter(map(self._covers.set_of.get, placements))
        return any(index is not None and count == len(self._covers.sets[index]) for index, count in found.items())
