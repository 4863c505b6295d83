"""The channel for threads, and for any executor that we know nothing about.

A worker that lacks the parcel says so, and the request is sent again with it. Only a worker in
this process can be stopped in mid-task; any other ends the task that it has.
"""

from __future__ import annotations

import os
from concurrent.futures import Executor, Future
from typing import Any
from uuid import uuid4

from solvers.parallel.payload import Parcel

_MOST_RECEIVED = 4  # a worker is not told when a job ends

_own: dict[str, Parcel] = {}  # the jobs that this process is running
_received: dict[str, Parcel] = {}


class Channel:
    def __init__(self, executor: Executor, parcel: bytes) -> None:
        self.workers: int = getattr(executor, "_max_workers", None) or os.cpu_count() or 1
        self._executor = executor
        self._parcel = parcel
        self._token = uuid4().hex

    def open(self) -> None:
        _own[self._token] = Parcel(self._parcel)

    def send(self, request: bytes, again: bool) -> Future[Any]:
        return self._executor.submit(_serve, self._token, request, self._parcel if again else None)

    def receive(self, result: Any) -> bytes | None:
        """The reply in a future's result, or None when the request must be sent again."""
        reply: bytes | None = result
        return reply

    def check(self) -> None:
        """Called while waiting. Raises if the wait is in vain."""

    def close(self) -> None:
        """Stop all work, running or queued."""
        _own.pop(self._token, None)


def _serve(token: str, request: bytes, pickled: bytes | None) -> bytes | None:
    if parcel := _own.get(token):
        return parcel.serve(request, lambda: token not in _own)
    parcel = _received.get(token)
    if parcel is None and pickled is not None:
        for stale in list(_received)[: 1 - _MOST_RECEIVED]:
            _received.pop(stale, None)
        parcel = _received[token] = Parcel(pickled)
    return parcel.serve(request, lambda: False) if parcel else None
