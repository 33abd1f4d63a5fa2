"""An altered run is no mistake in the command, so refusing one has a status and an exit code of its own."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from allotment.api.altered import Altered
from allotment.basics.messages import Message
from allotment.cli import exits
from allotment.cli.terminal import Terminal


def unless_altered(run: Callable[[Namespace, Terminal], int], arguments: Namespace, terminal: Terminal) -> int:
    try:
        return run(arguments, terminal)
    except Altered as altered:
        (message,) = altered.messages
        terminal.failure("altered", Message(f"{message.text} {message.mend}"))
        return exits.NOT_KEPT
