"""Dates in their usual spellings. Whether the day or the month comes first is decided for a whole column."""

from __future__ import annotations

import re
from collections.abc import Collection
from datetime import date
from functools import cached_property

from allotment.data.findings import BadCell, cited
from allotment.data.numbers import plain_digits

_MONTHS = (
    "january januar janvier enero gennaio janeiro januari jänner ocak",
    "february februar février febrero febbraio fevereiro februari şubat",
    "march märz mrz mars marzo março maart mrt marts mart",
    "april avril abril aprile nisan",
    "may mai mayo maggio maio mei maj mayıs",
    "june juni juin junio giugno junho haziran",
    "july juli juillet julio luglio julho temmuz",
    "august août agosto augustus augusti ağustos",
    "september septembre septiembre settembre setembro eylül",
    "october oktober octobre octubre ottobre outubro ekim",
    "november novembre noviembre novembro kasım",
    "december dezember décembre diciembre dicembre dezembro aralık",
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | ?\([月火水木金土日]\)$")
_CLOCK = re.compile(r"(,? |t|,? at )\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]\.?m\.?)? ?(z|utc|gmt)?([-+][\d:]{1,5})?$")
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年년] ?| )(\d\d?)(?:[-/.月월] ?| )(\d\d?)[.日일]?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<month>[^\W\d]{3,})", r"(?P<year>\d{4}|\d\d)"
_GAP = r"(?: de | of |[-/., ]{0,2})"
_NAMED = [
    re.compile(_DAY + _GAP + _MONTH + _GAP + _YEAR),
    re.compile(_MONTH + _GAP + _DAY + "[-/., ]{1,2}" + _YEAR),
    re.compile(r"(?P<year>\d{4})" + _GAP + _MONTH + _GAP + _DAY),
]
_MEND = "Write it as year, month and day, such as 2027-07-19."


def _bare(text: str) -> str:
    """Without a weekday or a time of day."""
    return _CLOCK.sub("", _WEEKDAY.sub("", " ".join(plain_digits(text[:100]).lower().split())))


def _month_named(word: str) -> int | None:
    months = [n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())]
    return months[0] if len(months) == 1 else None


class DateReader:
    def __init__(self, column: Collection[str]) -> None:
        self._column = column

    def __call__(self, text: str) -> date:
        year, month, day = self._parts(text)
        if year < 100:
            year += 2000 if year < 69 else 1900
        if not 1900 <= year <= 2200:
            raise BadCell("odd year", f"{cited(text)} is not a date between the years 1900 and 2200.", _MEND)
        try:
            return date(year, month, day)
        except ValueError:
            raise BadCell("no such day", f"The calendar has no day {cited(text)}.", _MEND) from None

    def _parts(self, text: str) -> tuple[int, int, int]:
        bare = _bare(text)
        if match := _YEAR_FIRST.fullmatch(bare):
            year, month, day = (int(part) for part in match.groups() if part)
            return year, month, day
        if match := _YEAR_LAST.fullmatch(bare):
            first, second, year = int(match[1]), int(match[3]), int(match[4])
            day_first = first == second or min(first, second) > 12 or self._day_comes_first(text, match[2])
            return (year, second, first) if day_first else (year, first, second)
        for pattern in _NAMED:
            if (match := pattern.fullmatch(bare)) and (named := _month_named(match["month"])):
                return int(match["year"]), named, int(match["day"])
        if re.fullmatch(r"[3-6]\d{4}", bare):
            mend = "It looks like a spreadsheet's count of days. Format the column as dates and save again."
            raise BadCell("day count", f"{cited(text)} is a number, not a date.", mend)
        raise BadCell("not a date", f"{cited(text)} is not a date.", _MEND)

    @cached_property
    def _orders_shown(self) -> dict[bool, str]:
        """For day first (True) and month first (False), a cell that can be read in no other way."""
        shown: dict[bool, str] = {}
        for text in self._column:
            if (match := _YEAR_LAST.fullmatch(_bare(text))) and (int(match[1]) > 12) != (int(match[3]) > 12):
                shown.setdefault(int(match[1]) > 12, text)
        return shown

    def _day_comes_first(self, text: str, separator: str) -> bool:
        shown = self._orders_shown
        if len(shown) == 1:
            return True in shown
        mend = "Write the whole column as year, month and day, such as 2027-07-19."
        if shown:
            mixed = (
                f"This column has the day first in {cited(shown[True])} and the month first in {cited(shown[False])}."
            )
            raise BadCell("mixed dates", mixed, mend)
        if separator == ".":  # no country writes the month first with full stops
            return True
        unclear = f"{cited(text)} may have the day or the month first, and no date in this column settles which."
        raise BadCell("unclear date", unclear, mend)
