"""Every rule and label of the grammar is used by a policy that is held against enumeration."""

from io import BytesIO

import xlsxwriter

from allotment.basics.source import Source
from allotment.syntax.grammar import grammar
from allotment.syntax.parser import parse
from random_policies.checks import check_exact_values, lowered
from random_policies.enumeration import evaluations
from random_policies.generator import sample
from random_policies.worked import Worked, table


def labels():
    """What a node can be called. A rule marked with ? gives way to its only part, and one with _ always does."""
    rules = grammar().lark.rules
    return {
        str(rule.alias or rule.origin.name)
        for rule in rules
        if rule.alias or not (rule.options.expand1 or rule.origin.name.startswith("_"))
    } | {
        str(rule.origin.name)
        for rule in rules
        if rule.options.expand1
        and not rule.alias
        and sum(not getattr(s, "filter_out", False) for s in rule.expansion) > 1
    }


def used_by(spec):
    statements, messages = parse(Source("policy.rules", spec))
    assert not messages
    return {node.kind for statement in statements for node in statement.walk()}


def from_a_workbook():
    content = BytesIO()
    with xlsxwriter.Workbook(content) as book:
        book.add_worksheet("Old").write_column(0, 0, ["id", "W"])
        book.add_worksheet("Labs").write_column(0, 0, ["id", "X", "Y"])
    labs = 'table labs (lab) from "labs.xlsx" sheet "Labs":\n  id: text, key', {"labs.xlsx": content.getvalue()}
    return Worked(table("students", "", "a"), labs, "assign each student to 1 lab")


def test_targets_come_from_the_named_sheet():
    assert from_a_workbook().allowed() == {"a:X", "a:Y"}


def test_no_rule_or_label_goes_unused():
    unused = labels() - used_by(from_a_workbook().sample.spec)
    assert {"takes", "no_reverse", "includes_any", "column_range"} <= unused
    for seed in range(500):
        drawn = sample(seed)
        if (new := unused & used_by(drawn.spec)) and (both := lowered(drawn)):
            case, program = both
            check_exact_values(program, evaluations(case))
            unused -= new
        if not unused:
            break
    assert not unused
