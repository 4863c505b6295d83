"""What a job sends to each worker once, and how the worker then serves requests with it."""

from __future__ import annotations

import pickle
import traceback
from collections.abc import Callable
from threading import get_ident
from typing import Any, NamedTuple

from cnf.errors import EntailError
from solvers.budget import Cancelled, run_cancellable

Handler = Callable[[Any], Any]


class Failure(NamedTuple):
    """The handler raised. This keeps its errors apart from the executor's own."""

    error: Exception

    @classmethod
    def of(cls, error: Exception) -> Failure:
        """Pickling drops the traceback, which the report of a bug needs."""
        if not isinstance(error, EntailError | MemoryError):
            error = RuntimeError("in a worker:\n" + "".join(traceback.format_exception(error)))
        return cls(error)


class Payload:
    """A pickled function that makes a handler. Each thread gets its own, and keeps it."""

    def __init__(self, pickled: bytes) -> None:
        self._pickled = pickled
        self._handlers: dict[int, Handler] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Payload, (self._pickled,)

    def serve(self, request: bytes, is_over: Callable[[], bool]) -> bytes | None:
        """The pickled reply, or None if the work was cancelled."""
        # It is put back only after a clean run, so a handler that was cut off is never reused.
        handler = self._handlers.pop(get_ident(), None)
        try:
            handler = handler or run_cancellable(is_over, pickle.loads(self._pickled))
            reply = run_cancellable(is_over, handler, pickle.loads(request))
        except Cancelled:
            return None
        except Exception as error:
            return pickle.dumps(Failure.of(error))
        self._handlers[get_ident()] = handler
        return pickle.dumps(reply, pickle.HIGHEST_PROTOCOL)
