"""The channel for threads, and for any unknown executor.

A worker that lacks the payload says so, and the request is sent again with it. Only a worker in
this process can be stopped in mid-task; any other ends the task that it has.
"""

from __future__ import annotations

import os
from concurrent.futures import Executor, Future
from typing import Any
from uuid import uuid4

from solvers.parallel.payload import Payload

_MOST_RECEIVED = 4  # a worker is not told when a job ends

_own: dict[str, Payload] = {}  # the jobs that this process is running
_received: dict[str, Payload] = {}


class Channel:
    def __init__(self, executor: Executor, payload: bytes) -> None:
        self.workers: int = getattr(executor, "_max_workers", None) or os.cpu_count() or 1
        self._executor = executor
        self._payload = payload
        self._token = uuid4().hex

    def open(self) -> None:
        _own[self._token] = Payload(self._payload)

    def send(self, request: bytes, again: bool) -> Future[Any]:
        return self._executor.submit(_serve, self._token, request, self._payload if again else None)

    def receive(self, result: Any) -> bytes | None:
        """The reply in a future's result, or None when the request must be sent again."""
        reply: bytes | None = result
        return reply

    def check(self) -> None:
        """Called while waiting. Raises if no reply can come."""

    def close(self) -> None:
        """Stop all work, running or queued."""
        _own.pop(self._token, None)


def _serve(token: str, request: bytes, pickled: bytes | None) -> bytes | None:
    if payload := _own.get(token):
        return payload.serve(request, lambda: token not in _own)
    payload = _received.get(token)
    if payload is None and pickled is not None:
        for stale in list(_received)[: 1 - _MOST_RECEIVED]:
            _received.pop(stale, None)
        payload = _received[token] = Payload(pickled)
    return payload.serve(request, lambda: False) if payload else None
