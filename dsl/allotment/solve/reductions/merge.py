"""Merges subjects, or targets, that nothing tells apart, so that the search does not try them in every order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from operator import itemgetter

from allotment.basics.values import Row
from allotment.policy.expressions import SUBJECT, TARGET
from allotment.solve.problem import Answer, Problem
from allotment.solve.reductions.folding import fold
from allotment.solve.search import Optimize, Search

SUBJECTS, TARGETS = "merged subjects", "merged targets"
# Merging costs a second solve, to share the places out again, so it has to save this much.
_LEAST_SAVING = 0.25


def subjects(problem: Problem, search: Search, onward: Optimize) -> Answer:
    return _merged(problem, search, onward, SUBJECT, SUBJECTS)


def targets(problem: Problem, search: Search, onward: Optimize) -> Answer:
    return _merged(problem, search, onward, TARGET, TARGETS)


def _merged(problem: Problem, search: Search, onward: Optimize, role: int, name: str) -> Answer:
    labels = _labels(problem, search, role)
    if labels is None:
        return onward(problem, search)
    search.used(name)
    folding = fold(problem, labels)
    merged = onward(
        replace(folding.folded, start=problem.start and folding.fold(problem.start)), search.aside(0.9, True)
    )
    if merged.point is None:
        return merged
    point = onward(folding.unfolding(merged.point), search.aside()).point
    if point is not None and problem.worth(point) >= problem.worth(merged.point) - 1e-7:
        return Answer(point, merged.proven, merged.bound)
    # The sums could not be shared out, as can happen when the merged ones have limits of their own on totals.
    return onward(replace(problem, start=problem.better(point, problem.start)), search)


def _labels(problem: Problem, search: Search, role: int) -> dict[int, Hashable] | None:
    """Two are alike when they have the same placements, gains and rows of their own, and stand alike in the rest."""
    placements, other = search.program.circuit.placements, SUBJECT + TARGET - role
    owned: dict[Row, list[int]] = {}
    for variable in problem.columns:
        if 0 <= variable < len(placements):
            owned.setdefault(placements[variable][role], []).append(variable)  # type: ignore[arg-type]
    gain, rough_gain = problem.objective.get, problem.gains.get
    counterpart = itemgetter(other)
    rough = {
        owner: hash((*map(counterpart, map(placements.__getitem__, variables)), *map(rough_gain, variables)))
        for owner, variables in owned.items()
    }
    if not _saves(rough, owned, problem):
        return None
    owner_of = {variable: owner for owner, variables in owned.items() for variable in variables}
    part = {v: (placements[v][other], placements[v].slot) for v in owner_of}
    marks: dict[Row, list[Hashable]] = {
        owner: [(part[v], gain(v), problem.columns[v]) for v in variables] for owner, variables in owned.items()
    }
    for index, row in enumerate(problem.constraints):
        owners = set(map(owner_of.get, row.terms)) - {None}
        if len(owners) == 1 and (owner := owners.pop()):
            marks[owner].append((row.low, row.high, frozenset((part.get(v, v), c) for v, c in row.terms.items())))
        else:
            for variable, coefficient in row.terms.items():
                if variable in owner_of:
                    marks[owner_of[variable]].append((index, part[variable], coefficient))
    known: dict[Hashable, int] = {}
    kinds = {owner: known.setdefault(frozenset(Counter(found).items()), len(known)) for owner, found in marks.items()}
    if not _saves(kinds, owned, problem):
        return None
    return {v: (kinds[owner_of[v]], part[v]) if v in owner_of else v for v in problem.columns}


def _saves(kinds: dict[Row, int], owned: dict[Row, list[int]], problem: Problem) -> bool:
    kept = {kind: len(owned[owner]) for owner, kind in kinds.items()}
    return sum(map(len, owned.values())) - sum(kept.values()) >= max(1, _LEAST_SAVING * len(problem.columns))
