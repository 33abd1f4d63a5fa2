"""`splitting`."""

import pytest

from allotment.basics.messages import Mistakes
from random_policies.worked import Worked, table


def exam(heads, seats, *more):
    parts = (f"{key},{size}," for key, size in zip("XYZ", seats, strict=True))
    return Worked(
        table("exams", "heads: number, optional", f"a,{heads}"),
        table("rooms", "seats: number, optional | parts: list of rooms", *parts, "YX,,Y;X", "ALL,,Z;YX"),
        "assign each exam to 1 room",
        "unite rooms by room.parts, splitting exam.heads by room.seats",
        *more,
    )


@pytest.mark.parametrize(
    ("heads", "seats", "room", "shares"),
    [
        (60, (10, 20, 30), "ALL", {"X": 10, "Y": 20, "Z": 30}),
        # Exactly, 1.67, 3.33 and 5.
        (10, (10, 20, 30), "ALL", {"X": 2, "Y": 3, "Z": 5}),
        (5, (10, 10, 10), "YX", {"X": 3, "Y": 2}),
        (5, (0, 10, 10), "YX", {"X": 0, "Y": 5}),
        (0, (0, 0, 0), "YX", {"X": 0, "Y": 0}),
        (5, (10, 10, 10), "X", {}),
    ],
)
def test_heads_are_shared_among_the_smallest_parts_in_whole_numbers(heads, seats, room, shares):
    found = exam(heads, seats).judged(f"a:{room}").shares
    assert {part.key: share for parts in found.values() for part, share in parts} == shares


@pytest.mark.parametrize(
    ("heads", "seats", "words"),
    [
        ("", (1, 1, 1), "This cell is empty"),
        (2.5, (1, 1, 1), "not a whole number"),
        (5, (0, 0, 1), "is 0 for every part"),
        (5, (-1, 2, 1), "is negative"),
        (5, ("unlimited", 2, 1), "unlimited"),
    ],
)
def test_what_cannot_be_shared_out_is_a_mistake_before_anything_is_solved(heads, seats, words):
    with pytest.raises(Mistakes, match=words):
        exam(heads, seats).lowered()
    assert len(exam(heads, seats, 'rule "Small": allow only when room.parts is empty').allowed()) == 3
