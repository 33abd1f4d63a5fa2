"""Rows on their way to the exact search, which takes only whole numbers that a float can hold."""

from itertools import product
from random import Random

from allotment.basics.values import UNLIMITED, Fraction
from allotment.model.linear import Constraint, Origin, weighed
from allotment.model.pyomo_model import BINARY, Column
from allotment.solve.delicate import in_whole_numbers
from allotment.solve.problem import Problem


def rounded(columns, terms, low, high):
    return in_whole_numbers(Problem(columns, [Constraint(terms, low, high, Origin(""))], {})).constraints[0]


def test_a_rounded_row_loses_no_point():
    dice, columns = Random(0), {0: BINARY, 1: BINARY, 2: Column(-(10**9), 10**6, False)}
    for _ in range(100):
        terms = {v: Fraction(dice.randint(1, 10 ** dice.randint(1, 20)), dice.randint(-(10**9), -1)) for v in columns}
        for ends in product(*(column[:2] for column in columns.values())):
            value = weighed(terms, point := dict(enumerate(ends)))
            row = rounded(columns, terms, value, value)
            assert row.holds_at(point)
            assert all(number == int(float(number)) for number in (row.low, row.high, *row.terms.values()))


def test_a_wide_column_does_not_slacken_its_row():
    reach = Fraction(4 * 10**18 + 1, 10**6)
    row = rounded({0: BINARY, 1: Column(0, 4 * 10**12 + 1, False)}, {0: reach, 1: -1}, 0, UNLIMITED)
    assert row.holds_at({0: 1, 1: reach})
    assert not row.holds_at({0: 0, 1: Fraction(1, 1000)})
