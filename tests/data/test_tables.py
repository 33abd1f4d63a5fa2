"""Keys, references, sources of columns, and grids."""

import pytest

from allotment.basics.values import Fraction, TimeSpan
from data.reading import plain, read, read_column, rows

LABS = 'table labs (lab) from "labs.csv":\n  id: text, key\n'
PEOPLE = 'table people (person) from "people.csv":\n  id: text, key\n'
GRID = PEOPLE + LABS + 'grid liking from "grid.csv":\n  rows: people\n  columns: labs\n  cells: number, optional\n'
BOTH = {"people_csv": "id\n1\n2\n3\n", "labs_csv": "id\nA\nB-1\nC\n"}


def cells(data):
    grid = data.grids["liking"].cells
    return {row.key: {column.key: plain(value) for column, value in line.items()} for row, line in grid.items()}


@pytest.mark.parametrize(
    ("text", "key"),
    [("OPTICS", "Optics"), ("101.0", "101"), ("Zoë’s  lab", "Zoë's lab"), ("ab", "ab"), ("AB", "AB"), ("1.10", "1.10")],
)
def test_a_reference_matches_loosely(text, key):
    values, _ = read_column("lab", [text], keys=["Optics", "101", "Zoë's lab", "ab", "AB", "1.1", "1.10"])
    assert values == [key]


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        ("Ab", ["ab", "AB"], '"Ab" could be "ab" or "AB"'),
        ("7", ["007"], "dropped the leading zeros in this file"),
        ("007", ["7"], "dropped the leading zeros in labs.csv"),
        ("A", [], "There are no labs at all"),
    ],
)
def test_a_reference_that_is_not_sure_is_refused(text, keys, said):
    message = read_column("lab", [text], keys=keys)[1][0]
    assert message.severity == "mistake" and said in str(message)


def test_lists_keep_repeats_and_keys_that_hold_marks():
    assert read_column("list of labs", ["B, Law, order, B"], keys=["B", "Law, order"]) == (
        [["B", "Law, order", "B"]],
        [],
    )
    assert read_column("list of labs", ["a; b; C"], keys=["a; b", "C"]) == ([["a; b", "C"]], [])


def test_a_repeated_key_names_both_rows():
    [message] = read(LABS, labs_csv="id\nA\nB\nA\n")[1]
    assert message.text == 'The lab "A" is in both row 2 and row 4.'


@pytest.mark.parametrize(
    "source", ['"Choice *"', '"choice 1" to "Choice 3"', '"Choice 1" and "Choice 2" and "CHOICE_3"']
)
def test_blanks_in_a_list_of_several_columns_close_up(source):
    spec = PEOPLE + f"  choices: list of labs from columns {source}\n" + LABS
    data, messages = read(spec, people_csv="id,Choice 1,choice2,Choice-3\n1,C,,A\n2,,,\n", labs_csv=BOTH["labs_csv"])
    assert (rows(data, "people"), messages) == ([["1", ["C", "A"]], ["2", []]], [])


def test_numbered_columns_out_of_order_get_a_warning():
    spec = PEOPLE + '  choices: list of text from columns "Choice *"\n'
    data, [message] = read(spec, people_csv="id,Choice 10,Choice 2\n1,a,b\n")
    assert rows(data, "people") == [["1", ["a", "b"]]]
    assert message.severity == "warning" and "not in order" in message.text


def test_a_time_span_from_two_columns():
    spec = LABS + '  time: time span from columns "Start" and "End"\n'
    data, messages = read(spec, labs_csv="id,End,Start\nA,2:15 PM,8:30\n")
    assert (rows(data, "labs"), messages) == ([["A", TimeSpan(510, 855)]], [])


def test_pair_tables_lists_and_tables_without_a_key():
    spec = 'table offers (offer) from "offers.csv":\n  lab: lab, key\n  cycle: cycle, key\n  cost: number\n'
    spec += 'table notes (note) from "notes.csv":\n  offer: offer\nlist cycles (cycle) = 1 to 2\n' + LABS
    data, messages = read(spec, offers_csv="lab,cycle,cost\na,2.0,5\n", notes_csv="offer\n\nA/2\n", **BOTH)
    assert messages == []
    offer, cycle = data.tables["offers"].by_key["A / 2"], data.tables["cycles"].by_key["2"]
    assert offer.cells["cycle"] is cycle
    assert (cycle.cells, cycle.number) == ({"value": 2}, None)
    assert data.tables["notes"].by_key["3"].cells["offer"] is offer


@pytest.mark.parametrize(
    ("kind", "written", "named", "key"),
    [("number", "2.50", "2,5", "2.5"), ("date", "19/7/27", "19 Jul 2027", "2027-07-19")],
)
def test_typed_keys_match_by_value(kind, written, named, key):
    spec = LABS.replace("text", kind) + PEOPLE + "  lab: lab\n"
    data, messages = read(spec, labs_csv=f"id\n{written}\n", people_csv=f"id;lab\n1;{named}\n")
    assert (rows(data, "people"), messages) == ([["1", key]], [])


def test_self_references_defaults_and_the_place_of_a_blank():
    spec = LABS + '  parts: list of labs\n  spare: lab, default "B"\n  note: text, optional\n'
    data, messages = read(spec, labs_csv="id,parts,spare,Note\nA,B,,\nB,,A,x\n")
    assert (rows(data, "labs"), messages) == ([["A", ["B"], "B", None], ["B", [], "A", "x"]], [])
    assert str(data.tables["labs"].rows[0].cells["note"].place) == 'labs.csv, row 2, column "Note"'


@pytest.mark.parametrize("labs", [{}, {"labs_csv": "code\nA\n"}, {"labs_csv": "id\n#REF!\n"}])
def test_a_broken_table_causes_no_mistakes_in_others(labs):
    spec = GRID.replace("key\n", "key\n  lab: lab\n  age: number\n", 1)
    messages = read(spec, people_csv="id,lab,age\n1,A,old\n", grid_csv="x,A\n1,2\n", **labs)[1]
    assert len(messages) == 2
    assert messages[0].text == '"old" is not a number.'
    assert "labs.csv" in str(messages[1])


def test_tables_that_share_a_file_share_its_reading_and_its_mistake():
    spec = LABS + PEOPLE.replace("people.csv", "./labs.csv")
    data, _ = read(spec, labs_csv="id\nA\n")
    assert data.files["labs"] is data.files["people"]
    assert len(read(spec)[1]) == 1


@pytest.mark.parametrize(
    "content",
    [
        "who \\ lab,A,B-1\n1,0.5,\n2,1,2\n",
        ",a,b-1,,\n1.0,0.5,,,\n2.0,1,2,,\n",
        ";A;B-1\n1;0,5\n2;1;2\n",
        ",,A,B-1\n,1,0.5,\n,2,1,2\n",
    ],
)
def test_a_grid(content):
    data, messages = read(GRID, grid_csv=content, **BOTH)
    assert (cells(data), messages) == ({"1": {"A": Fraction(1, 2), "B-1": None}, "2": {"A": 1, "B-1": 2}}, [])


def test_a_grid_below_a_title():
    data, [message] = read(GRID, grid_csv="Likings 2027,,\nid,A,C\n1,5,6\n", **BOTH)
    assert (cells(data), message.severity) == ({"1": {"A": 5, "C": 6}}, "warning")


def test_a_grid_from_a_form():
    spec = GRID.replace("rows: people", 'rows: people from column "Number"')
    spec = spec.replace("columns: labs", 'columns: labs from columns "Rank them [*]"')
    data, messages = read(spec, grid_csv="Timestamp,Number,Rank them [B-1],RANK  THEM [ a ]\nnow,2,1,2\n", **BOTH)
    assert (cells(data), messages) == ({"2": {"B-1": 1, "A": 2}}, [])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("x,A,Z\n1,1,1\n", '"Z" is not one of the labs'),
        ("x,A\n9,1\n", '"9" is not one of the people'),
        ("x,A\n1,1\n1.0,2\n", 'The person "1" is in both row 2 and row 3'),
        ("x,A,a\n1,1,2\n", "heads both column B and column C"),
        ("x,,A\n1,1,2\n", "Column B has values but no header"),
    ],
)
def test_mistakes_in_a_grid(content, said):
    [message] = read(GRID, grid_csv=content, **BOTH)[1]
    assert message.severity == "mistake" and said in message.text
