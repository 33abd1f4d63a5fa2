"""Bytes -> text. A byte-order mark or valid UTF-8 is proof; then comes what the spec states; only then a guess."""

from __future__ import annotations

import codecs
import re

from allotment.basics.messages import Message, Mistakes, Place, mistake, warning
from allotment.data.tables import InputFile

# UTF-32 comes first: its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Names that Python lacks, and names by which people mean the larger Windows set.
_CODECS = {"windows874": "cp874", "tis620": "cp874", "shiftjis": "cp932", "windows31j": "cp932", "euckr": "cp949"}


def codec_named(name: str) -> str | None:
    codec = _CODECS.get(re.sub(r"[\W_]", "", name.lower()), name)
    try:
        "a".encode(codec).decode(codec)
    except (LookupError, ValueError):
        return None
    return codec


def decode(file: InputFile, stated: str | None, how_to_mend: str) -> tuple[str, list[Message]]:
    """`stated` is an encoding that `codec_named` knows."""
    text, warnings = _decode(file, stated, how_to_mend)
    if "\0" in text:
        raise _not_text(file)
    # Old programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a"), warnings


def _decode(file: InputFile, stated: str | None, how_to_mend: str) -> tuple[str, list[Message]]:
    content, place = file.content, Place(file.name)
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return _strictly(file, encoding, how_to_mend), []
    if 0 in content:
        return _strictly(file, stated or _unmarked_utf16(file), how_to_mend), []
    try:
        text = content.decode("utf-8")
    except UnicodeDecodeError:
        pass
    else:
        if stated and not text.isascii() and codecs.lookup(codec_named(stated) or stated).name[:5] != "utf-8":
            note = f'The spec says that this file is in "{stated}", but it is in UTF-8 and was read so.'
            return text, [warning(note, place, "Take the encoding out of the spec.")]
        return text, []
    if stated:
        return _strictly(file, stated, how_to_mend), []

    from allotment.data.code_pages import guess_code_page

    guess = guess_code_page(content)
    if guess is None:
        return _strictly(file, "utf-8", how_to_mend), []
    text = _strictly(file, guess.name, how_to_mend)
    note = f'This file is not in UTF-8. Its encoding was guessed to be "{guess.name}", which gives {guess.examples}.'
    return text, [warning(note, place, f"Check that this is spelled rightly. {how_to_mend}")]


def _unmarked_utf16(file: InputFile) -> str:
    """Digits, commas and line ends each have a zero byte, always on the same side."""
    even, odd = file.content[::2].count(0), file.content[1::2].count(0)
    if max(even, odd) < 4 * min(even, odd) or max(even, odd) * 40 < len(file.content):
        raise _not_text(file)
    return "utf-16-le" if odd > even else "utf-16-be"


def _strictly(file: InputFile, encoding: str, how_to_mend: str) -> str:
    codec = codec_named(encoding) or encoding
    try:
        return file.content.decode(codec)
    except UnicodeError as error:
        place = Place(file.name)
        if isinstance(error, UnicodeDecodeError) and "16" not in codec and "32" not in codec:
            place = Place(file.name, line=len((file.content[: error.start] + b".").splitlines()))
        text = f'Some of this file is not text in the encoding "{encoding}". It may mix two encodings, or be damaged.'
        raise mistake(text, place, how_to_mend) from None


def _not_text(file: InputFile) -> Mistakes:
    return mistake("This file is not text, or it is damaged.", Place(file.name), "Save it again from its program.")
