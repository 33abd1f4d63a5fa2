"""Holds each stage of the compiler against enumeration. A check raises AssertionError when they disagree."""

import os
import time
from random import Random

from allotment.basics.messages import Mistakes
from allotment.model.circuit import Values
from allotment.model.lowering import lower
from allotment.solve.outcome import Options, tolerance
from allotment.solve.solver import solve
from random_policies.enumeration import audits, best_merit, evaluations, keys_of, valid
from random_policies.rows import Rows

_SCORES_TRIED = 4


def how_many(usually):
    """ALLOTMENT_PROOF=50 makes every run of random policies fifty times as long."""
    return round(usually * float(os.environ.get("ALLOTMENT_PROOF", "1")))


def lowered(sample, seed=0):
    """The case and its program, or None when a value is missing."""
    try:
        case = sample.case()
        return case, lower(case, seed)
    except Mistakes:
        return None


def check_everything(case, program, crew):
    """Gives the evaluations. Since `lower` raised no mistake, the evaluator may raise none."""
    found = evaluations(case)
    check_exact_values(program, {**found, **audits(case)})
    check_written_rows(program, found)
    check_solve(case, program, found, crew)
    return found


def _variables(program, assignment):
    """None if it holds a placement that has no variable."""
    made = {v for v, placement in enumerate(program.circuit.placements) if placement in assignment}
    return made if len(made) == len(assignment) else None


def check_exact_values(program, found):
    """With every gate at its true value, the rows hold for just the valid assignments, and give their merit."""
    helpers = program.circuit.helpers
    for assignment, evaluation in found.items():
        made, keys = _variables(program, assignment), keys_of(assignment)
        if made is None:
            assert not evaluation.keeps_rules, f"the valid {keys} holds a placement without a variable"
            continue
        values = Values(program.circuit, made)
        broken = [constraint.origin for constraint in program.constraints if not constraint.holds_at(values)]
        assert evaluation.keeps_rules == (not broken), f"{keys} is valid: {evaluation.keeps_rules}, breaks {broken}"
        if evaluation.keeps_rules:
            merit = [stage.objective.at(values) for stage in program.stages]
            assert merit == evaluation.merit, f"the model scores {keys} {merit}, and the evaluator {evaluation.merit}"
            for variable, helper in helpers.items():
                value = values[variable]
                assert helper.low <= value <= helper.high and not value % helper.step, f"{helper} is {value} in {keys}"


def check_written_rows(program, found):
    """However the helpers are set, the rows admit nothing invalid, `assign` included, and overstate no score."""
    known = [(_variables(program, assignment), evaluation) for assignment, evaluation in valid(found).items()]
    stray = Rows(program, 0).another_than(made for made, _ in known)
    assert stray is None, f"the rows admit the invalid {keys_of(program.circuit.placements[v] for v in stray)}"
    for index, stage in enumerate(program.stages):
        if stage.objective.terms.keys() & program.circuit.helpers.keys():
            rows = Rows(program, index)
            for made, evaluation in Random(index).sample(known, min(len(known), _SCORES_TRIED)):
                highest, keys = rows.highest(stage.objective, made), keys_of(evaluation.placements)
                assert highest is None or highest <= evaluation.merit[index], f"the rows let {keys} score {highest}"


def check_solve(case, program, found, crew, **options):
    """`options` are those of Options. Gives the outcome."""
    outcome, best = solve(case, program, Options(time.monotonic() + 60, **options), crew), best_merit(found)
    assert outcome.status == ("impossible" if best is None else "optimal"), f"{outcome.status}, but the best is {best}"
    if best is not None:
        merit = outcome.evaluation.merit
        assert merit == best or _best_within_tolerance(merit, found), f"solve scores {merit}, but the best is {best}"
    return outcome


def _best_within_tolerance(merit, found):
    """Nothing that is as good in the earlier stages is clearly better in the next."""
    rivals = [evaluation.merit for evaluation in valid(found).values()]
    for index, score in enumerate(merit):
        if any(rival[index] > score + tolerance(score) for rival in rivals):
            return False
        rivals = [rival for rival in rivals if rival[index] >= score]
    return True
