"""The channel for Dask. The payload is a task's result, so Dask copies it once to each worker, and
makes it again if every copy is lost."""

from __future__ import annotations

import asyncio
import warnings
from concurrent.futures import Future
from time import monotonic
from typing import Any

from distributed import Client, get_worker
from distributed.cfexecutor import ClientExecutor

from cnf.errors import EntailWarning, WorkerError
from solvers.parallel.channel import Channel
from solvers.parallel.payload import Payload

_SECONDS_BETWEEN_COUNTS = 2
_MOST_UNANSWERED = 5  # counts in a row; a busy scheduler may miss a few
_SECONDS_BEFORE_WARNING = 10


class ClusterChannel(Channel):
    def __init__(self, executor: Client | ClientExecutor, payload: bytes) -> None:
        self._client = executor if isinstance(executor, Client) else executor._client
        placement = {} if isinstance(executor, Client) else executor._kwargs
        self._placement = {**placement, "pure": False}
        # One of our own, so that shutting it down cancels this job alone.
        super().__init__(self._client.get_executor(**self._placement), payload)
        self._shared: Any = None
        self._next_count = 0.0
        self._unanswered = 0
        self._last_had_workers = monotonic()

    def open(self) -> None:
        self.check()
        with warnings.catch_warnings():
            # Dask advises `scatter`, whose data dies with the workers that hold it.
            warnings.filterwarnings("ignore", "Sending large graph")
            self._shared = self._client.submit(Payload, self._payload, **self._placement)

    def send(self, request: bytes, again: bool) -> Future[Any]:
        return self._executor.submit(entail_task, self._shared, request)

    def check(self) -> None:
        """Also follows the number of workers, which may change during a job."""
        if self._client.status != "running":
            raise WorkerError("there is no connection to the Dask scheduler any more")
        if monotonic() < self._next_count:
            return
        try:
            counts = self._client.sync(self._client.scheduler.ncores, callback_timeout=1)
        except (OSError, asyncio.TimeoutError) as error:
            self._unanswered += 1
            if self._unanswered >= _MOST_UNANSWERED:
                raise WorkerError("the Dask scheduler has stopped answering") from error
            return
        finally:
            self._next_count = monotonic() + _SECONDS_BETWEEN_COUNTS
        threads = sum(counts.values())
        self.workers, self._unanswered = max(threads, 1), 0
        if threads:
            self._last_had_workers = monotonic()
        elif monotonic() - self._last_had_workers > _SECONDS_BEFORE_WARNING:
            self._last_had_workers = float("inf")
            warnings.warn("the cluster has no workers; waiting for one", EntailWarning, 1)

    def close(self) -> None:
        if self._client.status == "running":
            self._executor.shutdown(wait=False)
        self._shared = None


def entail_task(payload: Payload, request: bytes) -> bytes | None:
    """Dask lets a cancelled task run on, so it watches its own state. That also stops it when
    its client is gone."""
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return payload.serve(request, lambda: task.state == "cancelled")
