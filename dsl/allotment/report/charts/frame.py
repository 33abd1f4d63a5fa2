"""The table around a chart."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape


def framed(kind: str, title: str, head: str, rows: Iterable[str], style: str) -> str:
    """`head` and `rows` are markup. A chart too wide for the screen scrolls, by keyboard too."""
    body = "\n".join(rows)
    return (
        f'<div class="wide" role="group" aria-label="{escape(title)}" tabindex="0">'
        f'<table class="chart {kind}" style="{style}"><thead><tr>{head}</thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )


def percent(share: float) -> str:
    return f"{100 * share:.4g}%"
