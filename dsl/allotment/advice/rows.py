"""Subjects and targets that deserve a look. The same in many rows is one warning."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from allotment.advice.bars import barring_rules
from allotment.basics.messages import Message, warning
from allotment.basics.phrases import quoted
from allotment.basics.values import Row
from allotment.formulas.case import Case
from allotment.formulas.troubles import in_more_rows
from allotment.model.program import Program
from allotment.policy.expressions import SUBJECT, TARGET, Current, Expression, Field
from allotment.policy.operations import is_empty
from allotment.policy.policy import RankByList


def left_out_subjects(case: Case, program: Program) -> Iterator[Message]:
    assign, ranking = case.policy.assign, case.policy.ranking
    with_target = set(map(itemgetter(SUBJECT), program.allowed))
    barred = _to_be_placed(case, [subject for subject in case.subjects if subject not in with_target])
    unranking = [s for s, ranks in case.ranks.items() if not ranks and s in with_target] if ranking else []
    must = [subject for subject in barred if any(case.quantity[subject, slot][0] for slot in case.slots)]
    may = [subject for subject in barred if not any(case.quantity[subject, slot][0] for slot in case.slots)]
    for rows, outcome in ((must, "so no assignment can keep the rules"), (may, "so it will stay unplaced")):
        if rows and case.targets:
            no_choices = " has no choices and" if ranking and not any(case.ranks[row] for row in rows) else ""
            text = f"The {case.named(rows[0])}{no_choices} may take no {assign.targets.singular}, {outcome}."
            yield _about(case, rows, text, _see(barring_rules(case, ((rows[0], t) for t in case.targets))))
    if rows := _to_be_placed(case, unranking):
        mend = f"Fill them in, or accept that any allowed {assign.targets.singular} may be given, as unranked."
        choices = ranking.choices if isinstance(ranking, RankByList) else None
        yield _about(case, rows, f"The {case.named(rows[0])} has no choices.", mend, choices)


def left_out_targets(case: Case, program: Program) -> Iterator[Message]:
    taken = {part for target in set(map(itemgetter(TARGET), program.allowed)) for part in case.occupies[target]}
    if taken and (rows := [target for target in case.targets if target not in taken]):
        text = f"No {case.policy.assign.subjects.singular} may take the {case.named(rows[0])}."
        yield _about(case, rows, text, _see(barring_rules(case, ((s, rows[0]) for s in case.subjects))))


def repeated_choices(case: Case) -> Iterator[Message]:
    ranking = case.policy.ranking
    if not isinstance(ranking, RankByList) or not ranking.choices.type.member:
        return
    choices = case.formulas.value(ranking.choices)
    rows = [subject for subject in case.subjects if len(chosen := choices({SUBJECT: subject})) > len(set(chosen))]
    if rows:
        again: Row = Counter(choices({SUBJECT: rows[0]})).most_common(1)[0][0]
        text = f"The {case.named(rows[0])} chose the {case.named(again)} more than once."
        mend = "Only the first counts, and later choices move up. Correct it if another was meant."
        yield _about(case, rows, text, mend, ranking.choices, again.key)


def timeless_subjects(case: Case) -> Iterator[Message]:
    for index, time in enumerate(case.policy.assign.during):
        if rows := _to_be_placed(case, [subject for subject, times in case.times.items() if is_empty(times[index])]):
            text = f'"{time.words}" is empty for the {case.named(rows[0])}, which therefore clashes with no other.'
            yield _about(case, rows, text, 'Fill it in, or no rule that says "at a time" will count it.', time)


def _to_be_placed(case: Case, subjects: list[Row]) -> list[Row]:
    return [subject for subject in subjects if any(case.quantity[subject, slot][1] > 0 for slot in case.slots)]


def _see(rules: list[str]) -> str:
    return f"If that is not meant, check this row against the {'rule' if len(rules) == 1 else 'rules'} {quoted(rules)}."


def _about(
    case: Case, rows: list[Row], text: str, mend: str, read: Expression | None = None, value: str | None = None
) -> Message:
    """Points at the first row, and at its column if what was `read` is one."""
    table = case.data.tables[rows[0].table]
    column = read.column if isinstance(read, Field) and isinstance(read.operands[0], Current) else None
    if column and table.declaration.columns[column].headers.form != "one":
        column = None
    text += in_more_rows([f'"{row.key}"' for row in rows[1:4]], len(rows), table.declaration.name)
    return warning(text, replace(table.place_of(rows[0], column), value=value), mend, len(rows))
