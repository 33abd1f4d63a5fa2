"""Relax and repair, for slots that nothing tells apart.

First choose only who goes where, which gives a bound. Then look for slots for those choices: if there are some, that is
a proof. If not, the placements that were hard to fit get their slots back and the choice is made again. The whole
problem is the last resort.
"""

from __future__ import annotations

from dataclasses import replace

from allotment.solve.problem import NO_POINT, Answer, Point, Problem, meets
from allotment.solve.reductions.slots import fold_slots, tells_slots_apart
from allotment.solve.reductions.unfolding import PartlyUnfolded, hard_to_fit
from allotment.solve.search import Optimize, Search

NAME = "relax and repair"
SEARCHED_ON = "search after a failed repair"


def reduce(problem: Problem, search: Search, onward: Optimize) -> Answer:
    case = search.program.case
    if len(case.slots) < 2 or not problem.columns or tells_slots_apart(case.policy):
        return onward(problem, search)
    search.used(NAME)
    return _Rounds(problem, search, onward).answer()


class _Rounds:
    def __init__(self, problem: Problem, search: Search, onward: Optimize) -> None:
        self.problem, self.search, self.onward = problem, search, onward
        self.circuit = search.program.circuit
        self.folding = fold_slots(problem, self.circuit)
        self.best = problem.start
        self.bound: float | None = None

    def answer(self) -> Answer:
        problem, search = self.problem, self.search
        relaxation, partly = self.folding.folded, None
        unfolded: set[int] = set()
        while True:
            relaxed = self.onward(relaxation, search.aside(0.85, bound_holds=True))
            self.bound = min((b for b in (self.bound, relaxed.bound) if b is not None), default=None)
            if relaxed.point is None:
                if relaxed.proven and self.best is None:
                    return NO_POINT
                break
            worth, hard = problem.worth(relaxed.point), hard_to_fit(self.folding, self.circuit, relaxed.point)
            self._keep(self._repaired(relaxed.point, hard, partly))
            if problem.satisfied_by(self.best) or (relaxed.proven and self._reaches(worth)):
                return Answer(self.best, True, self.bound)
            if partly is None:
                search.used(SEARCHED_ON)
                if self.best is None:
                    self._keep(self._anyhow(relaxed.point))
            if not relaxed.proven:
                break
            made = {name for name in self.folding.members if relaxed.point.get(name)}
            more = hard if hard - unfolded else made
            if more <= unfolded:
                break
            unfolded |= more
            partly = PartlyUnfolded(self.folding, self.circuit, unfolded)
            relaxation = replace(partly.problem(), enough=worth if problem.enough is None else problem.enough)
        if not relaxed.proven and self.best is not None:
            return Answer(self.best, False, self.bound)
        whole = self.onward(replace(problem, start=self.best), search)
        bound = min((b for b in (self.bound, whole.bound) if b is not None), default=None)
        return Answer(problem.better(whole.point, self.best), whole.proven and relaxed.proven, bound)

    def _reaches(self, worth: float) -> bool:
        return self.best is not None and meets(self.problem.worth(self.best), worth)

    def _keep(self, point: Point | None) -> None:
        self.best = self.problem.better(point, self.best)
        if self.search.watch and self.best is not None:
            self.search.watch(float(self.problem.worth(self.best)), self.bound)

    def _repaired(self, sums: Point, hard: set[int], partly: PartlyUnfolded | None) -> Point | None:
        """The open slots are chosen first, in a small problem. With them fixed, the rest is nearly a plain flow."""
        unfolding, chosen = self.folding.unfolding(sums), sums
        if partly is None and hard:
            partly = PartlyUnfolded(self.folding, self.circuit, hard)
            if (found := self._any(partly.problem(sums))) is None:
                return None
            chosen = found
        if partly is not None and (
            point := self._any(replace(unfolding, columns=unfolding.columns | partly.flags(chosen)))
        ):
            return point
        return self._any(unfolding)

    def _anyhow(self, sums: Point) -> Point | None:
        """The same choices in any slots at all, so that a time limit has something to end with."""
        folding = self.folding
        gates = {
            folding.class_of[v] for alike in folding.open_rows for v in alike[0].terms if v in self.circuit.helpers
        }
        return self._any(replace(folding.unfolding(sums, gates), objective={}))

    def _any(self, problem: Problem) -> Point | None:
        return self.onward(problem, self.search.aside()).point
