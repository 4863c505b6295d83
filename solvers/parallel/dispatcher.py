"""One job on an executor: requests go out, and replies come back as they are ready."""

from __future__ import annotations

import pickle
import sys
from collections.abc import Callable, Iterator
from concurrent import futures
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

from cnf.errors import ArgumentTypeError, EntailError, WorkerError, excerpt, shorten
from solvers.budget import SECONDS_BETWEEN_CHECKS, UNLIMITED, Budget
from solvers.garbage import without_collections
from solvers.parallel.channel import Channel
from solvers.parallel.payload import Failure, Handler

Tag = TypeVar("Tag")

_DIED = "a worker process died: it was killed, or it ran out of memory"


class Lost(NamedTuple):
    """Stands for the reply to a request that the executor failed to run."""

    reason: str


class Dispatcher(Generic[Tag]):
    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._running: dict[Future[Any], tuple[Tag, bytes]] = {}

    @property
    def workers(self) -> int:
        return self._channel.workers

    @property
    def running(self) -> int:
        return len(self._running)

    def start(self, tag: Tag, request: object) -> None:
        """The tag stays here, and comes back with the reply."""
        self._send(tag, pickle.dumps(request, pickle.HIGHEST_PROTOCOL), again=False)

    def collect(self, budget: Budget = UNLIMITED) -> list[tuple[Tag, Any]]:
        """Wait for at least one reply. What the handler raised is raised here."""
        replies: list[tuple[Tag, Any]] = []
        while self._running and not replies:
            budget.check()
            with _as_worker_error():
                self._channel.check()
            futures.wait(self._running, SECONDS_BETWEEN_CHECKS, futures.FIRST_COMPLETED)
            # `wait` overlooks a future that was cancelled from outside.
            for future in [future for future in self._running if future.done()]:
                replies += self._take(future)
        return replies

    def _send(self, tag: Tag, request: bytes, again: bool) -> None:
        with _as_worker_error():
            self._running[self._channel.send(request, again)] = tag, request

    def _take(self, future: Future[Any]) -> list[tuple[Tag, Any]]:
        tag, request = self._running.pop(future)
        if future.cancelled():
            with _as_worker_error():
                self._channel.check()
            return [(tag, Lost("the task was cancelled"))]
        if isinstance(error := future.exception(), BrokenExecutor):
            raise WorkerError(_DIED) from error
        if error is not None:
            return [(tag, Lost(_describe(error)))]
        with _as_worker_error():
            pickled = self._channel.receive(future.result())
        if pickled is None:
            self._send(tag, request, again=True)
            return []
        reply = without_collections(pickle.loads, pickled)
        if isinstance(reply, Failure):
            raise reply.error
        return [(tag, reply)]


@contextmanager
def dispatching(
    executor: Executor, make_handler: Callable[[], Handler]
) -> Iterator[Dispatcher[Any]]:
    """Each worker calls `make_handler` once. Leaving the block stops whatever still runs."""
    payload = pickle.dumps(make_handler, pickle.HIGHEST_PROTOCOL)
    with _as_worker_error():
        channel = _channel_type(executor)(executor, payload)
    try:
        with _as_worker_error():
            channel.open()
        yield Dispatcher(channel)
    finally:
        channel.close()


def check_executor(executor: object) -> None:
    if executor is not None and not isinstance(executor, Executor) and not _is_dask(executor):
        raise ArgumentTypeError(
            f"executor is a concurrent.futures.Executor or a Dask Client, not {excerpt(executor)}"
        )


def _channel_type(executor: Executor) -> Callable[[Any, bytes], Channel]:
    if _is_dask(executor):
        from solvers.parallel.cluster import ClusterChannel

        return ClusterChannel
    if isinstance(executor, futures.ProcessPoolExecutor):
        from solvers.parallel.folder import FolderChannel

        return FolderChannel
    return Channel


def _is_dask(executor: object) -> bool:
    dask = sys.modules.get("distributed")
    return dask is not None and isinstance(executor, dask.Client | dask.cfexecutor.ClientExecutor)


@contextmanager
def _as_worker_error() -> Iterator[None]:
    try:
        yield
    except (EntailError, MemoryError, Warning):
        raise
    except BrokenExecutor as error:
        raise WorkerError(_DIED) from error
    except Exception as error:
        raise WorkerError(f"cannot reach the workers: {_describe(error)}") from error


def _describe(error: BaseException) -> str:
    return shorten(f"{type(error).__name__}: {error}", 300)
