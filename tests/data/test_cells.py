from datetime import date

import pytest

from allotment.basics.values import UNLIMITED, Fraction, TimeSpan
from data.reading import read_column

JULY_19 = date(2027, 7, 19)


def span(start_hour, start_minute, end_hour, end_minute):
    return TimeSpan(start_hour * 60 + start_minute, end_hour * 60 + end_minute)


SPELLINGS = [
    ("number", 1200, ["1200", "1200.0", "1 200", "1\xa0200", "1'200", "1,200.00", "1.200,00", "1.2E+03", "$1200"]),
    ("number", 1200, ["+1200", "١٢٠٠", "１２００", "๑๒๐๐", " 1200 ", "1200 €"]),
    ("number", 1234567, ["1,234,567", "1.234.567", "12,34,567"]),
    ("number", Fraction(9, 10), ["0.9", "0,9", ".9", "90%", "90 %", "%90", "0.900", "0,900", "٠٫٩"]),
    ("number", Fraction(-5, 2), ["-2.5", "−2,5"]),
    ("whole number", UNLIMITED, ["unlimited", "Unlimited"]),
    ("yes or no", True, ["yes", "Y", "TRUE", "1", "1.0", "x", "Ja", "oui", "Sí", "はい", "نعم", "Yes."]),
    ("yes or no", False, ["no", "N", "False", "0", "Nein", "HAYIR", "いいえ"]),
    ("date", JULY_19, ["2027-07-19", "2027/7/19", "19/07/2027", "7/19/2027", "19.07.27", "20270719", "2027年7月19日"]),
    ("date", JULY_19, ["19 July 2027", "19-Jul-27", "July 19th, 2027", "Mon, 19 Jul 2027", "19. Juli 2027"]),
    ("date", JULY_19, ["2027-07-19 00:00:00", "2027-07-19T09:30:00Z", "7/19/2027 9:30 AM", "19 de julio de 2027"]),
    ("time span", span(8, 30, 11, 10), ["8.30-11.10", "08:30–11:10", "8h30 - 11h10", "0830-1110", "8:30 to 11:10 am"]),
    ("time span", span(13, 0, 14, 15), ["1:00 PM - 2:15 PM", "1-2:15pm", "1 p.m.-2:15", "13:00:00-14:15:00"]),
    ("time span", span(11, 0, 13, 0), ["11:00-1:00 PM", "11am-1", "11-13"]),
    ("time span", span(12, 0, 12, 30), ["12:00-12:30 PM", "noon-12:30"]),
    ("time span", span(22, 0, 24, 0), ["22:00-24:00", "22:00-00:00", "10 PM - 12 AM"]),
    ('one of ["Mon", "Regular room"]', "Regular room", ["Regular room", "REGULAR  ROOM"]),
    ("list of text", ["a", "b c"], ["a; b c", "a,b c", "a\nb c", "a;;b c;", "a、b c"]),
    ("list of whole number", [1, 5], ["1;5", "1,5", "1, 5"]),
    ("list of date", [JULY_19, date(2027, 7, 20)], ["2027-07-19, 2027-07-20", "July 19, 2027; July 20, 2027"]),
    ("list of text", [], [""]),
    ("number, optional", None, ["", " "]),
    ("number, default 3", 3, [""]),
]


@pytest.mark.parametrize(("kind", "value", "text"), [(k, v, text) for k, v, texts in SPELLINGS for text in texts])
def test_every_spelling_gives_the_clean_value(kind, value, text):
    values, messages = read_column(kind, [text])
    assert (values, messages) == ([value], [])
    assert type(values[0]) is type(value)


@pytest.mark.parametrize(
    ("kind", "delimiter", "cells", "expected"),
    [
        ("number", ",", ["1.234"], [Fraction(1234, 1000)]),
        ("number", ";", ["1,234"], [Fraction(1234, 1000)]),
        ("number", ",", ["1,234", "2.5"], [1234, Fraction(5, 2)]),
        ("number", ",", ["1,234", "2,5"], [Fraction(1234, 1000), Fraction(5, 2)]),
        ("number", ",", ["1.234", "2,5"], [1234, Fraction(5, 2)]),
        ("whole number", ",", ["1,000"], [1000]),
        ("whole number", ";", ["1.000"], [1000]),
        ("date", ",", ["01/02/2027", "13/02/2027"], [date(2027, 2, 1), date(2027, 2, 13)]),
        ("date", ",", ["01/02/2027", "02/13/2027"], [date(2027, 1, 2), date(2027, 2, 13)]),
        ("date", ",", ["01.02.2027"], [date(2027, 2, 1)]),
        ("list of number", ",", ["1,5; 2", "2,5"], [[Fraction(3, 2), 2], [Fraction(5, 2)]]),
        ("list of text", ",", ["Law, order; Maps", "Law, order"], [["Law, order", "Maps"], ["Law, order"]]),
    ],
)
def test_the_column_settles_what_one_cell_leaves_open(kind, delimiter, cells, expected):
    assert read_column(kind, cells, delimiter) == (expected, [])


@pytest.mark.parametrize(
    ("kind", "delimiter", "cells", "said"),
    [
        ("number", ",", ["1,234"], '"1,234" can be read in two ways'),
        ("number", ";", ["1.234"], '"1.234" can be read in two ways'),
        ("number", ",", ["1.234", "2.5", "2,5"], '"1.234" can be read in two ways'),
        ("whole number", ",", ["12.000"], '"12.000" can be read in two ways'),
        ("whole number", ",", ["2.5"], '"2.5" is not a whole number'),
        *[
            ("number", ",", [text], "is not a number")
            for text in ("n/a", "NaN", "inf", "1_000", "1/2", "2²", "1 2", "1.2.3", "(5)", "1e999999", "9" * 5000)
        ],
        ("number", ",", [""], "This cell is blank"),
        ("text, optional", ",", ["#N/A"], 'spreadsheet error "#N/A"'),
        ("list of text", ",", ["#REF!"], 'spreadsheet error "#REF!"'),
        ("yes or no", ",", ["maybe"], "neither yes nor no"),
        ("date", ",", ["01/02/2027"], "may have the day or the month first"),
        ("date", ",", ["13/02/2027", "02/13/2027"], 'day first in "13/02/2027" and the month first in "02/13/2027"'),
        ("date", ",", ["2027-02-30"], "The calendar has no day"),
        ("date", ",", ["19/07/2570"], "between the years 1900 and 2200"),
        ("date", ",", ["46587"], "is a number, not a date"),
        ("time span", ",", ["11:00-1:00"], "does not end after it starts"),
        ("time span", ",", ["8.5-10"], "is not a time span"),
        ("time span", ",", ["8:75-10:00"], "is not a time span"),
        ("list of number", ",", ["1,5"], "may be one number or several"),
        ('one of ["Mon", "Tue"]', ",", ["Tues"], 'Did you mean "Tue"?'),
    ],
)
def test_an_unclear_or_wrong_cell_is_refused_with_its_cause(kind, delimiter, cells, said):
    [message] = read_column(kind, cells, delimiter)[1]
    assert said in str(message)
    assert (message.severity, message.place.row, message.place.header) == ("mistake", 2, "it")
    assert message.place.value == cells[0]


@pytest.mark.parametrize(
    ("kind", "cells", "said"),
    [
        ("text", ["Team 1", "team 1"], "count as different"),
        ("text, optional", ["n/a"], "not as an empty cell"),
        ("text", ["1.23457E+11"], "Excel has shortened"),
        ("time span", ["1:00-2:15"], "before 7 in the morning"),
        ("list of text", ["a; b", "c, d"], "was split at its commas"),
    ],
)
def test_a_doubtful_cell_is_read_with_a_warning(kind, cells, said):
    [message] = read_column(kind, cells)[1]
    assert message.severity == "warning"
    assert said in message.text


def test_one_mistake_in_many_rows_is_one_message():
    [message] = read_column("number", ["many"] * 500)[1]
    assert message.count == 500
    assert message.text == '"many" is not a number. This is so in 500 rows: among them rows 3, 4 and 5.'


def test_a_few_wrong_values_get_a_suggestion_each_and_many_get_one_message():
    few = read_column("lab", ["Opticks", "Logik"], keys=["Optics", "Logic"])[1]
    assert [message.mend for message in few] == ['Did you mean "Optics"?', 'Did you mean "Logic"?']
    [message] = read_column("lab", [f"L{number}" for number in range(50)])[1]
    assert message.count == 50
    assert '3 ("L1")' in message.text
