"""For each subject: what it got, and why nothing better. Marked up here, since a template's loop is too slow."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial
from html import escape

from allotment.basics.phrases import counted
from allotment.explain.account_words import AccountWords, why_command
from allotment.explain.accounts import Account, accounts
from allotment.explain.discretion import Discretion
from allotment.explain.wanted import MOST_VALUED
from allotment.report.run import Run

# A folded batch costs the browser no layout, which keeps a large report quick to open.
_BATCH = 250
# The search never values a barred pair, so with more pairs than this, doing it here would slow a run noticeably.
_MOST_PAIRS_VALUED = 50_000


@dataclass(frozen=True)
class Batch:
    label: str
    markup: str


@dataclass(frozen=True)
class SubjectsView:
    """`subject` and `target` are the singular names of their tables, and `subjects` and `targets` the plural."""

    subject: str
    subjects: str
    target: str
    targets: str
    has_ranks: bool
    most_valued: int
    with_barred: bool
    batches: list[Batch]


class Markup:
    """The parts of one account as HTML."""

    def __init__(self, run: Run, discretion: Discretion | None) -> None:
        assert run.evaluation is not None
        self._case = case = run.case
        self._words = AccountWords(case, run.evaluation, run.outcome.status, discretion, run.limits_moves)
        self.escaped = cache(partial(escape, quote=False))
        self._nothing = f"No {case.policy.assign.targets.singular}"

    def got(self, account: Account) -> list[str]:
        return [self.escaped(self._words.placement(placement)) for placement in account.held] or [self._nothing]

    def misses(self, account: Account) -> str:
        ranks, escaped, items = self._case.ranks[account.subject], self.escaped, []
        for miss in account.misses:
            text = "<br>".join(map(escaped, self._words.reasons(account, miss)))
            if miss.free:
                text += f" <code>{escape(why_command(account.subject, miss.target), quote=False)}</code>"
            choice = f" (choice&nbsp;{ranks[miss.target]})" if ranks else ""
            items.append(f"<li><span><b>{escaped(miss.target.key)}</b>{choice}</span> <span>{text}</span>")
        if items:
            return f"<ul class=misses>{''.join(items)}</ul>"
        remark = self._words.remark(account)
        return remark and f"<p class=note>{escaped(remark)}</p>"


def subjects_view(run: Run) -> SubjectsView | None:
    if run.evaluation is None:
        return None
    markup, rows, assign = Markup(run, None), run.case.subjects, run.policy.assign
    with_barred = len(rows) * len(run.case.targets) <= _MOST_PAIRS_VALUED
    entries = [
        f"<li><p><b>{escape(one.subject.key, quote=False)}</b> <span>{'<br> '.join(markup.got(one))}</span></p>"
        + markup.misses(one)
        for one in accounts(run.case, run.evaluation.placements, with_barred)
    ]
    batches = [
        Batch(
            f"{rows[start].key} to {rows[min(start + _BATCH, len(rows)) - 1].key}"
            if len(rows) > _BATCH
            else counted(len(rows), assign.subjects.singular, assign.subjects.name),
            "\n".join(entries[start : start + _BATCH]),
        )
        for start in range(0, len(rows), _BATCH)
    ]
    names = (assign.subjects.singular, assign.subjects.name, assign.targets.singular, assign.targets.name)
    return SubjectsView(*names, run.policy.ranking is not None, MOST_VALUED, with_barred, batches)
