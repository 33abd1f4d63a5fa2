"""Each reduction on and off, against enumeration on small cases and against plain HiGHS on medium ones."""

from collections import Counter
from random import Random

import pytest

from allotment.model.lowering import lower
from allotment.model.quantities import PEAK_MOMENTS
from allotment.model.settled import SETTLED_SUBJECTS
from allotment.solve import solver
from allotment.solve.first_answer import FIRST_ANSWER
from allotment.solve.parts import INDEPENDENT_PARTS
from allotment.solve.reductions import merge, relax_and_repair, relaxation, tighten
from allotment.solve.reductions.chain import CHAIN
from allotment.solve.search import Search
from allotment.solve.tactics import TACTICS
from random_policies.checks import check_solve, how_many, lowered
from random_policies.enumeration import evaluations
from random_policies.generator import sample
from random_policies.reference import check_claims, check_outcome, medium_with_merit, solved
from random_policies.worked import Worked, table

OUTSIDE_THE_CHAIN = INDEPENDENT_PARTS, PEAK_MOMENTS, relaxation.NAME, relaxation.BEST_FIRST, TACTICS, FIRST_ANSWER
REDUCTIONS = frozenset({*dict(CHAIN), *OUTSIDE_THE_CHAIN, SETTLED_SUBJECTS})
AUCTION, GREEDY, EXACT, FACE = "auction", "greedy basis", "exact search", "optimal face"
MET, MISSED = "a repair that meets the bound", relax_and_repair.SEARCHED_ON


@pytest.fixture
def reached(monkeypatch, eager):
    """Counts the ways through the solver that an outcome does not name. A test adds those that it does."""
    seen = Counter()

    def spy(owner, name, way, taken):
        original = getattr(owner, name)

        def watched(*given, **named):
            result = original(*given, **named)
            seen[way] += bool(taken(result, **named))
            return result

        monkeypatch.setattr(owner, name, watched)

    spy(relaxation, "auction", AUCTION, lambda found: found)
    spy(relaxation, "_one_column_a_row", GREEDY, lambda basis: basis.columns)
    spy(Search, "_run", EXACT, lambda answer, exact: exact and answer.proven)
    spy(solver, "prove", FACE, lambda verdict: verdict.face)
    return seen


def on_and_off(run, seed, reached):
    """With all, with none, without each that was used, and without a random half."""
    used = run(frozenset()).reductions
    reached.update(used)
    reached[MET] += relax_and_repair.NAME in used and MISSED not in used
    half = Random(seed).sample(sorted(REDUCTIONS), len(REDUCTIONS) // 2)
    for without in (REDUCTIONS, half, *([name] for name in used if name in REDUCTIONS)):
        assert set(run(frozenset(without)).reductions).isdisjoint(without)


@pytest.mark.parametrize(
    ("knobs", "ways"),
    [
        ({}, [tighten.NAME, FIRST_ANSWER, INDEPENDENT_PARTS]),
        ({"plain": True}, [relaxation.NAME, AUCTION, FACE]),
        ({"plain": True, "slots": False, "rules": 3}, [SETTLED_SUBJECTS]),
        ({"alike_slots": True}, [relax_and_repair.NAME, MET]),
        ({"twins": True}, [merge.SUBJECTS]),
        ({"during": True, "plain": True, "rules": 2}, [PEAK_MOMENTS]),
        ({"wide": True}, [EXACT]),
    ],
    ids=str,
)
def test_small_cases_agree_with_enumeration(crew, reached, knobs, ways):
    def check(seed, case):
        found = evaluations(case)
        on_and_off(lambda off: check_solve(case, lower(case, seed, off), found, crew, without=off), seed, reached)

    for seed in range(how_many(16)):
        if both := lowered(sample(seed, **knobs), seed):
            check(seed, both[0])
    assert [way for way in ways if not reached[way]] == []


def check_medium(seed, crew, reached):
    case, best = medium_with_merit(seed)

    def run(without, **options):
        check_outcome(outcome := solved(case, crew, without, **options), best)
        return outcome

    on_and_off(run, seed, reached)
    run((), solver="highs")


# Of the first seeds, some that GLPK settles quickly even with no reduction.
MEDIUM_SEEDS = (4, 5, 6, 9, 11, 12, 14, 17, 26, 31, 37)


def test_medium_cases_agree_with_plain_highs(crew, reached):
    for seed in MEDIUM_SEEDS:
        check_medium(seed, crew, reached)
    ways = {*REDUCTIONS, AUCTION, GREEDY, FACE, MET, MISSED} - {PEAK_MOMENTS, SETTLED_SUBJECTS}
    assert [way for way in ways if not reached[way]] == []


@pytest.mark.parametrize("options", [{}, {"solver": "highs"}], ids=["glpk", "highs"])
def test_the_whole_chain_agrees_with_plain_highs_at_its_usual_sizes(crew, options):
    for seed in (*MEDIUM_SEEDS, *range(1000, 1000 + how_many(10) - 10)):
        case, best = medium_with_merit(seed)
        check_claims(solved(case, crew, seconds=20, **options), best, lower(case))


@pytest.mark.parametrize(
    ("clause", "folds"),
    [
        ('rule "R":\n  each lab takes at most 1 students in each cycle', True),
        ('rule "R":\n  for each lab, cycle: count(students) <= 1', True),
        ('goal "G":\n  minimize count(different lab, cycle)', True),
        ('goal "G":\n  maximize smallest(count(students) for each open lab, cycle)', True),
        ('measure "M":\n  total(cycle.hours)', True),
        ('rule "R":\n  forbid when cycle is "C1" and lab is "A"', False),
        ('rule "R":\n  each lab takes at most cycle.hours students in each cycle', False),
        ('rule "R":\n  for each lab, cycle: count(students) <= cycle.hours', False),
        ('rule "R":\n  each cycle.hours takes at most 2 students', False),
        ('wish "W":\n  forbid when cycle.hours > 1 and lab is "A"', False),
        ('goal "G":\n  maximize total(cycle.hours * lab.worth)', False),
        ('let hours = cycle.hours\ngoal "G":\n  minimize total(hours * count(students) for each cycle)', False),
    ],
)
def test_only_a_slots_value_or_data_turns_relax_and_repair_off(crew, clause, folds):
    example = Worked(
        table("students", "", "a", "b"),
        table("labs", "worth: number", "A,3", "B,1"),
        table("cycles", "hours: number", "C1,1", "C2,2"),
        "assign each student to at most 1 lab in each cycle",
        'rule "New":\n  no student gets the same lab twice',
        'goal "Worth":\n  maximize total(lab.worth)',
        clause,
    )
    outcome = check_solve(example.case, example.lowered(), evaluations(example.case), crew)
    assert (relax_and_repair.NAME in outcome.reductions) == folds
