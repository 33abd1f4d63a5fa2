"""Rows of text, which is all that is left of a file's format once it has been opened."""

from __future__ import annotations

import re
from dataclasses import dataclass
from unicodedata import normalize

from allotment.basics.limits import MOST_CELLS, MOST_ROWS
from allotment.basics.messages import Place, mistake

UNSAVED_FORMULA = "#NO SAVED VALUE!"
_ERRORS = frozenset(
    """#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA #FIELD! #BLOCKED!
    #NV #BEZUG! #WERT! #ZAHL! #VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #VALOR! #RIF! #VALORE!
    #NOME? #N/B #VERW! #WAARDE! #NAAM? #YOK #DEĞER! #BAŞV! #Н/Д #ЗНАЧ! #ССЫЛКА!""".split()  # noqa: SIM905
)

_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")


class StoredNumber(str):
    """A fraction that a workbook holds as a number, so that its point is surely a decimal point.

    It is unequal to the same characters typed as text, as cells are parsed once for each distinct content.
    """

    __slots__ = ()
    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return type(other) is StoredNumber and str.__eq__(self, other)


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1, blank or not. Cells are trimmed. A workbook's sheet has no delimiter."""

    place: Place
    rows: list[list[str]]
    delimiter: str | None = None


def tidy(text: str) -> str:
    """Removes the differences that nobody can see."""
    if "\r" in text:
        text = re.sub("\r+\n|\r", "\n", text)
    if text.isascii():
        return text
    return normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))


def is_error(text: str) -> bool:
    return text in _ERRORS or text.startswith("#####") or (text.startswith("Err:") and text[4:].isdecimal())


def error_text(shown: str) -> str:
    """For a cell that a workbook marks as an error, a text that `is_error` knows."""
    return shown if is_error(shown) else "#ERROR!"


def check_size(place: Place, rows: int, cells: int) -> None:
    mend = "Delete the rows and columns that are not needed, and any stray cell far below or beside the table."
    if rows > MOST_ROWS:
        raise mistake(f"This table has more than the limit of {MOST_ROWS:,} rows.", place, mend)
    if cells > MOST_CELLS:
        raise mistake(f"This table has more than the limit of {MOST_CELLS:,} cells.", place, mend)
