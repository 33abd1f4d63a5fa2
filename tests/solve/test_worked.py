"""Cases that once ended in a wrong answer or in none, each held to enumeration."""

import pytest

from allotment.model.lowering import lower
from allotment.solve.reductions import thresholds
from random_policies.checks import check_solve
from random_policies.enumeration import evaluations
from random_policies.worked import Worked, table


def worked(interest, quantity, *clauses, students=("",) * 9, labs=("",) * 9):
    """`interest` has a row for each student, S1 and on, with a cell for each lab, L1 and on.

    `students` and `labs` give the declared columns, and then each row's cells.
    """
    names = [f"L{n + 1}" for n in range(interest[0].count(",") + 1)]
    grid = "\n".join([f"id,{','.join(names)}", *(f"S{n + 1},{row}" for n, row in enumerate(interest))])

    def rows(letter, count, columns, *cells):
        return columns, *(f"{letter}{n + 1},{cells[n]}".rstrip(",") for n in range(count))

    return Worked(
        table("students", *rows("S", len(interest), *students)),
        table("labs", *rows("L", len(names), *labs)),
        ('grid interest from "grid.csv":\n  rows: students\n  columns: labs\n  cells: number', {"grid.csv": grid}),
        f"assign each student to {quantity}",
        *clauses,
    )


def best(example, crew, seeds=range(4)):
    """The scores. The seed decides the order of the columns, and with it the solver's path."""
    found = evaluations(example.case)
    outcomes = [check_solve(example.case, lower(example.case, seed), found, crew, seed=seed) for seed in seeds]
    return [float(score) for score in outcomes[0].evaluation.merit]


def interest_at(priority):
    return f'goal "Interest", priority {priority}:\n  maximize total(interest)'


@pytest.mark.parametrize("needed", range(1, 9))
@pytest.mark.parametrize("rule", ["<= {}", "is {}", "is {0} or largest(interest) is {0} + 2"])
def test_a_limit_on_the_worst_case_that_a_rule_refuses_says_nothing_of_tighter_ones(crew, needed, rule):
    example = worked(
        ["1,2,3,4,5,6,7,8"] * 2,
        "1 lab",
        f'rule "Worst":\n  overall: largest(interest) {rule.format(needed)}',
        f'rule "Enough":\n  overall: count(students where interest >= {needed}) >= 1',
        'goal "Low":\n  minimize largest(interest)',
    )
    assert best(example, crew, [0]) == [-needed]


def test_a_worst_case_that_an_earlier_priority_holds_up(crew):
    example = worked(
        ["1,2,3,4,5,6,7,8"] * 2,
        "1 lab",
        'goal "Near four":\n  minimize abs(largest(interest) - 4)',
        'goal "Low", priority 2:\n  minimize largest(interest)',
    )
    outcome = check_solve(example.case, example.lowered(), evaluations(example.case), crew)
    assert outcome.evaluation.merit == [0, -4]
    assert thresholds.NAME in outcome.reductions


@pytest.mark.parametrize("students", [3, 5])
def test_a_capacity_of_a_million_does_not_let_one_student_into_a_closed_lab(crew, students):
    example = worked(
        ["100,1,0", *["-200,1,0"] * (students - 1)],
        "1 lab",
        'rule "Size":\n  each lab takes between 3 and 1000000 students or none',
        interest_at(1),
    )
    assert best(example, crew) == [students]


def test_a_thousandth_is_gained_beside_a_million_in_a_comparison(crew):
    example = worked(
        ["0.001,-0.001", "1000000,-0.001", "0,1"],
        "at most 1 lab",
        'wish "Even":\n  overall: total(lab.cost - student.grade) is not count(labs)',
        interest_at(1),
        students=("grade: number", "0.001", "-1000000", "1000000"),
        labs=("cost: number", "0.001", "1000000"),
    )
    assert best(example, crew, [1848, 0, 1]) == [1000001.001]


def test_the_least_of_totals_whose_terms_run_from_a_millionth_to_a_million_million(crew):
    example = worked(
        ["0,0"] * 3,
        "if student.keen then 2 else 1 labs",
        "let merit = student.grade * 2 - lab.cost",
        'goal "Least":\n  maximize min(count(students) - 2, -total(student.seniority * merit))'
        " + total(min(total(merit), -count(students), 999999.999) for each open lab)",
        students=(
            "grade: number | seniority: number | keen: yes or no",
            "-0.001,-1000000,yes",
            "1,-1000000,no",
            "0,1000,yes",
        ),
        labs=("cost: number", "999999.999", "-0.001"),
    )
    assert best(example, crew, [1874, 0, 1]) == [pytest.approx(-999000001005, abs=1)]


def test_a_later_priority_of_weight_a_million_keeps_the_last_thousandth_of_an_earlier_one(crew):
    example = worked(
        ["0.002,0", "0,0.001", "0,0", "999999.999,1000000"],
        "at most 1 lab",
        "rank labs by student.choices",
        'wish "Fair", weight 1000000, priority 2:\n  no reverse assignments',
        interest_at(1),
        students=("choices: list of labs", "L2;L1", "L1;L2", "L1;L2", "L1"),
    )
    assert best(example, crew, [1983, 0, 1])[0] == 1000000.003


def test_a_branch_of_an_if_that_is_worth_a_million_million_beside_one_worth_one(crew):
    example = worked(
        ["-0.001,0.001,1", "0.001,1,1000000"],
        "1 lab in each cycle",
        "list cycles (cycle) = 1 to 2",
        'goal "Either":\n  minimize total(lab.cost * -4) + (if count(different lab) is not 1 then smallest(cycle)'
        " else total(interest * (1999999.998 - lab.cost)) - count(students where cycle is 1))",
        labs=("cost: number", "-1000000", "7", "0"),
    )
    assert best(example, crew, [2381, 0, 1]) == [83]


def test_a_wish_about_a_least_value_of_millions_is_held_while_thousandths_are_gained(crew):
    example = worked(
        ["1,999999.999", "0.002,999999.999", "0,0", "0,-1000000"],
        "1 lab",
        'rule "Apart":\n  each lab takes at most 1 students where student is "S2" or student is "S4"',
        'wish "Not zero", weight 1000:\n  overall: 0 is not smallest(student.grade * 2 - lab.cost) + 50% * count(labs)',
        interest_at(2),
        students=("grade: number", "7", "0.002", "1000000", "0.002"),
        labs=("cost: number", "-0.001", "1"),
    )
    assert best(example, crew, [2522, 0, 1]) == [0, 1999999.998]


def test_a_curve_of_thousandths_over_a_total_of_millions(crew):
    example = worked(
        ["7,1000000,1000,0", "1000000,0.002,0,0"],
        "at most 1 lab",
        "curve shape:\n  2 -> 0\n  3 -> -0.001",
        'wish "Bent":\n  overall: 0 > shape(total(3 * (student.grade * 2 - lab.cost)))',
        interest_at(1),
        students=("grade: number", "1000000", "0.002"),
        labs=("cost: number", "999999.999", "0", "1", "7"),
    )
    assert best(example, crew, [10002, 0, 1]) == [2000000]


@pytest.mark.parametrize("counts", [[1] * 90, [0, 1, 2] * 30], ids=["one condition", "three conditions"])
def test_a_long_chain_of_ifs_keeps_its_bounds_small(crew, counts):
    chain = "".join(f'if count(students where lab is "L1") is {n} then {n + 1} else ' for n in counts)
    example = worked(["0,0"] * 2, "1 lab", f'goal "Chain":\n  maximize {chain}0')
    assert max(helper.high - helper.low for helper in example.lowered().circuit.helpers.values()) < 1000
    assert best(example, crew, [0]) == [max(counts) + 1]
    example.proved()
