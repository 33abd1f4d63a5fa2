"""A conflict in the policy's own words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from allotment.basics.phrases import counted, listed, quoted
from allotment.basics.values import UNLIMITED, Row, Value, shown, sort_key
from allotment.data.tables import Placement
from allotment.evaluate.pairs import barring_rules, limits_in_words
from allotment.evaluate.reasons import reason
from allotment.explain.conflict_rows import Causes
from allotment.formulas.case import Case, frame_of
from allotment.model.linear import Constraint
from allotment.policy.policy import ASSIGN, Allow, Require, Rule, Takes, expressions_in
from allotment.solve.shortage import Shortage

_MOST_LINES = 12


def rows_in(constraints: Iterable[Constraint]) -> list[Row]:
    found = {thing for row in constraints for thing in row.origin.about if isinstance(thing, Row)}
    return sorted(found, key=lambda row: (row.table, sort_key(row)))


def statements(causes: Causes) -> list[str]:
    """What is needed and what stands in its way, and then the bars that leave no way round."""
    counting = _counting(causes, causes.shortage) if causes.shortage else None
    return [*([counting] if counting else _demands(causes)), *islice(_bars(causes), _MOST_LINES)]


def _some(case: Case, rows: list[Row]) -> str:
    if len(rows) == 1:
        return case.named(rows[0])
    keys = listed(row.key for row in sorted(rows, key=sort_key))
    return f"{len(rows):,} {rows[0].table} ({keys})"


def _groups(case: Case, constraints: list[Constraint]) -> str:
    abouts = [row.origin.about for row in constraints]
    if all(len(about) == 1 and isinstance(about[0], Row) for about in abouts):
        return _some(case, [about[0] for about in abouts])
    return listed(sorted(_about(case, about) for about in abouts))


def _about(case: Case, about: tuple[Value, ...]) -> str:
    return " ".join(case.named(thing) if isinstance(thing, Row) else shown(thing) for thing in about) or "the whole"


def _counting(causes: Causes, short: Shortage) -> str | None:
    """None where the plain sum would not tell the whole story."""
    case, needs, limits = causes.program.case, short.needs, short.limits
    needed, given = sum(row.low for row in needs), sum(row.high for row in limits)
    within = {variable for row in limits for variable in row.terms}
    if not limits or needed <= given or not all(within.issuperset(row.terms) for row in needs):
        return None
    if needs[0].origin.clause == ASSIGN:
        who = _some(case, list(dict.fromkeys(row.origin.about[0] for row in needs)))
        holds = f"{'holds' if len(limits) == 1 else 'together hold'} {shown(given)}"
        text = (
            f"{who} {'needs' if len({row.origin.about[0] for row in needs}) == 1 else 'need'} "
            f"{counted(needed, 'place')}, but may take only {_groups(case, limits)}, "
            f'which under "{limits[0].origin.clause}" {holds}.'
        )
        alike = [
            r
            for r in causes.program.constraints
            if r.origin.clause == ASSIGN and r.low > 0 and within.issuperset(r.terms)
        ]
        if more := len({row.origin.about[0] for row in alike} - {row.origin.about[0] for row in needs}):
            subjects = case.policy.assign.subjects
            text += f" The same goes for {counted(more, f'more {subjects.singular}', f'more {subjects.name}')}."
    else:
        who = _some(case, list(dict.fromkeys(row.origin.about[0] for row in limits)))
        text = (
            f'"{needs[0].origin.clause}" needs {counted(needed, "placement")} for {_groups(case, needs)}, '
            f"but only {who} may fill them, with at most {counted(given, 'placement')}."
        )
    return text[0].upper() + text[1:]


def _demands(causes: Causes) -> Iterator[str]:
    case = causes.program.case
    by_clause: dict[str, list[Constraint]] = {}
    for row in causes.rows:
        by_clause.setdefault(row.origin.clause, []).append(row)
    if own := by_clause.pop(ASSIGN, []):
        subjects = list(dict.fromkeys(row.origin.about[0] for row in own))
        if len(own) == 1:
            least, most = case.quantity[subjects[0], (*own[0].origin.about, None)[1]]
            unit = case.policy.assign.targets
            quantity = f"{limits_in_words(least, most)} {unit.singular if max(least, 1) == 1 else unit.name}"
            yield f'"assign" gives {_about(case, own[0].origin.about)} {quantity}{_possible(own[0])}.'
        else:
            yield f'"assign" has to place {_some(case, subjects)}.'
    for rule in case.policy.rules:
        rows = list({row.origin: row for row in by_clause.get(rule.name, [])}.values())
        if rows and len(rows) <= _MOST_LINES // 2:
            yield from (_demand(case, rule, row) for row in rows)
        elif rows:
            yield f'"{rule.name}" has to hold for {_groups(case, rows)}.'


def _demand(case: Case, rule: Rule, row: Constraint) -> str:
    about = row.origin.about
    if isinstance(rule.sentence, Require):
        return f'"{rule.name}" puts {case.named(about[0])} in {_about(case, about[1:])}{_possible(row)}.'
    sentence = rule.sentence
    plain = isinstance(sentence, Takes) and not (sentence.or_none or sentence.grouping.only_open)
    if plain and set(row.terms.values()) == {1} and not any(part.counts for part in expressions_in(sentence)):
        limits = limits_in_words(max(row.low, 0), row.high)
        return f'"{rule.name}" holds {_about(case, about)} to {limits}{_possible(row)}.'
    return f'"{rule.name}" has to hold for {_about(case, about)}{_possible(row)}.'


def _possible(row: Constraint) -> str:
    if not row.terms:
        return ", which no placement that is allowed can bring about"
    short = set(row.terms.values()) == {1} and UNLIMITED > row.low > len(row.terms)
    return f", but only {counted(len(row.terms), 'placement')} can count towards that" if short else ""


def _bars(causes: Causes) -> Iterator[str]:
    """A line for each subject and rule, with the target that the subject ranked best among those barred."""
    case = causes.program.case
    rules = [rule for rule in case.policy.rules if isinstance(rule.sentence, Allow)]
    named = rows_in(causes.rows)
    subjects = [row for row in named if row.table == case.policy.assign.subjects.name]
    targets = [row for row in named if row.table == case.policy.assign.targets.name]
    required = {row.origin.about[0]: [row.origin.about[1]] for row in causes.rows if _is_required(case, row)}
    for subject in (subjects or case.subjects)[: 4 * _MOST_LINES] if rules else ():
        tried = required.get(subject) or (case.targets if subjects else targets or case.targets)
        barred: dict[Rule, dict[Row, Placement]] = {}
        for target in sorted(tried, key=lambda target: case.ranks[subject].get(target, UNLIMITED)):
            for placement in (Placement(subject, target, slot) for slot in case.slots):
                for rule in barring_rules(case, placement):
                    barred.setdefault(rule, {}).setdefault(target, placement)
        for rule, found in barred.items():
            assert isinstance(rule.sentence, Allow)
            first, *others = found.values()
            why = reason(case.formulas, rule.sentence.condition, frame_of(first))
            where = _about(case, tuple(filter(None, first[1:] if len(case.slots) > 1 else first[1:2])))
            also = f" It also bars {quoted((p.target.key for p in others), most=4)}." if others else ""
            yield f'"{rule.name}" bars {case.named(subject)} from {where}{f": {why}" if why else ""}.{also}'


def _is_required(case: Case, row: Constraint) -> bool:
    return any(rule.name == row.origin.clause and isinstance(rule.sentence, Require) for rule in case.policy.rules)
