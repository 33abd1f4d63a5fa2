from pathlib import Path

import pytest

HERE = Path(__file__).parent
NOWHERE = dict.fromkeys(("line", "column", "length", "excerpt", "sheet", "row", "header", "value"))


def test_a_mistake_in_the_spec_as_a_record(allot, monkeypatch):
    monkeypatch.chdir(HERE / "names")
    done = allot("check", "misspelt-column.rules", "--json")
    assert done.code != 0
    assert done.json["messages"] == [
        {
            **NOWHERE,
            "severity": "mistake",
            "message": 'The table "labs" has no column "capacty".',
            "mend": 'Did you mean "capacity"?',
            "count": 1,
            "file": "misspelt-column.rules",
            "line": 9,
            "column": 30,
            "length": 7,
            "excerpt": "  each lab takes at most lab.capacty students",
        }
    ]


def test_a_warning_as_a_record_does_not_refuse(allot, monkeypatch):
    monkeypatch.chdir(HERE / "warnings")
    done = allot("check", "choices.rules", "--json")
    assert (done.code, done.json["status"]) == (0, "ok")
    assert [(m["severity"], m["file"], m["row"], m["value"], m["count"]) for m in done.json["messages"]] == [
        ("warning", "../data/gaps.csv", 3, None, 2),
        ("warning", "../data/gaps.csv", 2, "A", 2),
    ]


@pytest.mark.parametrize(("cell", "value"), [("seven", "seven"), ("", None), ("0", "0")])
def test_the_same_mistake_in_500_rows_is_one_record_at_the_first(cell, value, allot, tmp_path):
    (tmp_path / "students.csv").write_text("id,Grade\nS,5\n" + "".join(f"S{n},{cell}\n" for n in range(500)))
    (tmp_path / "p.rules").write_text(
        'table students (student) from "students.csv":\n  id: text, key\n  grade: number, optional\n'
        "list labs (lab) = 1 to 2\nassign each student to 1 lab\n"
        'goal "Fit": maximize total(lab / student.grade)\n'
    )
    (message,) = allot("check", tmp_path / "p.rules", "--json").json["messages"]
    assert (message["row"], message["header"], message["value"], message["count"]) == (3, "Grade", value, 500)
    assert "500 rows" in message["message"]
