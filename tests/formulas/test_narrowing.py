"""A shortlist is exact: outside it, the expression gives the other answer and raises nothing."""

from collections import Counter
from itertools import product

from allotment.basics.messages import Mistakes
from allotment.policy.expressions import SLOT, SUBJECT, TARGET
from allotment.policy.operations import is_empty
from random_policies.checks import how_many
from random_policies.dice import Dice, Knobs
from random_policies.expressions import Expressions
from random_policies.samples import Sample
from random_policies.worked import Worked, table
from random_policies.world import World


def random_cases():
    for seed in range(how_many(25)):
        world = World(Dice(seed), Knobs(risky=True, subjects=4, targets=4))
        draw = Expressions(world)
        rules = tuple(f'rule "{n}": allow only when {draw.test(draw.placement, 3)}' for n in range(40))
        try:
            yield Sample(world.declarations(), rules, world.files()).case()
        except Mistakes:
            continue


def left_out(case, shortlist):
    for subject, slot in product(case.subjects, case.slots):
        if (few := shortlist(subject)) is not None:
            assert len(set(few)) == len(few)
            yield from ({SUBJECT: subject, TARGET: t, SLOT: slot} for t in case.targets if t not in few)


def test_shortlists_leave_out_nothing_that_matters():
    seen = Counter()
    for case in random_cases():
        for condition in (rule.sentence.condition for rule in case.policy.rules):
            for answer in (True, False):
                for frame in left_out(case, case.narrowing.where(condition, answer)):
                    assert case.formulas.condition(condition)(frame) != answer, condition.words
                    seen[answer] += 1
            for part in condition.walk():
                for frame in left_out(case, case.narrowing.where_present(part)):
                    assert is_empty(case.formulas.value(part)(frame)), part.words
                    seen["empty"] += 1
    assert min(seen[True], seen[False], seen["empty"]) > how_many(200)


def shortlist_of(condition):
    case = Worked(
        table("students", "choices: list of labs", "a,Y"),
        table("labs", "cost: number, optional", "X,", "Y,1", "Z,1"),
        "assign each student to 1 lab",
        "rank labs by student.choices",
        f'rule "It": allow only when {condition}',
    ).case
    few = case.narrowing.where(case.policy.rules[0].sentence.condition, True)(case.subjects[0])
    return None if few is None else [target.key for target in few]


def test_only_the_choices_are_visited():
    assert shortlist_of("ranked and lab.cost < 2") == shortlist_of("lab is in student.choices") == ["Y"]


def test_a_condition_that_may_fail_is_not_skipped():
    assert shortlist_of("lab.cost < 2 and ranked") is None
