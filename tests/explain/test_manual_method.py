"""On random policies, each pick is replayed against the evaluator, which shares no counting with the method."""

import math

import pytest

from allotment.data.tables import Placement
from allotment.evaluate.company import apart_breaches
from allotment.evaluate.pairs import barring_rules, required
from allotment.evaluate.tally import HELD, Tally
from allotment.explain.manual.ceilings import ceilings_of
from allotment.explain.manual.picking import picked_in_turn
from allotment.explain.manual.queue import teams_in_turn
from allotment.explain.worth import Worth
from allotment.formulas.formula import NoValue
from allotment.policy.policy import Apart, Require
from random_policies.checks import how_many, lowered
from random_policies.generator import sample


def is_refused(case, before, pick):
    if any(barring_rules(case, placement) for placement in pick):
        return True
    tally = Tally(case, before + pick)
    for rule in case.policy.rules:
        if isinstance(rule.sentence, Apart) and any(apart_breaches(tally, rule.sentence)):
            return True
        for ceiling in ceilings_of(rule):
            amount, limit = map(tally.formulas.limit, (ceiling.amount, ceiling.limit))
            for occasion in tally.occasions(ceiling.grouping, tally.everything, only_open=True):
                frame = occasion.frame
                if all(tally.formulas.condition(guard)(frame) == wanted for guard, wanted in ceiling.guards):
                    earlier = amount({**frame, HELD: [one for one in frame[HELD] if one not in pick]})
                    over = amount(frame) >= limit(frame) if ceiling.is_strict else amount(frame) > limit(frame)
                    if over and amount(frame) > earlier:
                        return True
    return False


def open_targets(case, before, team, slot):
    held = [one.target for one in before if (one.subject, one.slot) == (team[0], slot)]
    if any(len(held) >= case.quantity[subject, slot][1] for subject in team):
        return []
    picks = {target: [Placement(subject, target, slot) for subject in team] for target in case.targets}
    return [target for target, pick in picks.items() if target not in held and not is_refused(case, before, pick)]


def liking(case, team, slot, target):
    worths = zip(*(Worth(case).of(subject, slot, [target]) for subject in team), strict=True)
    values = [sum(own[0] for own in members) for members in worths]
    ranks = [-case.ranks[subject].get(target, math.inf) for subject in team]
    return ranks + [-math.inf if math.isnan(value) else round(value, 9) for value in values]


def replay(case, seed):
    waiting, before = picked_in_turn(case, [], seed), []
    teams = teams_in_turn(case, [], seed)
    team_of = {subject: team for team in teams for subject in team}
    sentences = [rule.sentence for rule in case.policy.rules if isinstance(rule.sentence, Require)]
    wanted = {one for sentence in sentences for one in required(case, sentence)}

    def take(team, slot, among):
        target = waiting[0].target
        assert target in among
        pick = [waiting.pop(0) for _ in team]
        assert pick == [Placement(subject, target, slot) for subject in team]
        before.extend(pick)

    def meets(placements):
        return wanted & {*placements, *(one._replace(slot=None) for one in placements)}

    while waiting and meets(waiting[: len(team := team_of[waiting[0].subject])]) - meets(before):
        take(team, waiting[0].slot, open_targets(case, before, team, waiting[0].slot))
    for team in teams:
        for slot in case.slots:
            while targets := open_targets(case, before, team, slot):
                assert waiting, "an open target was left"
                likings = {target: liking(case, team, slot, target) for target in targets}
                take(team, slot, [target for target in targets if likings[target] == max(likings.values())])
    assert not waiting
    return len(before)


@pytest.mark.parametrize("start", range(3))
def test_each_pick_is_the_best_that_no_rule_refuses(start):
    picks = 0
    for seed in range(start, how_many(120), 3):
        if found := lowered(drawn := sample(seed)):
            try:
                picks += replay(found[0], seed)
            except NoValue:
                continue  # a part of an assignment may meet a missing value that no whole one does
            except AssertionError as failure:
                raise AssertionError(f"seed {seed}:\n{drawn!r}") from failure
    assert picks > 40
