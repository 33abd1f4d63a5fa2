"""The best scores of a case too large to enumerate: HiGHS on the whole model, through Pyomo, with no reduction."""

import time
from functools import cache

from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core import ConstraintList

from allotment.model.circuit import Values
from allotment.model.lowering import lower
from allotment.model.pyomo_model import whole_model
from allotment.solve.outcome import Options
from allotment.solve.solver import solve
from random_policies.medium import medium

# Far below the smallest difference between two scores of a medium case.
_SLACK = 1e-3


def proven_merit(case):
    """None when no assignment keeps the rules."""
    program = lower(case, 0, frozenset({"peak moments"}))
    model, merit = whole_model(program), []
    model.held = ConstraintList()
    for stage, score in zip(program.stages, model.score.values(), strict=True):
        score.activate()
        # HiGHS keeps the number of threads that a process first asks for, and refuses any other.
        found = Highs().solve(
            model, threads=1, rel_gap=0, load_solutions=False, raise_exception_on_nonoptimal_result=False
        )
        if found.termination_condition != TerminationCondition.convergenceCriteriaSatisfied:
            assert not merit and "nfeasible" in found.termination_condition.name, found.termination_condition
            return None
        found.solution_loader.load_vars()
        made = [variable for variable, place in enumerate(model.place.values()) if (place.value or 0) > 0.5]
        merit.append(stage.objective.at(Values(program.circuit, made)))
        model.held.add(score.expr >= float(merit[-1]) - _SLACK)
        score.deactivate()
    return merit


@cache
def medium_with_merit(seed):
    case = medium(seed).case()
    return case, proven_merit(case)


def solved(case, crew, without=(), seconds=120, seed=0, **options):
    """From a fresh program, since a program remembers the reductions that were used on it."""
    program = lower(case, seed, frozenset(without))
    return solve(case, program, Options(time.monotonic() + seconds, seed, without=frozenset(without), **options), crew)


def check_outcome(outcome, best):
    assert outcome.status == ("impossible" if best is None else "optimal"), f"{outcome.status}, but the best is {best}"
    assert best is None or outcome.evaluation.merit == best, f"{outcome.evaluation.merit}, but the best is {best}"


def check_claims(outcome, best, program):
    """A solve that ran out of time may know little, but what it says is true."""
    if outcome.status not in ("feasible", "unknown"):
        return check_outcome(outcome, best)
    assert (outcome.evaluation is None) == (outcome.bound is None) == (outcome.status == "unknown")
    if (bound := outcome.bound) is not None:
        index = [(stage.priority, stage.step) for stage in program.stages].index((bound.priority, bound.step))
        merit = outcome.evaluation.merit
        assert merit[:index] == best[:index], f"{merit} is called proven up to {bound}, but the best is {best}"
        # A count of bottom choices is shown as it is, though it is kept low.
        sign = -1 if bound.step and min(program.stages[index].objective.terms.values()) < 0 else 1
        assert sign * bound.reached == float(merit[index])
        assert sign * bound.bound >= best[index] - 1e-6, f"{bound}, but the best is {best}"
