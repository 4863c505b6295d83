"""Binds the port, prints the URL, and runs uvicorn until Ctrl-C."""

from __future__ import annotations

import errno
import os
import secrets
import socket
import sys
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from threading import Thread

import uvicorn

from cnf.errors import EntailError, LimitError, printable
from kb.commands.support.result import Exit
from kb.web.app import Api
from kb.web.limits import Limits
from kb.web.texts import read_with_imports
from solvers.budget import Cancelled

_HOST = "127.0.0.1"
_USUAL_PORT = 8765  # A browser keeps what was typed by origin, so the port should stay the same.


class Server(uvicorn.Server):
    def __init__(self, file: str | None, port: int | None, limits: Limits) -> None:
        text, imports = (None, {}) if file is None else read_with_imports(file)
        if text and len(text.data) > limits.request_bytes:
            most = f"{limits.request_bytes:,} bytes"
            raise LimitError(f"{printable(text.name)} is over the server's limit of {most}")
        self._api = Api(text, imports, limits)
        self.socket = _listening(port)
        port, self.token = self.socket.getsockname()[1], secrets.token_urlsafe(24)
        self.origin = f"http://{_HOST}:{port}"
        config = uvicorn.Config(
            self._api.app(port, self.token),
            access_log=False,  # A URL may hold the token.
            log_config=None,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        super().__init__(config)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._api.jobs.stop_all()
        await super().shutdown(sockets)


def run(
    file: str | None, port: int | None, opens_browser: bool, say: Callable[[str], None]
) -> Exit:
    server = Server(file, port, Limits())
    url = f"{server.origin}/?token={server.token}"
    sys.unraisablehook = _report_unraisable
    with server.socket, suppress(KeyboardInterrupt):
        say(f"The workbench is at {url}")
        say("Ctrl-C stops it.")
        if opens_browser:
            Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run([server.socket])
    return Exit.YES


def _report_unraisable(report: sys.UnraisableHookArgs) -> None:
    """A cancellation that lands in a finalizer is no fault: it is raised again until it holds."""
    if report.exc_type is not Cancelled:
        sys.__unraisablehook__(report)


def _listening(port: int | None) -> socket.socket:
    # asyncio turns Nagle's algorithm off only if the protocol is named. It delays replies by 40 ms.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((_HOST, _USUAL_PORT if port is None else port))
        listener.listen()
    except OSError as error:
        listener.close()
        if port is None:
            return _listening(0)
        is_taken = error.errno == errno.EADDRINUSE
        reason = "is in use" if is_taken else f"cannot be used ({str(error.strerror).lower()})"
        advice = "choose another with --port, or --port 0 for any free one"
        raise EntailError(f"port {port} {reason}: {advice}") from None
    return listener
