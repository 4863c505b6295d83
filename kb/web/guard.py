"""The checks that every request passes first, and the headers of every reply.

Any page in the user's browser can send requests to 127.0.0.1. The token keeps out those pages and
the machine's other users. The check of Host defeats DNS rebinding.
"""

from __future__ import annotations

from collections.abc import Container
from secrets import compare_digest

from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from kb.web.errors import RequestError, described

HEADERS = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cache-control": "no-store",
    "cross-origin-resource-policy": "same-origin",
    "cross-origin-opener-policy": "same-origin",
}
_RAW_HEADERS = [(name.encode(), value.encode()) for name, value in HEADERS.items()]


class Guard:
    def __init__(self, app: ASGIApp, port: int, token: str, public: Container[str]) -> None:
        """The paths in `public` need no token."""
        self._app, self._token, self._public = app, token.encode(), public
        names = ["127.0.0.1", "localhost"]
        self._hosts = [f"{name}:{port}" for name in names] + (names if port == 80 else [])

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_RAW_HEADERS]
            await send(message)

        app = self._app
        if refusal := self._refusal(HTTPConnection(scope)):
            status, body = described(refusal)
            app = JSONResponse(body, status)
        await app(scope, receive, send_with_headers)

    def _refusal(self, request: HTTPConnection) -> RequestError | None:
        hosts = request.headers.getlist("host")
        if len(hosts) != 1 or hosts[0].lower() not in self._hosts:
            return RequestError(f"the Host must be {self._hosts[0]}", "forbidden")
        if any(each != f"http://{hosts[0].lower()}" for each in request.headers.getlist("origin")):
            return RequestError("requests from another origin are refused", "forbidden")
        if request.scope["path"] in self._public:
            return None
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            token = request.query_params.get("token", "")
        if not compare_digest(token.encode(errors="replace"), self._token):
            message = "the token is missing or wrong: use the URL that entail serve printed"
            return RequestError(message, "unauthorized")
        return None
