"""What is said of a move, against the evaluator's verdict on the assignment after it."""

from collections import Counter
from random import Random

from allotment.basics.messages import Mistakes
from allotment.evaluate.evaluator import evaluate
from allotment.explain.account_words import AccountWords
from allotment.explain.accounts import accounts
from allotment.explain.discretion import Discretion
from allotment.explain.move_check import MoveCheck
from allotment.explain.obstacles import Kind, Move
from random_policies.checks import lowered
from random_policies.enumeration import assignments, every_placement
from random_policies.generator import sample

SEEDS = range(200)


def broken(evaluation):
    return {rule.name for rule in evaluation.rules if not rule.holds} - {"assign"}


def judged(case, placements):
    try:
        return evaluate(case, placements)
    except Mistakes:
        return None


def moves(case, made):
    for takes in every_placement(case):
        own = [placement for placement in made if placement.subject is takes.subject]
        if all(placement.target is not takes.target for placement in own):
            here = [placement for placement in own if placement.slot is takes.slot]
            room = len(here) < case.quantity[takes.subject, takes.slot][1]
            yield from (Move(takes, leaves) for leaves in here + [None] * room)


def some_evaluations(case, seed):
    """Two that keep the rules, if they are soon found, and one that does not."""
    every = assignments(case)
    found = list(filter(None, (judged(case, one) for one in Random(seed).sample(every, min(len(every), 20)))))
    return [one for one in found if one.keeps_rules][:2] + [one for one in found if not one.keeps_rules][:1]


def check_move(case, before, move, obstacles):
    after = judged(case, {*before.placements, move.takes} - {move.leaves})
    if after is None:
        assert obstacles or not before.keeps_rules
        return
    named = {one.rule.name for one in obstacles}
    assert {one.rule.name for one in obstacles if one.kind != "unchecked"} <= broken(after)
    if not (obstacles and obstacles[0].kind in ("barred", "required")):
        assert broken(after) - broken(before) <= named
    for one in obstacles:
        if one.kind in ("full", "closed", "needed", "limit"):
            (finding,) = (rule for rule in after.rules if rule.name == one.rule.name)
            if finding.missed_by is not None and not one.rule.sentence.grouping.at_a_time:
                assert (one.about, one.count) in {(load.label, load.value) for load in finding.loads}
            assert not one.least <= one.count <= one.most


def test_every_obstacle_is_a_rule_that_the_move_breaks_and_none_is_missed():
    seen = Counter()
    for seed in SEEDS:
        if (found := lowered(sample(seed))) is None:
            continue
        case = found[0]
        for before in some_evaluations(case, seed):
            check = MoveCheck(case, before.placements)
            for move in moves(case, before.placements):
                obstacles = check.obstacles(move)
                try:
                    check_move(case, before, move, obstacles)
                except AssertionError as error:
                    raise AssertionError(f"{seed}: {before.placements} {move}\n{sample(seed)}") from error
                seen.update([one.kind for one in obstacles] or ["free"])
            check_accounts(case, before)
    assert set(seen) >= {*Kind.__args__, "free"} - {"unchecked"}


def check_accounts(case, before):
    status = "valid" if before.keeps_rules else "broken"
    wordings = [AccountWords(case, before, status, discretion) for discretion in (None, Discretion(case))]
    possible, check = set(moves(case, before.placements)), MoveCheck(case, before.placements)
    for account in accounts(case, before.placements):
        ranks = case.ranks[account.subject]
        if case.policy.ranking:
            better = {
                takes.target
                for takes, leaves in possible
                if takes.subject is account.subject
                and takes.target in ranks
                and (leaves is None or ranks[takes.target] < ranks.get(leaves.target, 99))
            }
            assert {miss.target for miss in account.misses} == (better if account.held else set(ranks))
        if account.fixed:
            assert all(check.obstacles(move) for move in possible if move.takes.subject is account.subject)
        for miss in account.misses:
            assert miss.free is None or (miss.free in possible and not check.obstacles(miss.free))
            assert all(move in possible and obstacles for move, obstacles in miss.stopped)
            for words in wordings:
                assert "trade-off" not in " ".join(words.reasons(account, miss))
