"""What a solve says when time runs out, when the solver is wrong, and when it has more processes."""

import sys
from dataclasses import replace
from itertools import count

import pytest

from allotment.basics.messages import Fault
from allotment.model.linear import Linear
from allotment.model.lowering import lower
from allotment.solve import search, solver
from allotment.solve.child.task import Report
from allotment.solve.crew import Crew
from allotment.solve.first_answer import FIRST_ANSWER
from allotment.solve.outcome import Options
from allotment.solve.parts import INDEPENDENT_PARTS
from allotment.solve.process import SolverProcess
from allotment.solve.proof import Verdict
from allotment.solve.reductions import pricing
from random_policies.checks import how_many
from random_policies.enumeration import keys_of
from random_policies.medium import medium
from random_policies.reference import check_claims, check_outcome, medium_with_merit, solved
from random_policies.worked import Worked, table

REAL_RUN = SolverProcess.run


def knapsack():
    """Picking the dearest first gives 7. The best is 10."""
    return Worked(
        table("students", "load: number | worth: number", "a,7,7", "b,5,5", "c,4,5", "d,6,1"),
        table("labs", "", "A"),
        "assign each student to at most 1 lab",
        'rule "Load":\n  for each lab: total(student.load) <= 10',
        'goal "Worth":\n  maximize total(student.worth)',
    )


def test_a_deadline_already_past_ends_with_the_first_answer_and_a_true_bound(crew):
    outcome = solved(knapsack().case, crew, seconds=-1)
    assert (outcome.status, outcome.bound.reached) == ("feasible", 7)
    assert outcome.bound.bound >= 10


def test_without_a_first_answer_it_ends_unknown(crew):
    outcome = solved(knapsack().case, crew, [FIRST_ANSWER], seconds=-1)
    assert (outcome.status, outcome.evaluation) == ("unknown", None)


def time_runs_out(monkeypatch, after, lasting):
    """The solver is silent after so many reports: for good, or for one task, as when a share of the time is spent."""
    heard = count()

    def run(process, task):
        for report in list(REAL_RUN(process, task)):
            if (n := next(heard)) == after or (lasting and n > after):
                yield Report("stopped")
                return
            yield report

    monkeypatch.setattr(SolverProcess, "run", run)
    return heard


@pytest.mark.parametrize("lasting", [True, False])
def test_wherever_time_runs_out_what_is_claimed_is_true(crew, eager, monkeypatch, lasting):
    # The exact search is the answer to a solver that fails, and this one only stops.
    monkeypatch.setattr(search, "_LAST_SECONDS", float("inf"))
    statuses = set()
    for seed in (6, 9, 12, 17, 31):
        case, best = medium_with_merit(seed)
        for after in range(how_many(8)):
            heard = time_runs_out(monkeypatch, after, lasting)
            check_claims(outcome := solved(case, crew), best, lower(case))
            statuses.add(outcome.status)
            if next(heard) <= after:
                break
    assert statuses >= ({"feasible", "unknown", "optimal"} if lasting else {"optimal"})


def test_the_same_seed_gives_the_same_assignment_with_one_job_or_two(crew, eager):
    used = set()
    with Crew() as pair:
        for seed in range(how_many(6)):
            case = medium(seed, "days").case()
            one, two = solved(case, crew, seed=seed), solved(case, pair, seed=seed, jobs=2)
            assert one.status == two.status
            if one.evaluation:
                assert keys_of(one.evaluation.placements) == keys_of(two.evaluation.placements)
                used.update(two.reductions)
    assert INDEPENDENT_PARTS in used


def solve_program(example, program, crew):
    return solver.solve(example.case, program, Options(sys.maxsize), crew)


def test_an_answer_that_breaks_a_rule_is_a_fault(crew):
    program = (example := knapsack()).lowered()
    program.constraints[:] = [row for row in program.constraints if row.origin.clause != "Load"]
    with pytest.raises(Fault, match='breaks the rule "Load"'):
        solve_program(example, program, crew)


def test_a_score_that_the_evaluator_does_not_share_is_a_fault(crew):
    program = (example := knapsack()).lowered()
    program.stages[0] = replace(program.stages[0], objective=program.stages[0].objective + Linear(None, 1))
    with pytest.raises(Fault, match="the evaluator scores it"):
        solve_program(example, program, crew)


def test_a_solver_killed_during_a_solve_is_a_fault(crew):
    def kill(_):
        for process in crew._processes:
            process._child.kill()

    with pytest.raises(Fault, match="ended unexpectedly"):
        solved(knapsack().case, crew, progress=kill)


def first_task_gives(monkeypatch, reports):
    tasks = count()
    monkeypatch.setattr(
        SolverProcess, "run", lambda process, task: REAL_RUN(process, task) if next(tasks) else iter(reports)
    )


@pytest.mark.parametrize(
    "reports",
    [
        [Report("optimal", dict.fromkeys(range(4), 1.0), 18.0)],
        [Report("optimal", {}, 18.0)],
        [Report("searching", {0: 1.0}), Report("infeasible")],
        [Report("failed")],
    ],
    ids=["breaks a row", "overstates", "loses its own answer", "fails"],
)
def test_a_solver_that_trips_on_its_numbers_is_not_believed(crew, monkeypatch, reports):
    first_task_gives(monkeypatch, reports)
    check_outcome(solved(knapsack().case, crew, [pricing.NAME, FIRST_ANSWER]), [10])


def test_a_second_attempt_cannot_call_impossible_what_the_first_has_answered(crew, monkeypatch):
    attempts, prove = count(), solver.prove

    def unsteady(*given):
        return Verdict(None, True) if next(attempts) else replace(prove(*given), proven=False)

    monkeypatch.setattr(solver, "prove", unsteady)
    outcome = solved(knapsack().case, crew)
    assert (outcome.status, outcome.bound.reached) == ("feasible", 10)
