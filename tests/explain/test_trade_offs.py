from allotment.explain.trade_offs import beaten_by, merits


def beaten(*goals):
    compared = [merits(values, direction) for direction, values in goals]
    return [beaten_by(compared, run) for run in range(len(compared[0]))]


def test_each_goal_counts_in_its_own_direction_and_equals_do_not_beat_each_other():
    assert beaten(("maximize", [9, 9, 9, 8]), ("minimize", [5, 4, 4, 3])) == [[1, 2], [], [], []]


def test_a_gap_within_the_tolerance_is_none():
    assert beaten(("maximize", [1.0, 1.0000001])) == [[], []]


def test_top_choices_count_from_the_first_rank_and_bottom_choices_from_the_unranked():
    profiles = [[3, 0, 1], [2, 1, 1, 0], [2, 2, 0]]
    assert beaten(("maximize", profiles)) == [[], [0, 2], [0]]
    assert beaten(("minimize", profiles)) == [[1, 2], [2], []]


def test_a_run_with_no_value_neither_beats_nor_is_beaten():
    assert beaten(("maximize", [1, 2]), ("minimize", [None, 0])) == [[], []]
