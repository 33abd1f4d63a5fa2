"""Small pieces of English that messages and reports share."""

from __future__ import annotations

from collections.abc import Iterable


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[close[0]] if close else None


def did_you_mean(word: str, known: Iterable[str], otherwise: str | None = None) -> str | None:
    near = nearest(word, known)
    return otherwise if near is None else f'Did you mean "{near}"?'


def listed(words: Iterable[str], joint: str = "and", most: int = 6) -> str:
    """`a, b and c`, cut short with a count when there are more than `most`."""
    shown = list(words)
    if len(shown) > most:
        shown = [*shown[: most - 1], f"{len(shown) - most + 1:,} more"]
    return f"{', '.join(shown[:-1])} {joint} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def quoted(words: Iterable[str], joint: str = "and", most: int = 6) -> str:
    return listed((f'"{word}"' for word in words), joint, most)


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
