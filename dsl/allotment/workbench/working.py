"""Calls the API off the page's own thread, and puts whatever goes wrong as messages."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from nicegui import run, ui

from allotment.basics.messages import Message, Mistakes

Done = TypeVar("Done")


async def aside(work: Callable[[], Done]) -> Done:
    """Raises only Mistakes, since a fault must not take the page and its unsaved text with it."""

    def attempt() -> tuple[Done] | Mistakes:
        try:
            return (work(),)
        except Mistakes as mistakes:
            return mistakes
        except KeyboardInterrupt:  # how a solve says that it was stopped with nothing in hand
            return Mistakes(Message("Stopped before an assignment was found.", severity="warning"))
        except Exception as error:
            text = f"This is a fault in Allotment, not in your files: {type(error).__name__}: {error}"
            return Mistakes(Message(text, None, "Please report it to Allotment's maintainers."))

    outcome = await run.io_bound(attempt) or Mistakes(Message("The workbench is closing."))
    if isinstance(outcome, Mistakes):
        raise outcome
    return outcome[0]


def show_messages(messages: Iterable[Message]) -> list[ui.label]:
    return [ui.label(str(message)).classes(f"message {message.severity}") for message in messages]
