"""What an editor asks of the API."""

from pathlib import Path
from threading import Event

import allotment
from allotment.api.editing import Choices, choices_in, outline, tables_as_read
from endless import endless


def text():
    return Path("policy.rules").read_text(encoding="utf-8")


def test_a_text_is_checked_and_solved_in_place_of_the_file(small):
    saved = text()
    assert not allotment.check("policy.rules", text=saved + "oops").ok
    allotment.solve("policy.rules", "run", text=saved.replace("Small", "Unsaved"))
    assert "Unsaved" in Path("run/inputs/policy.rules").read_text(encoding="utf-8")
    assert allotment.verify("run").status == "verified"
    assert text() == saved
    assert choices_in(Path("run"))[:2] == [Choices("001", {"B": 2}, {"A": 1}), Choices("002", {"A": 1}, {})]


def test_a_stop_keeps_the_best_answer_so_far(small):
    endless()
    stop = Event()
    result = allotment.solve("policy.rules", "run", stop=stop, progress=lambda now: now.best is None or stop.set())
    assert (result.status, result.record()["interrupted"]) == ("feasible", True)
    assert allotment.verify("run").status == "verified"


def test_every_faulty_cell_is_given_though_they_share_one_message(small):
    Path("projects.csv").write_text("id,places\nA,x\nB,2\nC,x\nB,1\n")
    projects = tables_as_read(Path("policy.rules"), text())[1]
    assert projects.rows == {2: ["A", "x"], 3: ["B", "2"], 4: ["C", "x"], 5: ["B", "1"]}
    assert set(projects.faults) == {(2, "places"), (4, "places"), (5, "id")}


def test_a_text_cut_off_anywhere_has_an_outline(small):
    whole = text()
    for end in range(0, len(whole), 13):
        assert set(outline(whole[:end]).files) <= {"students.csv", "projects.csv"}
    assert outline(whole).settings == {"bonus": "1"}
    assert outline(whole).columns["project"] == ["id", "places"]
