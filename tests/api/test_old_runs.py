"""A run that an earlier release wrote must open in every later one. If this fails, mend the code, never the run."""

from pathlib import Path

import pytest

import allotment

RUN = Path(__file__).parents[1] / "runs" / "format-1"
FINGERPRINT = "4b34896822a87a0dd372eec806bb7c3610345d187c25a75d544856814cba4665"


def test_a_run_of_format_1_verifies():
    result = allotment.verify(RUN, resolve=True, fingerprint=FINGERPRINT)
    assert (result.altered, result.missing, result.added, result.disagreements) == ([], [], [], [])
    assert (result.status, result.proof) == ("verified", "best")


@pytest.mark.parametrize(
    ("subject", "target", "verdict", "rules", "scores", "moved"),
    [
        ("001", "Tides", "placed", [], [[1, 3, 2, 0], -6], []),
        ("002", "Lasers", "ruled out", ["Credits"], [], []),
        ("001", "Magnets", "impossible", ["Places"], [], []),
        ("003", "Lasers", "costs", [], [[1, 3, 2, 0], -9], ["001"]),
    ],
)
def test_a_run_of_format_1_answers_why(subject, target, verdict, rules, scores, moved):
    result = allotment.why(RUN, subject, target)
    assert (result.verdict, result.rules, result.scores) == (verdict, rules, scores)
    assert [move["subject"] for move in result.moves] == moved
