"""The report's section for subjects, in a browser."""

import allotment
from random_policies.worked import Worked, table


def test_the_search_finds_a_subject_in_a_folded_batch_and_needs_no_script_to_be_read(tmp_path, visit):
    students = table("students", "", *(f"S{number}" for number in range(600)), "Zoë <i>")
    spec = Worked(students, table("labs", "", "X"), "assign each student to 1 lab").sample.save(tmp_path)
    report = allotment.solve(spec, tmp_path / "run").report
    page = visit(report)
    page.get_by_label("Find by student").fill("ZOE")
    page.get_by_text("1 found", exact=True).wait_for()
    assert page.locator(".subjects > li:visible b").all_inner_texts() == ["Zoë <i>"]
    plain = visit(report, scripts=False)
    assert not plain.get_by_label("Find by student").is_visible()
    plain.get_by_text("S500 to Zoë <i>").click()
    assert plain.locator(".subjects > li:visible").count() == 101
