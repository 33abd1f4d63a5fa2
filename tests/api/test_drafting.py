import csv
import re
from pathlib import Path

import pytest
import xlsxwriter

import allotment
from allotment.api import drafting
from allotment.syntax.grammar import grammar

SPECS = Path(__file__).parents[2] / "specs"
PROJECTS = "Project,Places\nRobots,2\nMaps,3\nBees,3\n"
STUDENTS = "Student,Choice 1,Choice 2\n007,Robots,Maps\n008,Robots,Bees\n009,Maps,\n"


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lines_of(paths):
    """The draft's lines. It must pass the check, and so must the rules that it suggests."""
    text = allotment.draft(paths, "draft.rules").text
    assert Path("draft.rules").read_text(encoding="utf-8") == text
    assert allotment.check("draft.rules").mistakes == []
    Path("all.rules").write_text(re.sub(r"(?m)^#(?=rule|goal|  )", "", text), encoding="utf-8")
    switched_on = allotment.check("all.rules")
    assert switched_on.mistakes == []
    assert "Size" in switched_on.clauses["rules"]
    return [line.strip() for line in text.splitlines()]


def drafted(**files):
    for name, text in files.items():
        Path(f"{name}.csv").write_text(text, encoding="utf-8")
    return lines_of([f"{name}.csv" for name in files])


@pytest.mark.parametrize(
    ("folder", "wanted"),
    [
        ("course-rooms", ["assign each course to 1 room", "time: time span", "reserved_room: room, optional"]),
        ("exam-rooms", ["assign each exam to 1 room", "date: date", "parts: list of room", "period: whole number"]),
        ("lab-rotation", ["rank labs by student.choices", 'choices: list of lab from columns "Choice *"']),
        (
            "project-groups",
            ["assign each student to 1 project", "average_grade: number", "passed_courses: list of text"],
        ),
        ("seminar-groups", ["rank seminars by lower rank_the_seminars", "tutor: tutor", "exchange: yes or no"]),
    ],
)
def test_the_files_of_an_example(folder, wanted):
    assert set(wanted) <= set(lines_of(sorted((SPECS / folder).glob("*.csv"))))


@pytest.mark.parametrize("path", sorted(SPECS.glob("*/*.csv")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_each_file_alone(path):
    assert any(line.endswith(", key") for line in lines_of(path))


def test_the_suggested_rules_give_the_best_choices_and_keys_keep_their_zeros():
    drafted(students=STUDENTS, projects=PROJECTS)
    allotment.solve("all.rules", "run")
    with Path("run/assignment.csv").open(encoding="utf-8-sig") as stream:
        placed = {row["student"]: row["project"] for row in csv.DictReader(stream)}
    assert placed == {"007": "Robots", "008": "Robots", "009": "Maps"}


def test_choices_alone_make_a_list():
    lines = drafted(students=STUDENTS)
    assert {'list options (option) = "Bees", "Maps", "Robots"', "rank options by student.choices"} <= set(lines)


def test_choices_are_read_in_the_order_of_their_numbers():
    lines = drafted(students="id,Second choice,First choice\na,Maps,Bees\n", projects=PROJECTS)
    assert 'choices: list of project from columns "First choice" and "Second choice"' in lines


def test_small_numbers_are_references_only_where_the_header_says_so():
    lines = drafted(people="id,Year,Fixed lab,Choice 1,Choice 2\na,1,2,1,2\nb,2,1,2,3\n", labs="id\n1\n2\n3\n")
    assert {"year: whole number", "fixed_lab: lab", 'choices: list of lab from columns "Choice *"'} <= set(lines)


def test_a_misspelt_choice_is_quoted_and_the_rank_line_waits():
    lines = drafted(students=STUDENTS + "010,Robtos,Maps\n", projects=PROJECTS)
    assert any(line.startswith('# "Robtos" is not among the projects.') for line in lines)
    assert {"assign each student to 1 project", "#rank projects by student.choices"} <= set(lines)


def test_a_repeated_key_and_an_error_cell_are_told():
    lines = drafted(students="id,Name,Grade\na,Ash,1\na,Elm,#N/A\n", projects=PROJECTS)
    assert '# "id" is not the key, as it has "a" more than once.' in lines
    assert "# grade: text" in lines


def test_a_form_sent_twice_is_a_mistake_with_its_rows():
    with pytest.raises(allotment.Mistakes, match='"007" is in both row 2 and row 5'):
        drafted(students=STUDENTS + "007,Maps,Bees\n", projects=PROJECTS)
    assert not Path("draft.rules").exists()


def test_a_table_that_is_not_placed_needs_no_key():
    assert 'table log from "log.csv":' in drafted(students=STUDENTS, projects=PROJECTS, log="a,b\nx,1\nx,1\n")


def test_a_form_beside_the_register_ranks_for_its_rows():
    form = "Timestamp,Student ID,Your first choice?,Your second choice?\n2027-03-01 10:00,01,Maps,Bees\n"
    lines = drafted(form=form, students="Name,Student ID\nAsh,01\nElm,02\n", projects=PROJECTS)
    assert {"student_id: student, key", "assign each student to 1 project"} <= set(lines)
    assert "rank projects by response.choices" in lines


def test_a_number_that_happens_to_differ_is_not_the_key():
    assert "name: text, key" in drafted(students="Name,Room number\nAsh,12\nElm,14\n")


def test_a_table_of_pairs():
    pairs = "student,project,position\na,Maps,1\na,Bees,2\nb,Maps,1\n"
    lines = drafted(students="id\na\nb\n", projects=PROJECTS, wishes=pairs)
    assert {"student: student, key", "project: project, key"} <= set(lines)
    assert "rank projects by lower my_wish.position" in lines


def test_any_header_gives_a_valid_name():
    question = "Which of the following languages would you be able to work in? (Select all that apply)"
    headers = ["id", "成績", "ชั้นปี", "2nd year", "Note", "note", "Note", "", "?", 'The "best"', "a\nb", "#", question]
    headers += list(grammar().keywords)
    with Path("rule.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([headers, *([f"k{row}", *range(1, len(headers))] for row in range(2))])
    lines = lines_of("rule.csv")
    assert {"成績: whole number", "ชั้นปี: whole number", "note_3: whole number from column 7"} <= set(lines)
    assert f'following_languages_able_work: whole number from column "{question}"' in lines
    assert sum(": whole number" in line for line in lines) == len(headers) - 1


def test_every_sheet_of_a_workbook_and_a_grid():
    sheets = {
        "Students": [["id"], ["a"], ["b"]],
        "Labs": [["id", "Capacity"], ["X", 1], ["Y", 2]],
        "Interest": [["", "X", "Y"], ["a", 0, 0.5], ["b", 1, ""]],
    }
    with xlsxwriter.Workbook("all.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    lines = lines_of("all.xlsx")
    assert 'table labs (lab) from "all.xlsx" sheet "Labs":' in lines
    assert 'grid interest from "all.xlsx" sheet "Interest":' in lines
    assert "rank labs by higher interest where (interest otherwise 0) > 0" in lines


def test_guesses_that_fail_the_check_give_way_to_text(monkeypatch):
    spec_of = drafting.spec_of
    monkeypatch.setattr(drafting, "spec_of", lambda *parts: spec_of(*parts).replace("whole number", "date"))
    Path("projects.csv").write_text(PROJECTS)
    result = allotment.draft("projects.csv", "draft.rules")
    assert "  places: text, optional\n" in result.text
    assert result.messages[0].text.startswith("Every column was declared as text")
    assert allotment.check("draft.rules").ok


def test_paths_start_at_the_spec():
    Path("students.csv").write_text(STUDENTS)
    result = allotment.draft(["students.csv", "./students.csv"], "new/draft.rules")
    assert 'table students (student) from "../students.csv":' in result.text
    assert result.tables == allotment.check(result.spec).tables == {"students": 3, "options": 3}


def test_nothing_is_overwritten():
    Path("students.csv").write_text(STUDENTS)
    with pytest.raises(allotment.Mistakes, match="exists already"):
        allotment.draft("students.csv", "students.csv")
    assert Path("students.csv").read_text() == STUDENTS


def test_every_unreadable_file_is_told_and_nothing_is_written():
    Path("empty.csv").write_text("")
    with pytest.raises(allotment.Mistakes) as raised:
        allotment.draft(["empty.csv", "absent.csv"], "draft.rules")
    assert [message.text for message in raised.value.messages] == [
        "This file is empty.",
        'There is no file "absent.csv".',
    ]
    assert not Path("draft.rules").exists()
