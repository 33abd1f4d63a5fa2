"""A subject's account in sentences."""

from __future__ import annotations

import re
import shlex

from allotment.basics.phrases import listed
from allotment.basics.values import Empty, Row, shown
from allotment.data.tables import Placement
from allotment.evaluate.findings import Evaluation
from allotment.explain.accounts import Account, Miss
from allotment.explain.discretion import Discretion
from allotment.explain.obstacle_words import ObstacleWords
from allotment.explain.obstacles import Move, Obstacle
from allotment.formulas.case import Case
from allotment.solve.outcome import Status

_NOTHING_AGAINST = "This move would keep every rule."
_ONLY_CHECKED = "The assignment was only checked, so why it was not chosen is not known."
_FREE: dict[Status, str] = {
    "optimal": "A trade-off or a tie: this move would keep every rule, but would not improve the overall score.",
    "feasible": f"{_NOTHING_AGAINST} The search ended early, so whether it would improve the score is not known.",
    "valid": f"{_NOTHING_AGAINST} {_ONLY_CHECKED}",
    "broken": f"This move would add no new breach. {_ONLY_CHECKED}",
}


class AccountWords:
    """With `discretion`, each account is worded for its own subject to read."""

    def __init__(
        self,
        case: Case,
        evaluation: Evaluation,
        status: Status,
        discretion: Discretion | None,
        limits_moves: bool = False,
    ) -> None:
        self._case, self._shares, self._assign = case, evaluation.shares, case.policy.assign
        self._words, self._is_private = ObstacleWords(case, discretion), discretion is not None
        aimless = status == "optimal" and not case.policy.priorities
        self._free = f"{_NOTHING_AGAINST} The policy has no goal that prefers either." if aimless else _FREE[status]
        if limits_moves and status == "optimal":
            self._free = (
                f"{_NOTHING_AGAINST} It would not improve the score, or would exceed this run's limit on moves."
            )
        shows_times = self._words.may_show(self._assign.during)
        self._times = [time.words.rpartition(".")[2] for time in self._assign.during if shows_times]
        self._said: dict[Obstacle, str] = {}

    def placement(self, placement: Placement) -> str:
        """`lab "L01" in cycle 2 (choice 3)`."""
        case, (subject, target, slot) = self._case, placement
        text = case.named(target) + (f" in {case.named(slot)}" if slot else "")
        if case.policy.ranking:
            rank = case.ranks[subject].get(target)
            text += f" (choice {rank})" if rank else " (not ranked)"
        if self._times:
            times = zip(self._times, case.times[subject], strict=True)
            said = [f", {label} {shown(value)}" for label, value in times if not isinstance(value, Empty)]
            text += self._words.cleaned("".join(said), subject)
        if placement in self._shares and self._words.may_show(case.policy.unite):
            text += ": " + listed((f"{heads} in {part.key}" for part, heads in self._shares[placement]), most=100)
        return text

    def remark(self, account: Account) -> str:
        """For a subject that has no better target to be told about."""
        target = self._assign.targets.singular
        if account.fixed:
            return " ".join(dict.fromkeys(self._obstacle(one, account.subject) for one in account.fixed))
        if self._case.policy.ranking:
            return "" if self._case.ranks[account.subject] else f"No {target} was ranked."
        return "" if account.held else f"The rules leave no {target} for {self._words.this}."

    def reasons(self, account: Account, miss: Miss) -> list[str]:
        """A line for each obstacle, or for each way of getting the target where there may be several."""
        subject = account.subject
        if miss.free:
            return [self._way(account, [miss.free]) + self._free]
        if not miss.stopped:
            return [f"The policy gives {self._words.this} no {self._assign.targets.singular} at all."]
        if miss.full_throughout and self._assign.slots and self._words.limits_the_target(miss.full_throughout.rule):
            rule = self._words.rule(miss.full_throughout.rule, subject)
            lines = [f"Full in every {self._assign.slots.singular}, under the {rule}."]
        elif len(miss.stopped) == 1 and not self._assign.slots and len(account.held) <= 1:
            lines = list(dict.fromkeys([self._obstacle(one, subject) for one in miss.stopped[0][1]]))
        else:
            lines = self._by_way(account, miss)
        return lines + [self._words.claims(claims, subject) for claims in miss.claims] if miss.claims else lines

    def _by_way(self, account: Account, miss: Miss) -> list[str]:
        said = [(move, [self._obstacle(one, account.subject) for one in found]) for move, found in miss.stopped]
        ways: dict[str, list[Move]] = {}
        for move, sentences in said:
            ways.setdefault(" ".join(dict.fromkeys(sentences)), []).append(move)
        return [self._way(account, moves) + text for text, moves in ways.items()]

    def _way(self, account: Account, moves: list[Move]) -> str:
        """Says which moves are meant, unless there could be only one."""
        if not self._assign.slots and len(account.held) <= 1:
            return ""
        ways = [
            ", ".join(
                [
                    *([f"in {self._case.named(takes.slot)}"] if takes.slot else []),
                    *([f"instead of {leaves.target.key}"] if leaves else [] if takes.slot else ["as a further place"]),
                ]
            )
            for takes, leaves in moves
        ]
        text = "; ".join(ways)
        return f"{text[0].upper()}{text[1:]} – "

    def _obstacle(self, obstacle: Obstacle, reader: Row) -> str:
        if self._is_private:
            return self._words.obstacle(obstacle, reader)
        if obstacle not in self._said:
            self._said[obstacle] = self._words.obstacle(obstacle, reader)
        return self._said[obstacle]


def why_command(subject: Row, target: Row) -> str:
    keys = (subject.key, target.key)
    return " ".join(
        ["allot why RUN", *(["--"] if any(key.startswith("-") for key in keys) else []), *map(_typed, keys)]
    )


def _typed(key: str) -> str:
    """Double quotes where they will do, since Windows knows no others."""
    if re.fullmatch(r"[\w.-]+", key):
        return key
    return shlex.quote(key) if re.search(r'["$`\\!]', key) else f'"{key}"'
