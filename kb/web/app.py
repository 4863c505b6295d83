"""The routes. All that they serve is read when the server starts."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Awaitable, Callable, Mapping
from functools import partial

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from cnf.errors import shorten
from kb.web.bases import Bases
from kb.web.context import answer
from kb.web.endpoints import Endpoint, Json, endpoints, let_pairs
from kb.web.errors import RequestError, described
from kb.web.guard import Guard
from kb.web.jobs import Job, Jobs, cancelled
from kb.web.limits import Limits
from kb.web.openapi import description
from kb.web.texts import HERE, Text, example_summary, posted_text, read_examples

_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".png": "image/png",
}
Handler = Callable[[Request], Awaitable[Json | str]]  # a string is JSON already


class Api:
    def __init__(self, file: Text | None, imports: Mapping[str, bytes], limits: Limits) -> None:
        self._limits = limits
        self._bases = Bases(limits.bases, file, imports)
        self.jobs = Jobs(limits, self._bases.close_idle)
        self._examples = read_examples()
        self._endpoints = endpoints()

    def app(self, port: int, token: str) -> ASGIApp:
        handlers: list[tuple[str, str, Handler]] = [
            ("GET", "/openapi.json", self._openapi),
            ("GET", "/api/start", self._start),
            ("GET", "/api/examples/{name:path}", self._example),
            ("POST", "/api/bases", self._open),
            ("DELETE", "/api/bases/{id}", self._close),
            ("GET", "/api/requests/{id}", self._progress),
            ("DELETE", "/api/requests/{id}", self._cancel),
        ]
        for path, endpoint in self._endpoints.items():
            handlers.append(("POST", f"/api/{path}", partial(self._command, endpoint)))
        routes = [Route(path, partial(_respond, run), methods=[how]) for how, path, run in handlers]
        static = _static_files()
        routes += [Route(path, response, methods=["GET"]) for path, response in static.items()]
        app = Starlette(routes=routes, exception_handlers={HTTPException: _no_route})
        app.router.redirect_slashes = False
        return Guard(app, port, token, static.keys())

    async def _openapi(self, request: Request) -> Json:
        return description(self._endpoints, self._limits, f"http://{request.headers['host']}")

    async def _start(self, _: Request) -> Json:
        file = self._bases.file
        return {
            "file": file and {**file.fields(), "id": self._bases.file_id},
            "examples": [*map(example_summary, self._examples.values())],
            "commands": [*self._endpoints],
            "limits": self._limits._asdict(),
        }

    async def _example(self, request: Request) -> Json:
        name = request.path_params["name"]
        if name not in self._examples:
            raise RequestError(f"there is no example {shorten(name)}", "not_found")
        return example_summary(self._examples[name]) | self._examples[name].fields()

    async def _open(self, request: Request) -> str:
        body = await self._body(request)
        let = let_pairs(body.pop("let", None) or [])
        text = posted_text(body, "a base", "input")
        return await self._run(
            request, "loading", lambda _: json.dumps(self._bases.open(text, let).summary())
        )

    async def _close(self, request: Request) -> Json:
        self._bases.close(request.path_params["id"])
        return {}

    async def _progress(self, request: Request) -> Json:
        return self.jobs.find(request.path_params["id"]).progress()

    async def _cancel(self, request: Request) -> Json:
        self.jobs.find(request.path_params["id"]).stop(cancelled())
        return {}

    async def _command(self, endpoint: Endpoint, request: Request) -> str:
        call = endpoint.read(await self._body(request))
        work = partial(answer, call, self._bases, self._limits)
        return await self._run(request, endpoint.command.doing or "working", work)

    async def _run(self, request: Request, doing: str, work: Callable[[Job], str]) -> str:
        # After the body, the only message that can arrive is that the client has gone.
        return await self.jobs.run(
            work, doing, request.headers.get("x-request-id"), request.receive
        )

    async def _body(self, request: Request) -> Json:
        try:
            data = await asyncio.wait_for(self._bytes(request), self._limits.seconds)
        except asyncio.TimeoutError:
            raise RequestError("the body did not arrive in time", "time_limit") from None
        except ClientDisconnect:
            raise cancelled() from None
        try:
            body = json.loads(data, object_pairs_hook=_without_repeats)
            json.dumps(body, ensure_ascii=False, allow_nan=False).encode()  # no lone surrogate
        except (ValueError, RecursionError) as error:
            raise RequestError(f"the body is not JSON: {shorten(str(error), 200)}") from None
        if not isinstance(body, dict):
            raise RequestError("the body must be a JSON object")
        return body

    async def _bytes(self, request: Request) -> bytearray:
        """The bytes are counted as they come, since a chunked body states no length."""
        data, most = bytearray(), self._limits.request_bytes
        async for chunk in request.stream():
            data += chunk
            if len(data) > most:
                raise RequestError(f"a request has at most {most:,} bytes", "request_too_large")
        return data


def _without_repeats(pairs: list[tuple[str, object]]) -> Json:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return found


async def _respond(handler: Handler, request: Request) -> Response:
    try:
        return _json_response(200, await handler(request))
    except Exception as error:
        return _json_response(*described(error))


def _json_response(status: int, body: Json | str) -> Response:
    text = body if isinstance(body, str) else json.dumps(body)
    return Response(text, status, media_type="application/json")


async def _no_route(request: Request, error: Exception) -> Response:
    kind = "method_not_allowed" if getattr(error, "status_code", 0) == 405 else "not_found"
    message = f"there is no {request.method} {shorten(request.scope['path'])}: see /openapi.json"
    return _json_response(*described(RequestError(message, kind)))


def _static_files() -> dict[str, Response]:
    found = {
        f"/{path.relative_to(HERE).as_posix()}": Response(path.read_bytes(), media_type=kind)
        for path in (HERE / "static").rglob("*")
        if (kind := _MEDIA_TYPES.get(path.suffix))
    }
    return found | {"/": found["/static/index.html"], "/favicon.ico": Response(status_code=204)}
