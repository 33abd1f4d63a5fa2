"""The grammar, and everything that the manual promises about the look of a file."""

import pytest
from lark import Lark

import allotment
from allotment.basics.source import Source
from allotment.policy.checker import check_policy
from allotment.policy.policy import expressions_in
from allotment.syntax.grammar import grammar, grammar_text

SPEC = """\
title "Labs"
table students (student) from "students.csv":
  id: text, key
  grade: number
list labs (lab) = 1 to 3
assign each student to 1 lab
let fits = (
  student.grade - 1 >= lab and lab <= 2 * 1
  )
rule "Fit":
  because "It is fair."
  allow only when fits
goal "High":
  maximize total(lab)
goal "Few", priority 2:
  minimize count(different lab)
"""
LOOKS = {
    "bom": ("\ufeff" + SPEC).encode(),
    "utf-16": SPEC.encode("utf-16"),
    "utf-16 big end": ("\ufeff" + SPEC).encode("utf-16-be"),
    **{
        name: text.encode()
        for name, text in {
            "crlf": SPEC.replace("\n", "\r\n"),
            "tabs": SPEC.replace("  ", "\t"),
            "no-break spaces": SPEC.replace(" ", "\u00a0"),
            "curly quotes": SPEC.replace(' "', " “").replace('"', "”"),
            "signs": SPEC.replace("<=", "≤").replace(">=", "≥").replace("*", "×").replace("-", "–"),
            "-ise": SPEC.replace("mize", "mise"),
            "bracket in the first column": SPEC.replace("  )", ")"),
            "comments": SPEC.replace("\n", ' # a "remark\n# rule: (\n\n'),
            "no last line end": SPEC.rstrip(),
            "any order": SPEC[SPEC.index("rule") :]
            + SPEC[SPEC.index("list") : SPEC.index("rule")]
            + SPEC[: SPEC.index("list")],
            "reason over lines": SPEC.replace("is fair", "is\n    fair"),
        }.items()
    },
}


def test_the_grammar_has_no_conflict():
    assert Lark(grammar_text(), parser="lalr", strict=True).rules


@pytest.mark.parametrize("look", LOOKS)
def test_the_look_of_a_file_changes_nothing(look, tmp_path):
    (tmp_path / "students.csv").write_text("id,grade\nA,2\nB,3\nC,9\n")
    (tmp_path / "p.rules").write_bytes(LOOKS[look])
    result = allotment.check(tmp_path / "p.rules")
    assert [message.text for message in result.messages] == ["No student may take the lab 3."]
    assert (result.title, result.candidates, result.clauses["goals"]) == ("Labs", 5, ["High", "Few"])


NAMED = """\
setting {setting} = 2
let {let} = {row}.{column} + {setting}
table {table} ({row}) from "a.csv":
  id: text, key
  {column}: number from column "C", optional
table labs (lab) from "b.csv":
  id: text, key
  {column}: number
assign each {row} to 1 lab
rule "A": allow only when {let} >= lab.{column} and {row}.{column} is not empty
rule "B": each lab takes at most {setting} {table}
goal "C", weight {setting}: maximize total({let} * {setting}) + count({table} where 1 < {let})
"""
PLAIN = {"setting": "s", "let": "v", "table": "people", "row": "person", "column": "c"}
# These stand for a value or open one, so they are reserved wherever a value may start.
OPEN_A_VALUE = {"yes", "no", "unlimited", "not", "if"}


def shape(**names):
    checked = check_policy(Source("p.rules", NAMED.format(**{**PLAIN, **names})))
    if checked.messages:
        return list(map(str, checked.messages))
    return [type(part) for whole in expressions_in(checked.policy.clauses) for part in whole.walk()]


@pytest.mark.parametrize("role", PLAIN)
def test_a_keyword_is_a_name_where_it_could_not_stand(role):
    words = set(grammar().keywords) - (set() if role == "column" else OPEN_A_VALUE)
    if role == "table":
        words.remove("different")  # It could stand where this table does, in count(…).
    plain = shape()
    assert {word: found for word in sorted(words) if (found := shape(**{role: word})) != plain} == {}


@pytest.mark.parametrize("role", PLAIN)
@pytest.mark.parametrize("name", ["größe", "学生", "μάθημα", "छात्र", "طالب", "नाम_2"])
def test_names_may_use_any_script(role, name):
    assert shape(**{role: name}) == shape()


@pytest.mark.parametrize("word", ["date", "time", "text", "number", "list", "one", "whole"])
def test_a_table_named_like_a_type_is_referred_to_by_its_plural(word):
    text = f"""\
table {word}s ({word}) from "a.csv":
  id: text, key
  places: number
table exams (exam) from "b.csv":
  id: text, key
  wanted: {word}s
assign each exam to 1 {word}
rule "A": each {word} takes at most {word}.places exams where {word} is not exam.wanted
"""
    checked = check_policy(Source("p.rules", text))
    assert checked.messages == []
    assert checked.schema.tables["exams"].columns["wanted"].type.table == f"{word}s"
