"""For each subject: what it got, and what stands between it and each better target."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from allotment.basics.values import Row
from allotment.data.tables import Placement
from allotment.explain.move_check import MoveCheck
from allotment.explain.obstacles import Move, Obstacle
from allotment.explain.peer_obstacles import Claims
from allotment.explain.wanted import ByWorth, Wanted, by_rank
from allotment.formulas.case import Case


class Miss(NamedTuple):
    """A better target. `stopped` has every move to it with its obstacles, unless one is `free` of any.

    It has neither if `assign` gives the subject no place. `full_throughout` is a rule's obstacle in one slot, where
    that rule finds a group full in every slot, also in those where the subject has something better.
    """

    target: Row
    free: Move | None
    stopped: list[tuple[Move, list[Obstacle]]]
    claims: list[Claims]
    full_throughout: Obstacle | None = None


class Account(NamedTuple):
    """Without ranks, no other target is valued for a subject whose every place is `fixed` by a requirement."""

    subject: Row
    held: list[Placement]
    misses: list[Miss]
    fixed: list[Obstacle]


def accounts(case: Case, placements: list[Placement], with_barred: bool = True) -> Iterator[Account]:
    """`with_barred` is for policies without ranks, where it means valuing the targets that are barred too."""
    check = MoveCheck(case, placements)
    better = partial(by_rank, case) if case.policy.ranking else ByWorth(case, with_barred)
    for subject, held in check.held.items():
        if not case.policy.ranking and held and all(map(check.keeping, held)) and _has_all(case, subject, held):
            yield Account(subject, held, [], [one for placement in held for one in check.keeping(placement)])
        else:
            yield Account(subject, held, [_miss(case, check, subject, one) for one in better(subject, held)], [])


def _has_all(case: Case, subject: Row, held: list[Placement]) -> bool:
    return all(sum(one.slot is slot for one in held) >= case.quantity[subject, slot][1] for slot in case.slots)


def _miss(case: Case, check: MoveCheck, subject: Row, wanted: Wanted) -> Miss:
    stopped = []
    for move in wanted.moves:
        if not (obstacles := check.obstacles(move, wanted.is_allowed)):
            return Miss(wanted.target, move, [], [])
        stopped.append((move, obstacles))
    settled = all(obstacles[0].kind in ("barred", "required") for _, obstacles in stopped)
    claims = [] if settled else check.claims(subject, wanted.target)
    throughout = _full_throughout(case, check, stopped) if len(case.slots) > 1 and not settled else None
    return Miss(wanted.target, None, stopped, claims, throughout)


def _full_throughout(case: Case, check: MoveCheck, stopped: list[tuple[Move, list[Obstacle]]]) -> Obstacle | None:
    (subject, target, _), _ = stopped[0][0]
    tried = {move.takes.slot for move, _ in stopped}
    found = [obstacles for _, obstacles in stopped]
    for slot in case.slots:
        if slot not in tried:
            here: list[Placement | None] = [placement for placement in check.held[subject] if placement.slot is slot]
            takes = Placement(subject, target, slot)
            found += [check.group_obstacles(Move(takes, leaves)) for leaves in here or [None]]
    for first in found[0]:
        if all(any(one.kind == "full" and one.rule is first.rule for one in some) for some in found):
            return first if first.kind == "full" else None
    return None
