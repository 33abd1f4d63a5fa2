"""The model and the solver against the evaluator, on every assignment of small random policies."""

from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, given, note, settings

from allotment.solve.crew import Crew
from random_policies.checks import check_everything, how_many, lowered
from random_policies.enumeration import valid
from random_policies.generator import samples


@pytest.fixture
def crew():
    with Crew() as shared:
        yield shared


def kind_of(sample, crew):
    if (both := lowered(sample)) is None:
        return "refused"
    found = check_everything(*both, crew)
    merits = [tuple(evaluation.merit) for evaluation in valid(found).values()]
    return "impossible" if not merits else "telling" if len(merits) < len(found) or len(set(merits)) > 1 else "trivial"


def kinds_of(crew, count, **knobs):
    kinds = Counter()

    # A seed cannot be shrunk, but the clauses that it gave can be thinned out.
    @settings(
        max_examples=how_many(count),
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(samples(**knobs))
    def check(sample):
        try:
            kinds[kind_of(sample, crew)] += 1
        except Exception:
            note(f"These clauses are enough: {sample.smallest(fails).clauses}")
            raise

    def fails(sample):
        try:
            with Crew() as own:
                kind_of(sample, own)
        except Exception:
            return True
        return False

    check()
    return kinds


def test_model_and_solver_agree_with_the_evaluator(crew):
    kinds = kinds_of(crew, 200)
    assert kinds["telling"] > 0.5 * kinds.total()
    assert 0 < kinds["impossible"] < 0.3 * kinds.total()
    assert 0 < kinds["refused"] < 0.1 * kinds.total()


@pytest.mark.parametrize("knob", ["wide", "risky", "alike_slots", "twins", "during", "unite"])
def test_they_agree_on_each_kind_of_case(crew, knob):
    kinds = kinds_of(crew, 25, **{knob: True})
    assert kinds["telling"] > 0.25 * kinds.total()
