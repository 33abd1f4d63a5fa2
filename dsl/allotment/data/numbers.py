"""Numbers as any country writes them. Whether "1,234" has a decimal comma is decided for a whole column."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cached_property
from unicodedata import decimal, normalize

from allotment.basics.limits import MOST_DIGITS_IN_A_CELL
from allotment.basics.values import UNLIMITED, Fraction, Number, exact_number, simplest
from allotment.data.findings import BadCell, cited
from allotment.data.sheets import StoredNumber

_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_DRESSED = re.compile(
    r"(?P<sign>[-+]?) ?(?:[$€£¥₺฿₹] ?)?(?P<digits>[0-9.,' ]*[0-9][.,]?)(?:[eE](?P<power>[-+]?[0-9]{1,2}))?"
    r" ?(?:(?P<percent>%)|[$€£¥₺฿₹円])?"
)
# By decimal mark. Groups of two digits are the Indian lakh and crore.
_DIGITS = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{other}' ][0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}(?![0-9,]))"
        rf"(?:[{mark}]([0-9]*))?"
    )
    for mark, other in (".,", ",.")
}
_SIGNS = str.maketrans("−–—‐’٫٬٪", "----'.'%")


def plain_digits(text: str) -> str:
    """Arabic, Thai and full-width digits and signs as their ASCII twins."""
    if text.isascii():
        return text
    # Only full-width forms are folded: "2²" and "1½" must not turn into other numbers.
    text = "".join(normalize("NFKC", c) if "！" <= c <= "～" else str(decimal(c, c)) for c in text)
    return text.translate(_SIGNS)


def _readings(text: str) -> dict[str, Number]:
    """The value under each decimal mark that makes sense of the text."""
    text = plain_digits(text)
    if text.startswith("%"):  # as in Turkish
        text = text[1:].lstrip() + "%"
    match = _DRESSED.fullmatch(text) if len(text) <= MOST_DIGITS_IN_A_CELL else None
    if match is None:
        return {}
    readings = {}
    for mark, pattern in _DIGITS.items():
        if digits := pattern.fullmatch(match["digits"]):
            decimals = digits[2] or ""
            power = int(match["power"] or 0) - len(decimals) - (2 if match["percent"] else 0)
            units = int(match["sign"] + re.sub("[^0-9]", "", digits[1]) + decimals)
            readings[mark] = units * 10**power if power >= 0 else simplest(Fraction(units, 10**-power))
    return readings


class NumberReader:
    def __init__(self, column: Collection[str], whole: bool, delimiter: str | None) -> None:
        self._column = column
        self._whole = whole
        # Excel puts semicolons between cells where the comma is the decimal mark.
        self._usual_mark = "," if delimiter == ";" else "."

    def __call__(self, text: str) -> Number:
        number = self._number(text)
        if self._whole and type(number) is Fraction:
            mend = 'Round it, or declare the column as "number".'
            raise BadCell("not whole", f"{cited(text)} is not a whole number.", mend)
        return number

    def _number(self, text: str) -> Number:
        if len(text) <= MOST_DIGITS_IN_A_CELL and (plain := _PLAIN.fullmatch(text)):
            if plain[1] is None:
                return int(text)
            if len(plain[1]) != 4:
                return exact_number(str(text))
        if type(text) is StoredNumber:
            return exact_number(str(text))
        if text.casefold() in ("unlimited", "∞"):
            return UNLIMITED
        readings = _readings(text)
        if not readings:
            raise BadCell("not a number", f"{cited(text)} is not a number.", _mend(text))
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        return readings[self._decimal_mark(text, readings)]

    @cached_property
    def _marks_shown(self) -> set[str]:
        """The decimal marks of those cells that can be read in only one way."""
        marks: set[str] = set()
        for text in self._column:
            if type(text) is not StoredNumber and not text.isdecimal() and len(readings := _readings(text)) == 1:
                marks.update(readings)
        return marks

    def _decimal_mark(self, text: str, readings: dict[str, Number]) -> str:
        if len(self._marks_shown) == 1:
            return next(iter(self._marks_shown))
        written, other = (",", ".") if "," in plain_digits(text) else (".", ",")
        if not self._marks_shown:
            if self._whole and (written != self._usual_mark or type(readings[written]) is Fraction):
                return other
            if not self._whole and written == self._usual_mark:
                return written
        thousands, fraction = text.replace(written, ""), text + "0"
        raise BadCell(
            "unclear number",
            f"{cited(text)} can be read in two ways: its mark may set off thousands or decimals.",
            f"Write {cited(thousands)} for the first or {cited(fraction)} for the second, or use an .xlsx workbook.",
        )


def _mend(text: str) -> str:
    if len(text) > MOST_DIGITS_IN_A_CELL:
        return f"The limit is {MOST_DIGITS_IN_A_CELL} digits."
    if any(map(str.isdecimal, text)):
        return "Write one number, such as 12 or 2.5, without words or units."
    return 'Write a number such as 12, or "unlimited". Where there is no value, leave the cell blank.'
