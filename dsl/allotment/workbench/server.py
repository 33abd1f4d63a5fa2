"""Serves the page and its runs, on the loopback address and behind the guard."""

from __future__ import annotations

import secrets
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI, HTTPException
from fastapi.responses import FileResponse
from nicegui import ui

from allotment.api.memory import free_as_usual
from allotment.workbench.guard import Guard
from allotment.workbench.page import open_page
from allotment.workbench.runs import Runs
from allotment.workbench.saving import SpecFile

_LOOPBACK = "127.0.0.1"
# A page that was cut off, as by a laptop's sleep, keeps its unsaved text for this long.
_RECONNECT_SECONDS = 3600


def serve(spec: Path, announce: Callable[[str], None]) -> None:
    """Until Ctrl-C. `announce` is given the address once it can be opened. Raises Mistakes for an unreadable spec."""
    SpecFile(spec)
    free_as_usual()
    token = secrets.token_urlsafe(32)
    with socket.create_server((_LOOPBACK, 0)) as listener, suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        guarded = Guard(_application(spec), token, port)
        config = uvicorn.Config(guarded, log_level="error", proxy_headers=False, timeout_graceful_shutdown=2)
        announce(f"http://{_LOOPBACK}:{port}/?token={token}")
        uvicorn.Server(config).run([listener])


def _application(spec: Path) -> FastAPI:
    application, runs = FastAPI(openapi_url=None), Runs(spec)

    @application.get("/runs/{folder}/{name}")
    def file_of_run(folder: str, name: str) -> FileResponse:
        if (path := runs.offered(folder, name)) is None:
            raise HTTPException(404)
        return FileResponse(path, headers={"Cache-Control": "no-store"})

    ui.run_with(
        application,
        root=lambda: open_page(spec, runs),
        title=f"{spec.name} – Allotment",
        language="en-US",
        reconnect_timeout=_RECONNECT_SECONDS,
        binding_refresh_interval=None,
        show_welcome_message=False,
    )
    return application
