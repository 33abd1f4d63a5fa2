"""The guard around a mock application, called in process."""

import pytest

from allotment.workbench.guard import Guard

HOST = ("host", "127.0.0.1:8123")
COOKIE = ("cookie", "allot-8123=secret")
OWN_HEADER = (b"set-cookie", b"theme=dark")
either_kind = pytest.mark.parametrize("kind", ["http", "websocket"])


def call(kind, query="", headers=()):
    """Whether the application was reached, and what was sent back."""
    reached, sent = [], []

    async def app(scope, receive, send):
        reached.append(scope)
        if kind == "http":
            await send({"type": "http.response.start", "status": 200, "headers": [OWN_HEADER]})

    async def send(event):
        sent.append(event)

    encoded = [(name.encode(), value.encode()) for name, value in headers]
    scope = {"type": kind, "query_string": query.encode(), "headers": encoded}
    # Stepped by hand: nothing here waits, and the browser tests may hold this thread's event loop.
    with pytest.raises(StopIteration):
        Guard(app, "secret", 8123)(scope, None, send).send(None)
    return bool(reached), sent


def test_the_token_sets_a_cookie_that_then_stands_for_it():
    _, [start] = call("http", "token=secret", [HOST])
    assert OWN_HEADER in start["headers"]
    assert (b"set-cookie", b"allot-8123=secret; Path=/; HttpOnly; SameSite=Strict") in start["headers"]
    _, [start] = call("http", "", [HOST, COOKIE])
    assert start["status"] == 200
    assert (b"x-frame-options", b"SAMEORIGIN") in start["headers"]


@either_kind
@pytest.mark.parametrize(
    ("query", "headers"),
    [
        ("tab=rules&token=secret", [HOST]),
        ("", [HOST, COOKIE, ("origin", "http://127.0.0.1:8123")]),
        ("", [("host", "localhost:8123"), COOKIE, ("origin", "http://localhost:8123")]),
        ("", [HOST, ("cookie", 'odd={"a": 1}; allot-8123=secret; allot-9000=other')]),
        ("token=secret", [HOST, ("cookie", "allot-8123=stale")]),
    ],
)
def test_the_owner_is_let_in(kind, query, headers):
    assert call(kind, query, headers)[0]


@either_kind
@pytest.mark.parametrize(
    ("query", "headers"),
    [
        ("", [HOST]),
        ("token=", [HOST]),
        ("token=secre", [HOST]),
        ("token=secrets", [HOST]),
        ("token=é%ff", [HOST]),
        ("", [HOST, ("cookie", "allot-8123=é")]),
        ("", [HOST, ("cookie", "allot-9000=secret")]),
        ("token=secret", []),
        ("token=secret", [("host", "elsewhere.invalid:8123")]),
        ("token=secret", [("host", "127.0.0.1:9000")]),
        ("token=secret", [HOST, ("host", "elsewhere.invalid")]),
        ("token=secret", [HOST, ("origin", "http://elsewhere.invalid")]),
        ("", [HOST, COOKIE, ("origin", "http://127.0.0.1:9000")]),
        ("", [HOST, COOKIE, ("origin", "http://127.0.0.1:81234")]),
        ("", [HOST, COOKIE, ("origin", "null")]),
    ],
)
def test_anyone_else_is_refused_and_learns_nothing(kind, query, headers):
    reached, sent = call(kind, query, headers)
    assert not reached
    assert "secret" not in repr(sent)
    if kind == "http":
        assert sent[0]["status"] == 403
        assert b"allot edit" in sent[1]["body"]
    else:
        assert [event["type"] for event in sent] == ["websocket.close"]


def test_starting_and_stopping_need_no_token():
    assert call("lifespan")[0]


def test_an_empty_token_is_a_fault():
    with pytest.raises(ValueError, match="empty"):
        Guard(None, "", 8123)
