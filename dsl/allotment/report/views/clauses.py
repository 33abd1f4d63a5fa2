"""Each rule and wish: its words, and how the assignment stands with it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from textwrap import dedent

from allotment.basics.source import Span
from allotment.basics.values import Row
from allotment.evaluate.findings import Breach, Load, SentenceFinding
from allotment.formulas.case import Case
from allotment.policy.policy import ASSIGN, Clause, NoReverse, Policy, Rule, Wish
from allotment.report.run import Run
from allotment.report.views.cutoffs import Cutoffs, cutoffs_of
from allotment.report.views.standing import AT_LIMIT, standings
from allotment.report.wording import exact_figure
from allotment.syntax.words import statements

MOST_LIMITS_LISTED = 5000
_DEFINING = ("rank", "unite", "let", "curve")


@dataclass(frozen=True)
class Words:
    """A clause as the spec has it."""

    name: str
    because: str | None
    text: str
    line: int | None


@dataclass(frozen=True)
class BreachView:
    """`rows` has a line for each table: its name, and each key with its row in the file."""

    text: str
    rows: list[str]


@dataclass(frozen=True)
class AtLimit:
    """The `count` groups that are at one kind of limit. `rows` has the first of them, each with its value."""

    state: str
    count: int
    rows: list[list[str]]


@dataclass(frozen=True)
class SentenceView:
    """`finding` is None when there is no assignment to judge. `priority` and `weight` are for wishes."""

    words: Words
    finding: SentenceFinding | None
    breaches: list[BreachView]
    limits: list[AtLimit]
    cutoffs: Cutoffs | None
    priority: int | None = None
    weight: object = None


def words_of(clause: Clause) -> Words:
    return Words(clause.name, clause.because, _text(clause.body), clause.span.place.line)


def definitions_of(policy: Policy) -> list[str]:
    """The statements without which a quoted rule cannot be understood."""
    defining = (words for words in statements(policy.source) if words[0].text in _DEFINING)
    return [_text(replace(words[0].span, end=words[-1].span.end)) for words in defining]


def rule_views(run: Run) -> list[SentenceView]:
    """`assign` stands first, since it is in force like any rule."""
    policy = run.policy
    findings = {found.name: found for found in run.evaluation.rules} if run.evaluation else {}
    if run.evaluation:
        findings.setdefault(ASSIGN, SentenceFinding(ASSIGN, None))
    assign = Words(ASSIGN, None, _text(policy.assign.span), policy.assign.span.place.line)
    first = SentenceView(assign, findings.get(ASSIGN), _breaches(run, findings.get(ASSIGN)), [], None)
    return [first, *(_view(run, rule, findings.get(rule.name)) for rule in policy.rules)]


def wish_views(run: Run) -> list[SentenceView]:
    findings = {found.name: found for found in run.evaluation.wishes} if run.evaluation else {}
    return [
        replace(_view(run, wish, findings.get(wish.name)), priority=wish.priority, weight=run.weight_of(wish.name))
        for wish in run.policy.wishes
    ]


def _view(run: Run, clause: Rule | Wish, finding: SentenceFinding | None) -> SentenceView:
    cutoffs = None
    if run.evaluation and isinstance(clause.sentence, NoReverse):
        cutoffs = cutoffs_of(run.case, run.evaluation, clause.sentence)
    return SentenceView(
        words_of(clause), finding, _breaches(run, finding), _limits(finding) if finding else [], cutoffs
    )


def _limits(finding: SentenceFinding) -> list[AtLimit]:
    loads: dict[str, list[Load]] = {state: [] for state in AT_LIMIT}
    for load, standing in standings(finding):
        if (state := standing.state) in loads:
            loads[state].append(load)
    return [
        AtLimit(state, len(some), [[load.label, exact_figure(load.value)] for load in some[:MOST_LIMITS_LISTED]])
        for state, some in loads.items()
        if some
    ]


def _text(span: Span) -> str:
    """Keeps the author's line breaks, and the indentation of later lines against the first."""
    indent = " " * ((span.place.column or 1) - 1)
    return dedent(indent + span.text).strip()


def _breaches(run: Run, finding: SentenceFinding | None) -> list[BreachView]:
    return [BreachView(breach.text, _rows(run.case, breach)) for breach in finding.breaches] if finding else []


def _rows(case: Case, breach: Breach) -> list[str]:
    by_table: dict[str, list[Row]] = {}
    for row in breach.rows:
        if row.number is not None:
            by_table.setdefault(row.table, []).append(row)
    return [
        f"{case.data.tables[table].place}: " + ", ".join(f"{row.key} (row {row.number})" for row in rows)
        for table, rows in by_table.items()
    ]
