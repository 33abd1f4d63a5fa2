"""Guesses the code page of text that is not Unicode.

A table is mostly digits and codes, with a few accented names, and that is too little for charset-normalizer alone: it
takes "Café" for Arabic or Chinese. So each reading is first judged by how odd its words look, and the library only
decides between scripts that look equally sound.
"""

from __future__ import annotations

import re
from codecs import lookup
from itertools import islice, pairwise
from typing import NamedTuple
from unicodedata import category, name

from allotment.basics.phrases import quoted
from allotment.data.decoding import codec_named

# Most likely first. Each has the letters beyond ASCII that are usual in its languages.
_WESTERN = "àáâãäåæçèéêëíîïñóôõöøúüßœ"
_LATIN = {
    "windows-1252": _WESTERN + "š",
    "mac-roman": _WESTERN,
    "windows-1250": "áäąćčďéěęíłńňóöőřśšťúůüűýźżžăâîşţđľ",
    "windows-1254": "âçğıİöşü",
    "windows-1257": "ąāčęėēģįīķļņšųūžõäöü",
    "cp850": _WESTERN,
}
# Each with its script's most frequent letters, where a few letters make up most of a text.
_OTHERS = {
    "shift-jis": "",
    "windows-1251": "оеаинтсрвлкмдпуяі",
    "windows-1256": "اليمونرتبةعدسفحهكأق",
    "windows-874": "านรอกเงมยลวดทสตะปับคีิุ่้์ชพศใ",
    "windows-1253": "αοιετσνηυρπκμλςάέίόή",
    "windows-1255": "יוהלארתבמשנםןעדכ",
    "gbk": "",
    "big5": "",
    "euc-kr": "",
}
_PUNCTUATION = "\xa0‘’“”„–—…€£°«»·•§×≤≥،؛؟、。・（）\u3000"
_WORD = re.compile(rb"(?<![@-~\x80-\xff])[@-~]*+[\x80-\xff][@-~\x80-\xff]*")
_SCRIPTS = {"HIRAGANA": "CJK", "KATAKANA": "CJK", "KATAKANA-HIRAGANA": "CJK", "IDEOGRAPHIC": "CJK"}
# The first bytes of the everyday characters in each two-byte code. The rest are rare, and a sign of a wrong guess.
_EVERYDAY = {"shift-jis": (0x81, 0x98), "gbk": (0xA1, 0xD7), "big5": (0xA1, 0xC6), "euc-kr": (0xA1, 0xC8)}


class Guess(NamedTuple):
    name: str
    examples: str


def guess_code_page(content: bytes) -> Guess | None:
    """None when no one code page fits, as when rows in UTF-8 and in a code page were pasted together."""
    found = list(dict.fromkeys(match[0][:200] for match in islice(_WORD.finditer(content), 5000)))[:200]
    if _partly_utf8(found):
        return None
    readings = {page: _words(content, found, page) for page in (*_LATIN, *_OTHERS)}
    oddness = {page: sum(_oddness(word, page) for word in words) for page, words in readings.items() if words}
    if not oddness:
        return None
    best = [page for page in oddness if oddness[page] == min(oddness.values())]
    page = best[0] if best[0] in _LATIN or len(best) == 1 else _most_coherent(found, best)
    return Guess(page, quoted(readings[page][:3]))


def _partly_utf8(words: list[bytes]) -> bool:
    """A word in a code page is now and then valid UTF-8 by chance, but seldom as an accented letter."""
    valid = [text for word in words if "\ufffd" not in (text := word.decode("utf-8", "replace"))]
    accented = [text for text in valid if re.search("[A-Za-z][À-ž]|[À-ž][a-z]", text)]
    return bool(accented) or len(valid) > max(2, len(words) / 2)


def _words(content: bytes, words: list[bytes], page: str) -> list[str]:
    codec = codec_named(page) or page
    try:
        content.decode(codec)
    except UnicodeDecodeError:
        return []
    return [word.decode(codec, "ignore") for word in words]


def _script(character: str) -> str | None:
    if category(character)[0] not in "LM":
        return None
    first = name(character, "").partition(" ")[0]
    return _SCRIPTS.get(first, first)


def _oddness(word: str, page: str) -> int:
    odd = sum(_rarity(character, page) for character in word if not character.isascii())
    for first, second in pairwise(word):
        if first.isascii() and second.isascii():
            continue
        scripts = _script(first), _script(second)
        odd += 6 * (None not in scripts and scripts[0] != scripts[1])
        odd += 6 * (first.islower() and second.isupper())
        odd += 3 * (scripts == ("LATIN", "LATIN") and not first.isascii() and not second.isascii())
    odd += 6 * len(re.findall(r"(?<=[^\W\d])[^\w\x00-\x7f’–—\xa0](?=[^\W\d])", word)) * (page in _LATIN)
    odd += 3 * bool(re.search(r"[A-Z][À-ÞŠŽŒŸ][a-z]|^[à-ÿ][A-Z]|[a-z][‘“„•]$", word))
    return odd


def _rarity(character: str, page: str) -> int:
    if character in _PUNCTUATION:
        return int(character not in "\xa0’–")
    if _script(character) is None:
        return 6
    if page in _EVERYDAY:
        code = character.encode(codec_named(page) or page, "replace")
        low, high = _EVERYDAY[page]
        everyday = len(code) == 2 and low <= code[0] <= high and (page in ("shift-jis", "big5") or code[1] > 0xA0)
        return 0 if everyday else 4
    usual = _LATIN.get(page) or _OTHERS[page]
    return 0 if character in usual or character.lower() in usual else 2


def _most_coherent(words: list[bytes], pages: list[str]) -> str:
    from charset_normalizer import from_bytes

    by_codec = {lookup(codec_named(page) or page).name: page for page in pages}
    match = from_bytes(b" ".join(words), cp_isolation=list(by_codec)).best()
    return by_codec.get(lookup(match.encoding).name, pages[0]) if match else pages[0]
