"""The text of a cell -> one value of a declared type."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TypeAlias

from allotment.basics.phrases import did_you_mean, quoted
from allotment.basics.values import Value
from allotment.data.dates import DateReader
from allotment.data.findings import BadCell, cited
from allotment.data.keys import ALREADY_TOLD, KeyIndex, loose
from allotment.data.numbers import NumberReader
from allotment.data.sheets import UNSAVED_FORMULA, is_error
from allotment.data.times import read_time_span
from allotment.policy.schema import Type

Reader: TypeAlias = Callable[[str], Value]
# A table's keys by its plural name, or None when that table could not be read.
Indexes: TypeAlias = Callable[[str], "KeyIndex | None"]

_YES = "yes y true t 1 x ✓ ✔ ☑ ja j wahr waar sant oui vrai sí si sì verdadero vero sim verdadeiro evet doğru tak да"
_NO = "no n false f 0 ☐ nein falsch nee onwaar nej nei falskt non faux falso não nao hayır yanlış nie нет"
_YES_OR_NO = {
    **dict.fromkeys(map(loose, f"{_YES} истина はい ○ 〇 是 예 ใช่ نعم ναι".split()), True),
    **dict.fromkeys(map(loose, f"{_NO} ложь いいえ 否 아니요 ไม่ ไม่ใช่ لا όχι".split()), False),
}


def check_not_error(text: str) -> None:
    """Raises BadCell for what a spreadsheet shows in place of a value."""
    if text == UNSAVED_FORMULA:
        mend = "Open the workbook in Excel or LibreOffice and save it again."
        raise BadCell("unsaved formula", "This cell has a formula whose result was not saved.", mend)
    if is_error(text):
        mend = "Mend the formula in the spreadsheet, or type the value."
        raise BadCell("error cell", f"This cell shows the spreadsheet error {cited(text)}.", mend)


def value_reader(kind: Type, column: Collection[str], delimiter: str | None, indexes: Indexes) -> Reader:
    """`column` is every text that will be read, since one cell can settle how the others are meant."""
    match kind.kind:
        case "number":
            return NumberReader(column, kind.whole, delimiter)
        case "yes or no":
            return _yes_or_no
        case "date":
            return DateReader(column)
        case "time span":
            return read_time_span
        case "row":
            return reference_reader(indexes(kind.table or ""), column, delimiter)
    return _option_reader(kind.options) if kind.options else str


def reference_reader(index: KeyIndex | None, column: Collection[str], delimiter: str | None) -> Reader:
    if index is None:
        return _already_told
    keys = index.table.declaration.keys
    if len(keys) == 1 and keys[0].type.kind not in ("text", "row"):
        read_key = value_reader(keys[0].type, column, delimiter, lambda _: None)
        return lambda text: index.find(text, read_key)
    return index.find


def _already_told(_: str) -> Value:
    raise BadCell(ALREADY_TOLD, "")


def _yes_or_no(text: str) -> bool:
    answer = _YES_OR_NO.get(loose(text).rstrip(".!\ufe0f"))
    if answer is None:
        raise BadCell("not yes or no", f"{cited(text)} is neither yes nor no.", 'Write "yes" or "no".')
    return answer


def _option_reader(options: tuple[str, ...]) -> Reader:
    def read(text: str) -> str:
        if str(text) in options:
            return str(text)
        matching = [option for option in options if loose(option) == loose(text)]
        if len(matching) == 1:
            return matching[0]
        raise BadCell(
            "not an option",
            f"{cited(text)} is not one of {quoted(options, 'or', most=10)}.",
            lambda: did_you_mean(text[:200], options, "Correct the cell, or add this value to the list in the spec."),
        )

    return read
