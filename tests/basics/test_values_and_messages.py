from allotment.basics.messages import Message, Place
from allotment.basics.values import Fraction, exact_number, shown


def test_a_decimal_is_read_exactly():
    assert exact_number("0.1") == Fraction(1, 10)
    assert type(exact_number("3.0")) is int


def test_reading_one_digit_leaves_memory_whole():
    assert exact_number("3") == 3
    assert list(bytes([0])) == [0]


def test_numbers_are_shown_without_noise():
    assert [shown(n) for n in (Fraction(1, 3), Fraction(5, 2), Fraction(4, 2))] == ["0.333333", "2.5", "2"]


def test_a_long_line_is_clipped_around_its_underline():
    line = "a" * 500 + "slip" + "b" * 500
    _, excerpt, underline = str(Message("Wrong.", Place("p.rules", 1, 501, 4, line))).splitlines()
    assert len(excerpt) < 300
    assert excerpt[underline.index("^") :][: underline.count("^")] == "slip"
