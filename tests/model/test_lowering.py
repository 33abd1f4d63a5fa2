import pytest
from pyomo.environ import Constraint, SolverFactory, TerminationCondition, value

from allotment.basics.messages import Mistakes
from allotment.model.linear import Constraint as Row
from allotment.model.lowering import lower
from allotment.model.pyomo_model import whole_model
from random_policies.checks import check_exact_values, check_written_rows, how_many, lowered
from random_policies.enumeration import best_merit, evaluations, keys_of
from random_policies.generator import sample
from random_policies.worked import Worked, table


def policy(*statements, heads=(3, 4, 0), quantity="1"):
    return Worked(
        table("exams", "heads: number", *(f"{key},{count}" for key, count in zip("abc", heads, strict=True))),
        table("rooms", "seats: number | cost: number, optional", "X,3,", "Y,unlimited,2"),
        f"assign each exam to {quantity} room",
        *statements,
    )


def test_an_excluded_placement_gets_no_variable():
    program = policy(
        'rule "Fits": allow only when exam.heads <= room.seats', 'rule "Not": forbid when exam is "c" and room is "Y"'
    ).lowered()
    assert keys_of(program.circuit.placements) == [("a", "X"), ("a", "Y"), ("b", "Y"), ("c", "X")]


def test_an_empty_value_is_a_mistake_unless_its_placements_are_excluded_by_any_rule():
    needs = 'goal "Cost": minimize total(room.cost)', 'rule "Cheap": allow only when room.cost < 5'
    with pytest.raises(Mistakes, match=r'rooms.csv, row 2, column "cost"'):
        policy(*needs).lowered()
    assert policy(*needs, 'rule "Known": forbid when room.cost is empty').allowed() == {"a:Y b:Y c:Y"}


def test_an_excluded_subject_whose_group_has_no_value_is_no_mistake():
    worked = policy(
        'rule "Some": forbid when exam.heads is 0',
        'rule "One": each exam, 12 / exam.heads takes 1 room',
        quantity="at most 1",
    )
    assert worked.allowed() == {f"a:{x} b:{y}" for x in "XY" for y in "XY"}


@pytest.mark.parametrize("scale", [1, 1000])
def test_a_big_m_is_what_the_data_can_reach(scale):
    # The total is from 0 to 7 * scale + 1, and the limit is 2 * scale.
    goal = f'goal "It": minimize if total(exam.heads where room is "X") >= {2 * scale} then 1 else 0'
    program = policy(goal, heads=(3 * scale, 4 * scale, 1)).lowered()
    (flag,) = program.circuit.helpers
    (row,) = (row for row in program.constraints if flag in row.terms)
    assert abs(row.terms[flag]) == (7 * scale + 1) - 2 * scale + 1


def test_a_limit_of_a_rule_tightens_the_bounds():
    goal = 'goal "It": minimize largest(total(exam.heads) for each room)'
    for rules, most in (((), 9), (('rule "Two": each room takes at most 2 exams',), 7)):
        (helper,) = policy(goal, *rules, heads=(3, 4, 2)).lowered().circuit.helpers.values()
        assert helper.high == most


def test_the_seed_changes_the_order_of_the_placements_and_nothing_else():
    case = policy().case
    orders = {tuple(lower(case, seed).circuit.placements) for seed in range(8)}
    assert len(orders) > 1
    assert len(set(map(frozenset, orders))) == 1


@pytest.mark.parametrize(
    "clause",
    [
        'goal "It": maximize total(exam.heads * 10 ^ 400)',
        'goal "It", weight 10 ^ 400: maximize total(exam.heads)',
        'rule "It": each room takes at least 10 ^ 400 exams',
        'wish "It": each room takes at least 10 ^ 400 / 3 exams',
        'rule "It": overall: total(exam.heads * 10 ^ 400 + 1) <= 5 * 10 ^ 400',
    ],
)
def test_a_number_beyond_floating_point_is_a_mistake(clause):
    with pytest.raises(Mistakes, match="more than 250 digits"):
        policy(clause).lowered()


def test_an_ordinary_pyomo_solver_finds_the_best_scores_of_the_whole_model():
    solved = 0
    for case, program in filter(None, (lowered(sample(seed, wide=False)) for seed in range(how_many(20)))):
        model, best, solver = whole_model(program), best_merit(evaluations(case)), SolverFactory("appsi_highs")
        # HiGHS refuses a second number of threads in one process.
        solver.options.update(mip_rel_gap=0, threads=1)
        for stage, score in enumerate(best or [None]):
            ending = solver.solve(model, load_solutions=best is not None).solver.termination_condition
            assert ending == (TerminationCondition.infeasible if best is None else TerminationCondition.optimal)
            if score is not None:
                assert value(model.score[stage]) == pytest.approx(float(score), abs=1e-4)
                solved += 1
                model.add_component(f"held{stage}", Constraint(expr=model.score[stage].expr >= float(score) - 1e-7))
                model.score[stage].deactivate()
                if stage + 1 < len(best):
                    model.score[stage + 1].activate()
    assert solved > how_many(10)


def test_the_proof_notices_a_row_too_many_and_a_gate_without_its_rows():
    worked = policy('goal "It": maximize count(different room)')
    found = evaluations(worked.case)
    strict = worked.lowered()
    strict.constraints.append(Row({0: 1}, 0, 0, strict.circuit.origin))
    with pytest.raises(AssertionError, match="is valid: True"):
        check_exact_values(strict, found)
    loose = worked.lowered()
    loose.constraints[:] = [row for row in loose.constraints if row.origin.clause == "assign"]
    with pytest.raises(AssertionError, match="the rows let"):
        check_written_rows(loose, found)
    loose.constraints.pop()
    with pytest.raises(AssertionError, match="admit the invalid"):
        check_written_rows(loose, found)
