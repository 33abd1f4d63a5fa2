"""Every way of making one slip in the example specs."""

import re
from pathlib import Path

SPECS = sorted((Path(__file__).parents[1] / "specs").glob("*/*.rules"))
_WORD = re.compile(r'#.*|"[^"]*"|\w+(?:\.\d+)?|[<>]=|->|\S')


def single_slips(text):
    """Gives the kind of slip, where it is, and the text with it."""
    words = [word for word in _WORD.finditer(text) if not word[0].startswith("#")]
    for word, following in zip(words, [*words[1:], None], strict=True):
        spelling, start, end = word[0], word.start(), word.end()
        after = end + (text[end : end + 1] == " " and text[start - 1 : start] in ("", " ", "\n"))
        yield "delete", start, text[:start] + text[after:]
        if following and "\n" not in text[end : following.start()]:
            swapped = following[0] + text[end : following.start()] + spelling
            yield "swap", start, text[:start] + swapped + text[following.end() :]
        if spelling[0].isalpha():
            middle = len(spelling) // 2
            misspelt = spelling[:middle] + spelling[middle + 1 :] if len(spelling) > 3 else spelling + spelling[-1]
            yield "misspell", start, text[:start] + misspelt + text[end:]
            yield "capitalize", start, text[:start] + spelling.capitalize() + text[end:]
        if spelling[0] == '"':
            yield "unquote", start, text[:start] + spelling[1:] + text[end:]
            yield "unquote", start, text[:start] + spelling[:-1] + text[end:]
    for line in re.finditer(r"^( *)[^\s#]", text, re.MULTILINE):
        yield "indent", line.start(), text[: line.start()] + ("" if line[1] else "  ") + text[line.end(1) :]
