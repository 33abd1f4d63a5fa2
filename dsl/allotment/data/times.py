"""Time spans such as `8.30-11.10`, `08:30–11:10` and `1:00 PM - 2:15 PM`."""

from __future__ import annotations

import re

from allotment.basics.values import TimeSpan
from allotment.data.findings import BadCell, cited
from allotment.data.numbers import plain_digits
from allotment.data.sheets import StoredNumber

_CLOCK = r"(\d\d?)(?:[:.h時]?(\d\d)(?::00|分)?|h|時)? ?(?:([ap])\.? ?m?\.?|uhr|hrs?|h|น\.)?"
_SPAN = re.compile(rf"{_CLOCK} ?(?:--?|~|〜|to|until|bis|à) ?{_CLOCK}")
_NOON = 12 * 60
_DAY = 24 * 60


def read_time_span(text: str) -> TimeSpan:
    match = _SPAN.fullmatch(" ".join(plain_digits(text).lower().replace("noon", "12pm").split()))
    bad = BadCell("not a span", f"{cited(text)} is not a time span.", "Write a start and an end, such as 08:30-11:10.")
    if match is None or int(match[2] or 0) > 59 or int(match[5] or 0) > 59:
        raise bad
    start_half, end_half = match[3], match[6]
    start = _minutes(match[1], match[2], start_half)
    end = _minutes(match[4], match[5], end_half)
    # One "PM" may serve both times, as in "1:00-2:15 PM", but not in "11:00-1:00 PM".
    if end_half == "p" and not start_half and start + _NOON < end:
        start += _NOON
    if start_half and not end_half and end <= start and end < _NOON:
        end += _NOON
    if end == 0 and start > 0:
        end = _DAY
    if max(start, end) > _DAY or (start_half == "a" and start >= _NOON) or (end_half == "a" and _NOON <= end < _DAY):
        raise bad
    if end <= start:
        mend = "Use the 24-hour clock, such as 11:00-13:30, or add AM and PM. A span cannot pass midnight."
        raise BadCell("backward span", f"The time span {cited(text)} does not end after it starts.", mend)
    return TimeSpan(start, end)


def _minutes(hours: str, minutes: str | None, half: str | None) -> int:
    hour = int(hours)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    return hour * 60 + int(minutes or 0)


def joined_span(start: str, end: str) -> str:
    """The text of a span whose start and end have a column each."""
    return f"{_clock_text(start)}-{_clock_text(end)}" if start or end else ""


def _clock_text(cell: str) -> str:
    # A workbook keeps a typed 8.30 as the number 8.3, which may as well be hours: 8.5 could be 8:30 or 8:50.
    if type(cell) is StoredNumber and re.fullmatch(r"\d\d?\.[1-4]", cell):
        return cell + "0"
    return re.sub(r"^\d{4}-\d\d-\d\d[ T]", "", cell)
