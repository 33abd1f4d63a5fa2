"""A suggested mend is true: once it is made as the message says, the spec passes."""

import re
from pathlib import Path

import pytest

import allotment
from allotment.basics.source import Source
from allotment.policy.checker import check_policy

HERE = Path(__file__).parent
_IN_ITS_PLACE = re.compile(
    r'(?:Did you mean|Write|.* before it\. Did you mean) "([^"]+)"[?.]$|Write  ([^…\n]+)$|Remove it'
)
_ADDED = re.compile(r'Add "([^"]+)" (after|before) "')
_REWRITTEN = re.compile(r"For  (.+)  write  (.+)")


def mended(text, message):
    """The text with the mend made, or None if the mend leaves the writer a choice."""
    lines, place = text.split("\n"), message.place
    line, start = lines[place.line - 1], place.column - 1
    if found := _REWRITTEN.match(message.mend):
        return text.replace(found[1], found[2])
    if found := _ADDED.match(message.mend):
        lines[place.line - 1] = f"{line[:start]}{' ' * (found[2] == 'after')}{found[1]} {line[start:]}"
    elif (found := _IN_ITS_PLACE.match(message.mend)) and "double quotes" not in message.text:
        lines[place.line - 1] = line[:start] + (found[1] or found[2] or "") + line[start + place.length :]
    else:
        return None
    return "\n".join(lines)


def mistakes(text):
    return [message for message in check_policy(Source("p.rules", text)).messages if message.severity == "mistake"]


def test_every_mend_that_can_be_made_word_for_word_passes_the_check():
    # These two rewrite more than is underlined, and are tried below.
    wider = ("includes-one", "half-comparison")
    made, still_wrong = 0, []
    for source in sorted(HERE.glob("*/*.rules")):
        text = source.read_text(encoding="utf-8")
        found = mistakes(text)
        if len(found) == 1 and found[0].place.line and source.stem not in wider and (new := mended(text, found[0])):
            made += 1
            still_wrong += [f"{source.stem}: {message}" for message in mistakes(new)]
    assert still_wrong == []
    assert made >= 55


@pytest.mark.parametrize("name", ["includes-one", "half-comparison"])
def test_a_rewritten_condition_passes_the_check(name):
    text = (HERE / "types" / f"{name}.rules").read_text(encoding="utf-8")
    (message,) = mistakes(text)
    assert mistakes(text.partition("only when")[0] + "only when" + message.mend.removeprefix("Write")) == []


@pytest.mark.parametrize(
    ("name", "labs", "holds"),
    [
        # S2 and S4 are exchange students, with the grades 8 and 9.
        ("ratio", "AABB", True),
        ("ratio", "ABAB", False),
        ("ratio-in-let", "AAAA", True),
        ("ratio-in-let", "AABA", False),
        ("average-of-groups", "AABB", True),
        ("average-of-groups", "AABC", False),
    ],
)
def test_a_ratio_multiplied_out_means_the_same(name, labs, holds, tmp_path):
    text = (HERE / "counts" / f"{name}.rules").read_text(encoding="utf-8")
    text = mended(text, *mistakes(text)).replace("../data", (HERE / "data").as_posix())
    (tmp_path / "p.rules").write_text(text, encoding="utf-8")
    (tmp_path / "a.csv").write_text("student,lab\n" + "".join(f"S{n},{lab}\n" for n, lab in enumerate(labs, 1)))
    assert allotment.audit(tmp_path / "p.rules", tmp_path / "a.csv").ok == holds
