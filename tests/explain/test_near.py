"""`--near` agrees with enumeration in each of its modes, and so does `why` on such a run."""

import time
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from allotment.data.assignment import Earlier
from allotment.explain import near_search
from allotment.explain.near import Near, Needed
from allotment.explain.near_search import rerun
from allotment.explain.second_proof import second_proof_near
from allotment.explain.why import answer_from_rules, answer_from_search
from allotment.model.lowering import lower
from allotment.solve import solver
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Outcome
from random_policies.checks import how_many, lowered
from random_policies.enumeration import audits, evaluations, valid
from random_policies.generator import sample
from random_policies.worked import Worked, table


@pytest.fixture(scope="module")
def crew():
    with Crew() as hired:
        yield hired


def options():
    return Options(time.monotonic() + 60)


def earlier_of(placements, named, displaced=()):
    return Earlier([one for one in placements if one.subject in named], {one: [] for one in named}, set(displaced))


def count_moves(earlier, placements):
    def targets(side, subject):
        return {one.target for one in side if one.subject is subject}

    counted = set(earlier.places) - earlier.displaced
    return sum(targets(earlier.placements, one) != targets(placements, one) for one in counted)


def check_run(kept, near, outcome, needed):
    counts = [(count_moves(near.earlier, one.placements), one.merit) for one in kept]
    if not kept:
        assert (outcome.status, needed) == ("impossible", None)
        return "no assignment"
    fewest = min(count for count, _ in counts)
    limit = {None: 99, "fewest": fewest}.get(near.limit, near.limit)
    if limit < fewest:
        assert (outcome.status, needed) == ("impossible", Needed(fewest, True))
        return "too few"
    best = max(merit for count, merit in counts if count <= limit)
    assert outcome.status == "optimal" and outcome.evaluation.merit == pytest.approx(best, abs=1e-6)
    as_good = (count for count, merit in counts if merit == pytest.approx(best, abs=9e-7, rel=0))
    assert count_moves(near.earlier, outcome.evaluation.placements) == min(as_good)
    return "costs" if best < max(merit for _, merit in counts) else "best"


def check_why(case, kept, near, run, pair, crew):
    if answer_from_rules(case, run, *pair):
        return None
    answer = answer_from_search(lower(case), run, *pair, options(), crew, near)
    having = [one for one in kept if any(placement[:2] == pair for placement in one.placements)]
    counts = [(count_moves(near.earlier, one.placements), one.merit) for one in having]
    limit = {None: 99, "fewest": count_moves(near.earlier, run.evaluation.placements)}.get(near.limit, near.limit)
    if within := [merit for count, merit in counts if count <= limit]:
        assert answer.verdict in ("tie", "costs") and answer.found.merit == pytest.approx(max(within), abs=1e-6)
        return None
    assert (answer.verdict, answer.needed) == ("impossible", Needed(min(counts)[0], True) if counts else None)
    return "why: beyond the limit" if counts else None


def test_near_agrees_with_enumeration(crew):
    seen = Counter()
    for seed in range(how_many(25)):
        if (made := lowered(sample(seed))) is None or not (made[0].subjects and made[0].targets):
            continue
        case, chance = made[0], Random(seed)
        found = evaluations(case)
        kept = list(valid(found).values())
        before = chance.choice(list(found if found and chance.random() < 0.7 else audits(case)))
        named = [one for one in case.subjects if chance.random() < 0.9]
        earlier = earlier_of(before, named, [one for one in named if chance.random() < 0.15])
        for limit in (None, "fewest", chance.choice([0, 1, 2])):
            outcome, near = rerun(lower(case), Near(earlier, limit), options(), crew)
            try:
                seen[check_run(kept, near, outcome, near.needed)] += 1
                if outcome.evaluation:
                    pair = chance.choice(case.subjects), chance.choice(case.targets)
                    seen[check_why(case, kept, near, outcome, pair, crew)] += 1
            except AssertionError as error:
                raise AssertionError(f"seed {seed}, --moves {limit}") from error
        if kept:
            best = max(reversed(kept), key=lambda one: one.merit).placements
            outcome, _ = rerun(lower(case), Near(earlier_of(best, case.subjects), None), options(), crew)
            assert set(outcome.evaluation.placements) == set(best), f"seed {seed}"
    assert set(seen) >= {"no assignment", "too few", "costs", "best", "why: beyond the limit"}


@pytest.fixture
def crowded():
    """Both were in X, which holds one. Nothing else matters, so one move is the fewest."""
    worked = Worked(
        table("students", "year: whole number", "a,1", "b,1"),
        table("labs", "worth: number", "X,1", "Y,1", "Z,1"),
        "assign each student to 1 lab",
        'rule "Room":\n  each lab takes at most 1 student',
        'goal "Worth":\n  maximize total(lab.worth)',
    )
    return worked, Near(earlier_of(worked.judged("a:X b:X").placements, worked.case.subjects), None)


@pytest.mark.parametrize("limit", [None, "fewest", 1])
def test_an_unproven_count_of_moves_is_not_optimal(crowded, crew, monkeypatch, limit):
    def unproven(search, part, stage):
        verdict = prove(search, part, stage)
        return replace(verdict, proven=False) if search.program.stages[stage].step == "moves" else verdict

    prove, (worked, near) = solver.prove, crowded
    monkeypatch.setattr(solver, "prove", unproven)
    monkeypatch.setattr(near_search._Rerun, "_is_settled", lambda *_: False)
    outcome, _ = rerun(lower(worked.case), replace(near, limit=limit), options(), crew)
    assert (outcome.status, outcome.bound.step, outcome.bound.reached) == ("feasible", "moves", 1)


def test_a_run_that_moves_more_than_it_must_is_refuted(crowded, crew):
    worked, near = crowded
    program = lower(worked.case)
    found, again = rerun(program, near, options(), crew)
    for assignment, proof in (("a:Y b:Z", "refuted"), ("a:X b:Z", "best")):
        claimed = Outcome("optimal", worked.judged(assignment))
        assert second_proof_near(claimed, near, found, again, program.stages) == proof
