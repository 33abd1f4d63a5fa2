"""`why` and the second proof agree with enumeration, and claim no more than an unfinished proof allows."""

import time
from collections import Counter
from random import Random

import pytest

from allotment.basics.messages import Fault
from allotment.basics.values import Fraction
from allotment.evaluate.pairs import is_barred
from allotment.explain import fewest_moves
from allotment.explain.merits import lead
from allotment.explain.second_proof import second_proof
from allotment.explain.why import answer_from_rules, answer_from_search, verdict_of
from allotment.model.circuit import Values
from allotment.model.lowering import lower
from allotment.model.moves import Moves
from allotment.solve import solver
from allotment.solve.crew import Crew
from allotment.solve.outcome import Bound, Options, Outcome
from allotment.solve.proof import Verdict
from random_policies.checks import how_many, lowered
from random_policies.enumeration import audits, evaluations, valid
from random_policies.generator import sample
from random_policies.worked import Worked, table


@pytest.fixture(scope="module")
def crew():
    with Crew() as hired:
        yield hired


def ask(case, run, subject, target, crew):
    return answer_from_rules(case, run, subject, target) or answer_from_search(
        lower(case), run, subject, target, Options(time.monotonic() + 60), crew
    )


def pairs_of(placements):
    return {placement[:2] for placement in placements}


def movers(before, after):
    return {subject for subject, _ in pairs_of(before) ^ pairs_of(after)}


def runs_of(case, found, chance):
    """The best, any that keeps the rules, and any at all."""
    kept = list(valid(found).values())
    if not kept:
        return [Outcome("impossible")]
    audited = [chance.choice(kept), chance.choice(list(audits(case).values()))]
    best = Outcome("optimal", max(kept, key=lambda evaluation: evaluation.merit))
    return [best, *(Outcome("valid" if one.keeps_rules else "broken", one) for one in audited)]


def expected_verdict(merit, own):
    """Scores tie when they differ by less than 0.000001, or a billionth of the smaller if that is more."""
    for new, old in zip(merit, own, strict=True):
        if abs(new - old) >= Fraction(max(1000, min(abs(new), abs(old))), 10**9):
            return "better" if new > old else "costs"
    return "tie"


def check_answer(case, found, run, answer):
    pair, own = (answer.subject, answer.target), run.evaluation
    having = [one for one in valid(found).values() if pair in pairs_of(one.placements)]
    if own and pair in pairs_of(own.placements):
        assert answer.verdict == "placed"
    elif is_barred(case, *pair):
        assert answer.verdict == "ruled out" and answer.rules and not having
    elif not having:
        assert answer.verdict == "impossible"
        named = {rule.name for rule in answer.rules}
        for one in found.values():
            breaks = any(rule.name in named and not rule.holds for rule in one.rules)
            assert breaks or pair not in pairs_of(one.placements)
    else:
        merit = max(one.merit for one in having)
        assert answer.best and answer.fewest and pair in pairs_of(answer.found.placements)
        assert answer.found.merit == pytest.approx(merit, abs=1e-6)
        assert answer.verdict == (expected_verdict(merit, own.merit) if own.keeps_rules else "better")
        best = (one for one in having if one.merit == merit)
        fewest = min(len(movers(own.placements, one.placements) - {answer.subject}) for one in best)
        assert sum(shift.moved and shift.subject is not answer.subject for shift in answer.shifts) == fewest


def test_why_agrees_with_enumeration(crew):
    seen = Counter()
    for seed in range(how_many(50)):
        if (made := lowered(sample(seed))) is None or not (made[0].subjects and made[0].targets):
            continue
        case, chance = made[0], Random(seed)
        found = evaluations(case)
        for run in runs_of(case, found, chance):
            for _ in range(3 if run.evaluation else 1):
                answer = ask(case, run, chance.choice(case.subjects), chance.choice(case.targets), crew)
                try:
                    check_answer(case, found, run, answer)
                except AssertionError as error:
                    raise AssertionError(f"seed {seed}, {run.status}: {answer.subject} {answer.target}") from error
                seen[answer.verdict] += 1
                seen["others move"] += sum(shift.moved for shift in answer.shifts) > 1
    assert set(+seen) == {"placed", "ruled out", "impossible", "costs", "tie", "better", "others move"}


@pytest.mark.parametrize("seed", range(how_many(20)))
def test_the_flags_say_who_moved_from_any_earlier_assignment(seed):
    case, program = next(filter(None, (lowered(sample(seed + 1000 * step)) for step in range(50))))
    variable, kept = {one: v for v, one in enumerate(program.circuit.placements)}, valid(evaluations(case))
    for earlier in audits(case):
        moves = Moves(program, earlier)
        flags = {subject: (moves.moved([subject]), moves.changed([subject])) for subject in case.subjects}
        for later in list(kept)[:40]:
            values = Values(program.circuit, map(variable.get, later))
            for subject, (moved, changed) in flags.items():
                assert moved.at(values) == (subject in movers(earlier, later))
                assert changed.at(values) == any(one.subject is subject for one in earlier ^ later)


def two_places(*goals):
    return Worked(
        table("students", "choices: list of labs", "a,X;Y", "b,X;Y"),
        table("labs", "worth: number", "X,5", "Y,1", "Z,0"),
        "assign each student to 1 lab",
        "rank labs by student.choices",
        *goals,
    )


WORTH = 'goal "Worth":\n  maximize total(lab.worth)'
FEW_BAD = 'goal "Choices":\n  minimize bottom choices'


@pytest.mark.parametrize(
    ("goal", "status", "trial", "bound", "verdict"),
    [
        (WORTH, "optimal", "a:Y b:Y", Bound(1, 2, 5), "costs"),
        (WORTH, "optimal", "a:Y b:Y", Bound(1, 2, 6), "unknown"),
        (WORTH, "optimal", "a:Y b:Y", Bound(1, 2, None), "unknown"),
        (WORTH, "optimal", "a:Y b:X", Bound(1, 6, 10), "tie"),
        (WORTH, "valid", "a:Y b:X", Bound(1, 6, 10), "unknown"),
        (WORTH, "valid", "a:X b:X", Bound(1, 10, None), "better"),
        (FEW_BAD, "valid", "a:Z b:Z", Bound(1, 2, 1, "unranked"), "costs"),
        (FEW_BAD, "valid", "a:Z b:Z", Bound(1, 2, 0, "unranked"), "unknown"),
        (FEW_BAD, "valid", "a:Z b:Y", Bound(1, 1, 0, "choice 2"), "costs"),
    ],
)
def test_an_unfinished_search_settles_only_what_its_bound_does(goal, status, trial, bound, verdict):
    worked = two_places(goal)
    run, unfinished = Outcome(status, worked.judged("a:X b:Y")), Outcome("feasible", worked.judged(trial), bound)
    assert verdict_of(run, unfinished, worked.lowered().stages) == verdict


def test_moves_that_are_not_proven_the_fewest_are_not_called_so(crew, monkeypatch):
    worked, prove = two_places(WORTH), solver.prove
    monkeypatch.setattr(
        solver, "prove", lambda search, part, stage: Verdict(part.best, False) if stage else prove(search, part, stage)
    )
    case = worked.case
    answer = ask(case, Outcome("optimal", worked.judged("a:X b:X")), case.subjects[0], case.targets[1], crew)
    assert (answer.verdict, answer.best, answer.fewest) == ("costs", True, False)


def test_changes_of_slot_are_kept_few_and_apart(crew, monkeypatch):
    monkeypatch.setattr(fewest_moves, "_SECONDS_FOR_SLOT_CHANGES", 60)
    worked = Worked(
        table("students", "", "a", "b", "c"),
        table("labs", "", "W", "X", "Y", "Z"),
        "list cycles (cycle) = 1 to 2",
        "assign each student to 1 lab in each cycle",
        'rule "Room":\n  each lab takes at most 1 student in each cycle',
        'rule "Late":\n  forbid when student is "a" and lab is "Z" and cycle is 1',
    )
    case, run = worked.case, Outcome("valid", worked.judged("a:W:1 a:X:2 b:Y:1 b:Z:2 c:X:1 c:W:2"))
    answer = ask(case, run, case.subjects[0], case.targets[3], crew)
    assert [(shift.subject.key, shift.moved) for shift in answer.shifts] == [("a", True), ("b", False)]


def test_scores_within_the_tolerance_tie():
    assert lead([Fraction(1, 10**7), 0], [0, 0]) == 0
    assert lead([Fraction(1, 10**7), 0], [0, 1]) == -1
    assert lead([Fraction(1, 10**5), 0], [0, 1]) == 1
    assert lead([10**12 + 1], [10**12]) == 0


def test_a_gap_of_just_the_tolerance_is_no_tie():
    assert lead([-3000], [-3000 - Fraction(3, 10**6)]) == 1
    assert lead([2 * 10**9], [2 * 10**9 + 2]) == -1


@pytest.mark.parametrize(
    ("status", "bound", "new_status", "new", "proof"),
    [
        ("optimal", None, "optimal", "a:Y b:X", "best"),
        ("optimal", None, "feasible", "a:Y b:X", "unknown"),
        ("optimal", None, "feasible", "a:X b:X", "refuted"),
        ("feasible", Bound(1, 6, 10), "optimal", "a:X b:X", "beaten"),
        ("feasible", Bound(1, 6, 9), "optimal", "a:X b:X", "refuted"),
        ("valid", None, "optimal", "a:X b:X", "beaten"),
    ],
)
def test_a_second_solve_refutes_only_what_was_claimed(status, bound, new_status, new, proof):
    worked = two_places(WORTH)
    claimed, found = Outcome(status, worked.judged("a:X b:Y"), bound), Outcome(new_status, worked.judged(new))
    assert second_proof(claimed, found, worked.lowered().stages) == proof


def test_a_proof_that_the_run_itself_beats_is_our_fault():
    worked = two_places(WORTH)
    for found in (Outcome("impossible"), Outcome("optimal", worked.judged("a:Y b:Y"))):
        with pytest.raises(Fault):
            second_proof(Outcome("valid", worked.judged("a:X b:Y")), found, worked.lowered().stages)
