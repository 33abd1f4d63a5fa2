"""Each sentence as a rule and as a wish. The answers follow from the manual's words, not from the compiler."""

import pytest

from random_policies.worked import Worked, table

STUDENTS = table(
    "students",
    "grade: number | team: text, optional | clubs: list of text | choices: list of labs | fixed: lab, optional",
    "a,9,red,chess,X;Y,",
    "b,7,red,chess;choir,X;Y,Y",
    "c,7,,choir,Y,",
)
LABS = table("labs", "places: number | wet: yes or no", "X,1,yes", "Y,unlimited,no")
# Where a, b and c are.
ALL = ["XXX", "XXY", "XYX", "XYY", "YXX", "YXY", "YYX", "YYY"]


def policy(*statements, quantity="1 lab"):
    return Worked(STUDENTS, LABS, f"assign each student to {quantity}", "rank labs by student.choices", *statements)


def spelled(labs):
    return " ".join(f"{student}:{lab}" for student, lab in zip("abc", labs, strict=True))


@pytest.mark.parametrize(
    ("sentence", "misses"),
    [
        # Each list is what the wish is missed by in XXX, XXY, XYX, XYY, YXX, YXY, YYX and YYY.
        ("allow only when ranked", [1, 0, 1, 0, 1, 0, 1, 0]),
        ("forbid when lab.wet and student.grade < 8", [2, 1, 1, 0, 2, 1, 1, 0]),
        ("require when lab is student.fixed", [1, 1, 0, 0, 1, 1, 0, 0]),
        ("require when rank is 1", [1, 0, 2, 1, 2, 1, 3, 2]),
        ("each lab takes at most lab.places students", [2, 1, 1, 0, 1, 0, 0, 0]),
        ("each lab gets at least 2 students", [2, 1, 1, 1, 1, 1, 1, 2]),
        ("each lab takes at least 2 students or none", [0, 1, 1, 1, 1, 1, 1, 0]),
        ("each open lab takes at least 2 students", [0, 1, 1, 1, 1, 1, 1, 0]),
        ("each lab where lab.wet takes exactly 3 students or none", [0, 1, 1, 1, 1, 1, 1, 0]),
        ("each open lab where lab.wet takes 3 students", [0, 1, 1, 2, 1, 2, 2, 0]),
        ("each lab where lab.wet takes between 0.5 and 2.5 students", [1, 0, 0, 0, 0, 0, 0, 1]),
        ("each lab takes at most 1 students where student.grade is 7", [1, 0, 0, 1, 1, 0, 0, 1]),
        ("each rank takes at most 1 students", [1, 2, 0, 1, 0, 1, 1, 1]),
        ("each student.clubs, lab takes at most 1 students", [2, 1, 0, 1, 1, 0, 1, 2]),
        ("no student.team gets the same lab twice", [1, 1, 0, 0, 0, 0, 1, 1]),
        ("keep students together by student.team", [0, 0, 1, 1, 1, 1, 0, 0]),
        ("keep students together by student.clubs", [0, 1, 2, 1, 1, 2, 1, 0]),
        ("keep students apart by student.team", [1, 1, 0, 0, 0, 0, 1, 1]),
        ("keep students apart by student.clubs", [2, 1, 0, 1, 1, 0, 1, 2]),
        ("no reverse assignments", [0, 0, 2, 0, 2, 0, 3, 0]),
        ("no reverse assignments where lab.wet", [0, 0, 1, 0, 1, 0, 2, 0]),
        ("no reverse assignments by higher student.grade", [0, 0, 0, 0, 1, 1, 1, 0]),
        ("no reverse assignments by lower student.grade", [0, 0, 1, 1, 1, 0, 1, 0]),
        ("no reverse assignments where student.fixed is empty", [0, 0, 0, 0, 2, 0, 2, 0]),
        ("for each lab: total(student.grade) <= 14.5", [8.5, 1.5, 1.5, 0, 0, 1.5, 1.5, 8.5]),
        ("for each lab where lab.wet: count(students) is 1", [2, 1, 1, 0, 1, 0, 0, 1]),
        ("for each lab where lab.wet: count(students) is not 2", [0, 1, 1, 0, 1, 0, 0, 0]),
        ("for each lab where lab.wet: count(students) < 2", [2, 1, 1, 0, 1, 0, 0, 0]),
        ("for each lab: count(students) >= 1 and count(students) <= 2", [2, 0, 0, 0, 0, 0, 0, 2]),
        ("for each lab: if lab.wet then count(students) <= 1", [1, 1, 1, 0, 1, 0, 0, 0]),
        ("for each open lab: largest(student.grade) > 8", [0, 2, 2, 2, 2, 2, 2, 0]),
        ("overall: count(different lab) <= 1", [0, 1, 1, 1, 1, 1, 1, 0]),
        ("overall: not (count(students where lab.wet) > 2 or count(labs where lab.wet) = 0)", [1, 0, 0, 0, 0, 0, 0, 1]),
    ],
)
def test_a_wish_is_missed_by_this_much_and_the_rule_holds_where_it_is_not(sentence, misses):
    wish = policy(f'wish "It", weight 2: {sentence}')
    wish.proved()
    assert [wish.judged(spelled(labs)).scores for labs in ALL] == [[-2 * miss] for miss in misses]
    kept = {spelled(labs) for labs, miss in zip(ALL, misses, strict=True) if not miss}
    assert policy(f'rule "It": {sentence}').allowed() == kept


@pytest.mark.parametrize(
    ("quantity", "ways"),
    [
        ("2 labs", 1),
        ("3 labs", 0),
        ("at most 1 lab", 3**3),
        ("at least 1 lab", 3**3),
        ("between 0.5 and 1.5 labs", 2**3),
        ("at most size(student.choices) - 1 labs", 3 * 3 * 1),
        ("if student.grade > 8 then 2 else 1 labs", 1 * 2 * 2),
    ],
)
def test_the_quantity_of_assign(quantity, ways):
    assert len(policy(quantity=quantity).allowed()) == ways


def in_cycles(*statements):
    return Worked(
        table("students", "choices: list of labs", "a,X;Y"),
        LABS,
        "list cycles (cycle) = 1 to 2",
        "assign each student to 1 lab in each cycle",
        *statements,
    )


@pytest.mark.parametrize(
    ("sentence", "labs"),
    [
        ("require when lab.wet", {"XX", "XY", "YX"}),
        ("require when lab.wet and cycle is 2", {"XX", "YX"}),
        ("require when lab.wet and cycle > 0", {"XX"}),
        ("no student gets the same lab twice", {"XY", "YX"}),
        ("each lab takes at most 1 students", {"XY", "YX"}),
        ("each lab takes at most 1 students in each cycle", {"XX", "XY", "YX", "YY"}),
        ("each lab where lab.wet takes cycle - 1 students in each cycle", {"YX"}),
    ],
)
def test_sentences_with_slots(sentence, labs):
    assert in_cycles(f'rule "It": {sentence}').allowed() == {
        " ".join(sorted((f"a:{x}:1", f"a:{y}:2"))) for x, y in labs
    }


def test_subjects_that_are_kept_apart_may_share_a_target_in_different_slots():
    worked = Worked(
        table("students", "team: text", "a,red", "b,red"),
        table("labs", "", "X"),
        'list terms (term) = "Autumn", "Spring"',
        "assign each student to at most 1 lab in each term",
        'wish "It": keep students apart by student.team',
    )
    assert worked.score("a:X:Autumn b:X:Spring") == 0
    assert worked.score("a:X:Autumn b:X:Autumn a:X:Spring b:X:Spring") == -2


def test_a_subject_wants_a_target_until_it_holds_its_fill_of_places_that_are_as_good():
    worked = Worked(
        table("students", "choices: list of labs", "a,X;Y;Z", "b,"),
        table("labs", "", "X", "Y", "Z"),
        "assign each student to at most 2 labs",
        "rank labs by student.choices",
        'wish "It": no reverse assignments',
    )
    assert worked.score("a:X a:Y b:Z") == 0
    assert worked.score("a:X b:Z") == -1
    assert worked.score("a:X a:Z b:Y") == -1
    assert worked.score("b:X b:Y") == -2


def courses(*statements, during="course.day, course.time"):
    return Worked(
        table(
            "courses",
            "day: text | time: time span | weeks: list of whole number | teacher: text",
            "a,Mon,8.00-10.00,1;2,T",
            "b,Mon,09:00-11:00,2,T",
            "c,Mon,10.00-12.00,3,T",
            "d,Tue,8.00-12.00,3,U",
        ),
        table("rooms", "", "X", "Y"),
        f"assign each course to 1 room during {during}",
        *statements,
    )


ONE_AT_A_TIME = "each room takes at most 1 course at a time"


def test_spans_that_overlap_clash_and_spans_that_touch_do_not():
    assert courses(f'rule "It": {ONE_AT_A_TIME}').allowed() == {
        f"a:{first} b:{second} c:{first} d:{any_room}" for first, second in ("XY", "YX") for any_room in "XY"
    }


def test_lists_clash_when_they_share_a_member():
    worked = courses(f'wish "It": {ONE_AT_A_TIME}', during="course.weeks")
    assert worked.score("a:X b:X c:X d:X") == -2
    assert worked.score("a:X b:Y c:X d:Y") == 0


def test_moments_with_the_same_subjects_count_once():
    # Whatever the week, the sets are: a; a and b; b; c; d.
    worked = courses(
        'goal "It": maximize total(1 for each open room at a time)', during="course.day, course.weeks, course.time"
    )
    assert worked.score("a:X b:X c:X d:X") == 5
    assert worked.score("a:X b:Y c:X d:X") == 6


def test_subjects_are_kept_apart_only_when_they_clash():
    worked = courses('wish "It": keep courses apart by course.teacher')
    assert worked.score("a:X b:Y c:X d:X") == 0
    assert worked.score("a:X b:X c:X d:X") == -2


def test_a_united_target_occupies_its_parts_through_any_depth():
    worked = Worked(
        table("exams", "", "a", "b"),
        table("rooms", "parts: list of rooms", "X,", "Y,", "Z,", "XY,X;Y", "XYZ,XY;Z"),
        "assign each exam to 1 room",
        "unite rooms by room.parts",
        'rule "It": each room takes at most 1 exam',
    )
    pairs = [("X", "Y"), ("X", "Z"), ("Y", "Z"), ("XY", "Z")]
    assert worked.allowed() == {f"a:{x} b:{y}" for pair in pairs for x, y in (pair, pair[::-1])}


@pytest.mark.parametrize(
    ("column", "supervisors", "allowed"),
    [
        ("supervisor: supervisor", ["V", "V", "W"], {"XZ", "YZ", "ZX", "ZY", "ZZ"}),
        ("supervisors: list of supervisors", ["V;W", "", "W"], {"XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"}),
    ],
)
def test_a_quota_of_a_table_that_is_reached_through_references(column, supervisors, allowed):
    worked = Worked(
        table("students", "", "a", "b"),
        table("projects", column, *map(",".join, zip("XYZ", supervisors, strict=True))),
        table("supervisors", "quota: number", "V,1", "W,2"),
        "assign each student to 1 project",
        'rule "It": each supervisor takes at most supervisor.quota students',
    )
    assert worked.allowed() == {f"a:{x} b:{y}" for x, y in allowed}


def test_a_pair_table_may_be_keyed_by_the_slot():
    opening = table("openings", "lab: lab, key | cycle: cycle, key | seats: number", "X,1,1", "Y,2,1")
    rule = 'rule "It": each lab takes at most opening.seats otherwise 0 students in each cycle'
    assert in_cycles(opening, rule).allowed() == {"a:X:1 a:Y:2"}
