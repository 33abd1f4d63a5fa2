"""Whatever is written, the answer is a policy or messages. ALL_SLIPS=1 tries every slip, and not just a sample."""

import os
from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from allotment.basics.source import Source
from allotment.policy.checker import check_policy
from allotment.syntax.grammar import grammar
from mutations import SPECS, single_slips

TEXTS = [spec.read_text(encoding="utf-8") for spec in SPECS]
PIECES = [
    *grammar().terminals,
    *["student", "students", "lab", "room", "rank", "ranked", "count", "total", "size", "1", "0", "2.5", "-", "->"],
    *['"', '"a"', "'", "“", "•", "\n", "\n  ", "#", "\u00ad", "student.choices", "lab.capacity", "(", ")"],
]


def mistakes(text):
    checked = check_policy(Source("p.rules", text))
    found = [message for message in checked.messages if message.severity == "mistake"]
    assert (checked.policy is None) == bool(found)
    lines = [message.place.line or 0 for message in found]
    assert lines == sorted(lines)
    assert all(str(message).startswith("Mistake in p.rules") for message in found)
    return found


def test_one_slip_nearly_always_gives_one_message():
    slips = [slip for text in TEXTS for slip in single_slips(text)][:: 1 if os.environ.get("ALL_SLIPS") else 23]
    told = Counter(len(mistakes(text)) for _, _, text in slips)
    refused = told.total() - told[0]
    assert refused > 0.95 * len(slips)
    assert told[1] >= 0.97 * refused


@st.composite
def garbled(draw):
    words = draw(st.sampled_from(TEXTS)).split(" ")
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(words)))
        words[start : start + draw(st.integers(0, 3))] = draw(st.lists(st.sampled_from(PIECES), max_size=3))
    return " ".join(words)


@settings(max_examples=2000 if os.environ.get("ALL_SLIPS") else 120, derandomize=True, deadline=None, database=None)
@given(
    garbled()
    | st.lists(st.sampled_from(PIECES), max_size=12).map(" ".join)
    | st.text(st.characters(codec=None), max_size=30)
)
def test_any_text_gives_a_policy_or_messages_in_order(text):
    mistakes(text)
