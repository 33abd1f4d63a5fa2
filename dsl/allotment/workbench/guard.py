"""Lets through only the browser that was given the printed address. Plain ASGI, so that it sees sockets too."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, MutableMapping
from hmac import compare_digest
from typing import Any
from urllib.parse import parse_qs

Scope = MutableMapping[str, Any]
Event = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Event]]
Send = Callable[[Event], Awaitable[None]]
App = Callable[[Scope, Receive, Send], Awaitable[None]]

_REFUSAL = b"This page is private. Open the whole address that allot edit printed, with its token.\n"
_POLICY_VIOLATION = 1008
# A browser sends the cookie from a page on any port of this computer, so no such page may frame or embed ours.
_PRIVATE = [
    (b"x-frame-options", b"SAMEORIGIN"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"referrer-policy", b"same-origin"),
]


class Guard:
    """The outermost middleware. `token` must be safe in an address, as `secrets.token_urlsafe` makes it."""

    def __init__(self, app: App, token: str, port: int) -> None:
        if not token:
            raise ValueError("The token is empty.")
        self._app = app
        self._token = token
        self._hosts = (f"127.0.0.1:{port}", f"localhost:{port}")
        # Named by port, or two workbenches would overwrite each other's cookie.
        self._cookie = f"allot-{port}={token}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return
        has_token = _among(self._token, parse_qs(scope.get("query_string", b"").decode("latin-1")).get("token", []))
        cookies = [cookie.strip() for line in _headers(scope, b"cookie") for cookie in line.split(";")]
        if not (self._is_local(scope) and (has_token or _among(self._cookie, cookies))):
            await _refuse(scope, send)
            return
        added = list(_PRIVATE)
        if has_token:
            added.append((b"set-cookie", f"{self._cookie}; Path=/; HttpOnly; SameSite=Strict".encode()))

        async def send_privately(event: Event) -> None:
            if event["type"] == "http.response.start":
                event = {**event, "headers": [*event.get("headers", ()), *added]}
            await send(event)

        await self._app(scope, receive, send_privately)

    def _is_local(self, scope: Scope) -> bool:
        hosts = [host.lower() for host in _headers(scope, b"host")]
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            return False
        return all(origin.lower() == f"http://{hosts[0]}" for origin in _headers(scope, b"origin"))


def _headers(scope: Scope, name: bytes) -> list[str]:
    return [value.decode("latin-1") for key, value in scope["headers"] if key.lower() == name]


def _among(secret: str, offered: list[str]) -> bool:
    return any(compare_digest(secret.encode(), each.encode()) for each in offered)


async def _refuse(scope: Scope, send: Send) -> None:
    if scope["type"] == "websocket":
        await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
        return
    headers = [(b"content-type", b"text/plain; charset=utf-8"), (b"content-length", b"%d" % len(_REFUSAL))]
    await send({"type": "http.response.start", "status": 403, "headers": headers})
    await send({"type": "http.response.body", "body": _REFUSAL})
