from allotment.data.tables import Placement
from allotment.evaluate.evaluator import evaluate
from random_policies.samples import Sample

SPEC = (
    'table talks (talk) from "talks.csv":\n  id: text, key\n  time: time span',
    'list halls (hall) = "A", "B"',
    "assign each talk to 1 hall during talk.time",
)
TALKS = "id,time\nLong,09:00-12:00\nLate,10:00-13:00\nShort,10:30-11:00\n"


def evaluated(clause):
    case = Sample(SPEC, (clause,), {"talks.csv": TALKS}).case()
    first, second = case.targets
    return evaluate(case, map(Placement, case.subjects, (first, first, second)))


def test_one_clash_is_told_once_and_a_wish_is_missed_at_each_of_its_moments():
    (wish,) = evaluated('wish "One": each hall takes at most 1 talk at a time').wishes
    assert [breach.text for breach in wish.breaches] == [
        'hall "A" at 10:00-12:00 has 2 talks (Long and Late), but the limit is at most 1'
    ]
    assert wish.missed_by == 2


def test_a_moment_is_labelled_with_a_time_at_which_just_its_subjects_are_there():
    (measure,) = evaluated('measure "Busy": count(talks) for each hall at a time').measures
    assert [(row.group[1], row.value) for row in measure.rows if row.group[0] == "A"] == [
        ("09:00-10:00", 1),
        ("10:00-10:30", 2),
        ("10:30-11:00", 2),
        ("12:00-13:00", 1),
    ]
