"""Each rule and wish: its words, and how the assignment stands with it."""

from __future__ import annotations

from dataclasses import dataclass
from textwrap import dedent

from allotment.basics.source import Span
from allotment.basics.values import Row
from allotment.evaluate.findings import Breach, SentenceFinding
from allotment.formulas.case import Case
from allotment.policy.policy import ASSIGN, Clause
from allotment.report.run import Run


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
class SentenceView:
    """`finding` is None when there is no assignment to judge. `priority` and `weight` are for wishes."""

    words: Words
    finding: SentenceFinding | None
    breaches: list[BreachView]
    priority: int | None = None
    weight: object = None


def words_of(clause: Clause) -> Words:
    return Words(clause.name, clause.because, _text(clause.body), clause.span.place.line)


def rule_views(run: Run) -> list[SentenceView]:
    """`assign` stands first, since it is in force like any rule."""
    policy = run.policy
    findings = {found.name: found for found in run.evaluation.rules} if run.evaluation else {}
    if run.evaluation:
        findings.setdefault(ASSIGN, SentenceFinding(ASSIGN, None))
    assign = Words(ASSIGN, None, _text(policy.assign.span), policy.assign.span.place.line)
    return [
        SentenceView(words, findings.get(words.name), _breaches(run, findings.get(words.name)))
        for words in (assign, *map(words_of, policy.rules))
    ]


def wish_views(run: Run) -> list[SentenceView]:
    findings = {found.name: found for found in run.evaluation.wishes} if run.evaluation else {}
    views = []
    for wish in run.policy.wishes:
        found, weight = findings.get(wish.name), run.weight_of(wish.name)
        views.append(SentenceView(words_of(wish), found, _breaches(run, found), wish.priority, weight))
    return views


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
