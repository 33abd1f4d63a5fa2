"""Puts some of the slots back into a folded problem: those of the placements that are hard to fit.

The result is still a relaxation, but one that sees each target's count in each slot, the gates of each slot, and the
clashes between the chosen placements. It is a small part of the size of the whole problem.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count, pairwise

from allotment.basics.values import UNLIMITED
from allotment.model.circuit import Circuit
from allotment.model.linear import Constraint, Origin, Terms
from allotment.model.pyomo_model import Column
from allotment.solve.problem import Point, Problem
from allotment.solve.reductions.folding import Folding

_ORIGIN = Origin("fold")


class PartlyUnfolded:
    """`own` gives the new variable of each placement or gate that has its slot back."""

    def __init__(self, folding: Folding, circuit: Circuit, classes: set[int]) -> None:
        self.folding, self.circuit = folding, circuit
        self.columns = dict(folding.folded.columns)
        self.rows = list(folding.folded.constraints)
        self._fresh = count(min(0, *self.columns) - 1, -1)
        self.own: dict[int, int] = {}
        # Gates first, since a search without gains branches in this order.
        for name, members in sorted(folding.members.items(), key=lambda item: item[0] not in circuit.helpers):
            if len(members) == 1:
                self.own[name] = name
            elif name in classes or name in circuit.helpers:
                self.own.update({member: self._variable(folding.whole.columns[member]) for member in members})
                self._equate([self.own[member] for member in members], [name])
        self._pools = self._pooled()
        self._pool_of = {member: pool for pool, members in self._pools.items() for member in members}
        open_rows = [row for alike in folding.open_rows for row in alike]
        self.rows += filter(None, map(self._in_pools, self._summed(open_rows)))
        self.rows += filter(None, map(self._in_own, open_rows))

    def problem(self, sums: Point | None = None) -> Problem:
        """With `sums`, only the slots are left to choose."""
        if sums is None:
            return replace(self.folding.folded, columns=self.columns, constraints=self.rows)
        fixed = {name: Column(sums.get(name, 0), sums.get(name, 0), True) for name in self.folding.settled_by_sums()}
        # The search branches in column order, so the gates that are on in the fewest slots, and hold most, come first.
        behind = _behind(self.folding, self.circuit, sums)
        tightest = sorted(behind, key=lambda gate: (sums.get(gate, 0), -len(behind[gate])))
        flags = [[self.own[member] for member in self.folding.members[gate]] for gate in tightest if sums.get(gate)]
        columns = {**{flag: self.columns[flag] for alike in flags for flag in alike}, **self.columns, **fixed}
        # Slots are alike, so the first of these may as well take the first slots.
        in_order = [Constraint({a: 1, b: -1}, 0, UNLIMITED, _ORIGIN) for alike in flags[:1] for a, b in pairwise(alike)]
        return Problem(columns, [*self.rows, *in_order], {})

    def flags(self, point: Point) -> dict[int, Column]:
        """The gates of each slot, held as the point has them."""
        columns = self.folding.whole.columns
        held = (v for v, own in self.own.items() if own != v and v in self.circuit.helpers and columns[v].whole)
        return {v: Column(point.get(self.own[v], 0), point.get(self.own[v], 0), True) for v in held}

    def _pooled(self) -> dict[int, list[int]]:
        """A variable for each target's count in each slot."""
        placements, class_of = self.circuit.placements, self.folding.class_of
        found: dict[Hashable, dict[Hashable, list[int]]] = {}
        for variable in self.folding.whole.columns:
            if variable not in self.circuit.helpers:
                _, target, slot = placements[variable]
                found.setdefault(target, {}).setdefault(slot, []).append(variable)
        pools: dict[int, list[int]] = {}
        for by_slot in found.values():
            own_pools = {self._variable(Column(0, len(members), False)): members for members in by_slot.values()}
            self._equate(list(own_pools), list(dict.fromkeys(class_of[v] for some in by_slot.values() for v in some)))
            for pool, members in own_pools.items():
                terms = {pool: 1, **{self.own[member]: -1 for member in members if member in self.own}}
                self.rows.append(Constraint(terms, 0, UNLIMITED, _ORIGIN))
            pools.update(own_pools)
        return pools

    def _summed(self, rows: list[Constraint]) -> Iterator[Constraint]:
        """Rows about one subject, such as "one target in this slot", say something of the pools only together."""
        placements, helpers = self.circuit.placements, self.circuit.helpers
        together: dict[Hashable, Constraint] = {}
        for row in rows:
            made = [placements[variable] for variable in row.terms if variable not in helpers]
            if len({placement.subject for placement in made}) != 1:
                yield row
            elif len(made) == len(row.terms):
                key = (row.origin.clause, frozenset(placement.slot for placement in made))
                so_far = together.get(key, Constraint({}, 0, 0, _ORIGIN))
                so_far.terms.update({v: so_far.terms.get(v, 0) + c for v, c in row.terms.items()})
                together[key] = so_far._replace(low=so_far.low + row.low, high=so_far.high + row.high)
        yield from together.values()

    def _in_pools(self, row: Constraint) -> Constraint | None:
        """None unless the row treats all the placements of a pool alike."""
        terms: Terms = {}
        for variable, coefficient in row.terms.items():
            pool = self._pool_of.get(variable)
            if pool is None:
                terms[self.own[variable]] = coefficient
            elif pool not in terms:
                if any(row.terms.get(member) != coefficient for member in self._pools[pool]):
                    return None
                terms[pool] = coefficient
        return row._replace(terms={variable: c for variable, c in terms.items() if c})

    def _in_own(self, row: Constraint) -> Constraint | None:
        """The row over the placements that have their slots back, with the others taken at their most favourable."""
        terms = {self.own[variable]: c for variable, c in row.terms.items() if variable in self.own}
        if all(variable in self.circuit.helpers for variable in row.terms if variable in self.own):
            return None
        rest = [coefficient for variable, coefficient in row.terms.items() if variable not in self.own]
        low, high = row.low - sum(c for c in rest if c > 0), row.high - sum(c for c in rest if c < 0)
        return row._replace(terms=terms, low=low, high=high)

    def _variable(self, column: Column) -> int:
        self.columns[variable := next(self._fresh)] = column
        return variable

    def _equate(self, parts: list[int], sums: list[int]) -> None:
        self.rows.append(Constraint({**dict.fromkeys(parts, 1), **dict.fromkeys(sums, -1)}, 0, 0, _ORIGIN))


def hard_to_fit(folding: Folding, circuit: Circuit, sums: Point) -> set[int]:
    """The placements that are made behind a gate which is off in some slot, as in a target that opens only once."""
    return {name for made in _behind(folding, circuit, sums).values() for name in made}


def _behind(folding: Folding, circuit: Circuit, sums: Point) -> dict[int, set[int]]:
    behind: dict[int, set[int]] = {
        name: set()
        for name, members in folding.members.items()
        if name in circuit.helpers and len(members) > 1 and sums.get(name, 0) < folding.folded.columns[name].high
    }
    for alike in folding.open_rows:
        classes = {folding.class_of[variable] for variable in alike[0].terms}
        for gate in classes & behind.keys():
            behind[gate].update(name for name in classes if name not in circuit.helpers and sums.get(name))
    return behind
