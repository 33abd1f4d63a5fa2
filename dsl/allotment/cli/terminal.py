"""All that reaches the screen: results on standard output, and everything else on standard error."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from threading import Lock
from typing import TextIO

from allotment.basics.messages import Message
from allotment.basics.phrases import counted

# Control characters can redraw a terminal or forge a line, and those for writing direction can reorder one.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class Terminal:
    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json
        self.is_watched = sys.stderr is not None and sys.stderr.isatty()
        self._status_width = 0
        self._pen = Lock()

    def result(self, record: object, lines: Callable[[], Iterable[str]]) -> None:
        if self.as_json:
            self._json(record)
        else:
            self.say(*lines())

    def say(self, *lines: str) -> None:
        self._write(sys.stdout, "".join(f"{printable(line)}\n" for line in lines))

    def message(self, message: Message) -> None:
        self._write(sys.stderr, f"{_printable_message(message)}\n\n")

    def mistakes(self, messages: list[Message]) -> None:
        if self.as_json:
            self._json({"status": "mistake", "messages": [message.record() for message in messages]})
            return
        for message in messages:
            self.message(message)
        if (count := sum(message.severity == "mistake" for message in messages)) > 1:
            self._write(sys.stderr, f"{counted(count, 'mistake')} in all.\n")

    def failure(self, status: str, message: Message) -> None:
        self._write(sys.stderr, f"{printable(message.text)}\n")
        if self.as_json:
            self._json({"status": status, "messages": [message.record()]})

    def status(self, line: str) -> None:
        """One line that the next output wipes. It uses no escape codes, which older Windows consoles lack."""
        if self.is_watched:
            # A line that wraps cannot be wiped.
            room = _columns() - 1
            line = printable(line)[:room]
            with self._pen:
                _put(sys.stderr, f"\r{line:<{min(self._status_width, room)}}")
                self._status_width = len(line)

    def _json(self, record: object) -> None:
        import json

        self._write(sys.stdout, json.dumps(record, indent=2) + "\n")

    def _write(self, stream: TextIO | None, text: str) -> None:
        with self._pen:
            if self._status_width:
                _put(sys.stderr, f"\r{' ' * self._status_width}\r")
                self._status_width = 0
            _put(stream, text)


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


def printable(text: str) -> str:
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def _printable_message(message: Message) -> str:
    place = message.place and replace(
        message.place,
        file=printable(message.place.file),
        sheet=message.place.sheet and printable(message.place.sheet),
        header=message.place.header and printable(message.place.header),
        # One character for one, so that the underline stays in its place.
        excerpt=message.place.excerpt and _CONTROLS.sub("?", message.place.excerpt.replace("\t", " ")),
    )
    # A long mend goes on over indented lines.
    mend = message.mend and "\n  ".join(map(printable, message.mend.split("\n  ")))
    return str(replace(message, text=printable(message.text), mend=mend, place=place))


def _put(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # The reader has gone, as after `| head`. The work and its exit code stand, and Python must not flush again.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
