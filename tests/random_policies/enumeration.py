"""The truth about a small case, by trying every assignment with the evaluator."""

from itertools import chain, combinations, product
from random import Random

from allotment.data.tables import Placement
from allotment.evaluate.evaluator import evaluate


def every_placement(case):
    return [Placement(*rows) for rows in product(case.subjects, case.targets, case.slots)]


def assignments(case):
    """All that keep `assign`, each as a frozenset of placements."""
    options = [
        [
            [Placement(subject, target, slot) for target in targets]
            for count in range(len(case.targets) + 1)
            if least <= count <= most
            for targets in combinations(case.targets, count)
        ]
        for (subject, slot), (least, most) in case.quantity.items()
    ]
    return [frozenset(chain.from_iterable(chosen)) for chosen in product(*options)]


def evaluations(case):
    """Of every assignment that keeps `assign`. Raises Mistakes if the evaluator does, which `lower` foresees."""
    return {assignment: evaluate(case, assignment) for assignment in assignments(case)}


def audits(case, count=4):
    """Evaluations of a few sets of placements drawn at random, as an audited file may hold any."""
    chance, placements = Random(0), every_placement(case)
    drawn = (frozenset(p for p in placements if chance.random() < share / count) for share in range(1, count + 1))
    return {assignment: evaluate(case, assignment) for assignment in drawn}


def valid(found):
    return {assignment: evaluation for assignment, evaluation in found.items() if evaluation.keeps_rules}


def best_merit(found):
    """None when no assignment keeps the rules."""
    return max((evaluation.merit for evaluation in valid(found).values()), default=None)


def keys_of(assignment):
    return sorted(tuple(row.key for row in placement if row) for placement in assignment)
