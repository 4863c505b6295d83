"""Runs each request's work in a thread of its own, with progress, cancelling and limits.

A search stops when it next checks its budget. Parsing and grounding have no budget, so a thread
that goes on gets an asynchronous exception, which the library survives as it does Ctrl-C.
"""

from __future__ import annotations

import asyncio
import ctypes
import sys
from collections.abc import Awaitable, Callable
from contextlib import suppress
from threading import Lock, Thread, get_ident
from time import monotonic
from traceback import walk_stack
from typing import Any

from cnf.support.progress import Board
from kb.console.status_text import progress_notes
from kb.web.errors import RequestError
from kb.web.limits import Limits
from kb.web.memory import MemoryWatch
from solvers.budget import SEVERAL_THREADS, Cancelled, Gauge, Meter, run_cancellable

_SECONDS_BETWEEN_INTERRUPTS = 0.2
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.02
_SECONDS_TO_FREE_MEMORY = 1


class Job:
    def __init__(self, doing: str) -> None:
        self.doing = doing
        self.overall: Gauge | None = None
        self._loop = asyncio.get_running_loop()
        self.outcome: asyncio.Future[str | BaseException] = self._loop.create_future()
        self._started = monotonic()
        self._is_stopped = False
        self._thread: int | None = None  # only while it may be interrupted
        self._lock = Lock()

    def run(self, work: Callable[[Job], str], finish: Callable[[], object]) -> None:
        """In the job's thread."""
        thread = get_ident()
        Board.by_thread[thread] = Meter.by_thread[thread] = None
        outcome: str | BaseException
        try:
            try:
                self._thread = thread
                outcome = run_cancellable(lambda: self._is_stopped, work, self)
            finally:
                with self._lock:
                    self._thread = None
                    _raise_in(thread, None)
        except BaseException as error:
            # The traceback of stopped work would keep its memory.
            self._thread, outcome = None, cancelled() if self._is_stopped else error
        del Board.by_thread[thread], Meter.by_thread[thread]
        finish()
        with suppress(RuntimeError):  # The server has stopped.
            self._loop.call_soon_threadsafe(self._settle, outcome)

    def stop(self, reason: RequestError, delay: float = _SECONDS_BETWEEN_INTERRUPTS) -> None:
        """The reply is sent at once, and the thread ends soon after."""
        if not self.outcome.done():
            self._is_stopped = True
            self._settle(reason)
            self._loop.call_later(delay, self._interrupt)

    def progress(self) -> dict[str, Any]:
        thread = self._thread or 0
        stage, gauge = Board.by_thread.get(thread), Meter.by_thread.get(thread)
        notes = ", ".join(progress_notes(self.overall, stage, gauge))
        counted = next((each for each in (self.overall, gauge) if each and each.total), None)
        return {
            "doing": self.doing,
            "text": f"{self.doing}: {notes}" if notes else self.doing,
            "done": counted.done() if counted else None,
            "total": counted.total if counted else None,
            "seconds": round(monotonic() - self._started, 1),
        }

    def _settle(self, outcome: str | BaseException) -> None:
        if not self.outcome.done():
            self.outcome.set_result(outcome)

    def _interrupt(self) -> None:
        with self._lock:
            if self._thread is not None:
                if not _is_importing(self._thread):
                    _raise_in(self._thread, Cancelled)
                self._loop.call_later(_SECONDS_BETWEEN_INTERRUPTS, self._interrupt)


def _raise_in(thread: int, error: type[BaseException] | None) -> None:
    """None withdraws an exception that is still pending."""
    wrapped = None if error is None else ctypes.py_object(error)
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), wrapped)


def _is_importing(thread: int) -> bool:
    """An import that is cut short may leave its module unusable for later requests."""
    top = sys._current_frames().get(thread)
    frames = walk_stack(top) if top else ()
    return any(frame.f_code.co_filename.startswith("<frozen importlib") for frame, _ in frames)


class Jobs:
    def __init__(self, limits: Limits, free_memory: Callable[[], None]) -> None:
        self._limits, self._free_memory = limits, free_memory
        # In the order of starting. Those that were stopped stay until their threads end.
        self._running: dict[Job, None] = {}
        self._memory_watcher: asyncio.Task[None] | None = None
        self._named: dict[str, Job] = {}

    def find(self, name: str) -> Job:
        if name not in self._named:
            raise RequestError("no request with this id is running", "not_found")
        return self._named[name]

    def stop_all(self) -> None:
        for job in list(self._running):
            job.stop(RequestError("the server is stopping", "cancelled"))

    async def run(
        self,
        work: Callable[[Job], str],
        doing: str,
        name: str | None,
        disconnection: Callable[[], Awaitable[object]],
    ) -> str:
        most, seconds = self._limits.running, self._limits.seconds
        if len(self._running) >= most:
            raise RequestError(f"{most} requests are running: try again, or cancel one", "busy")
        if name in self._named:
            raise RequestError("a request with this X-Request-Id is running")
        if Meter.thread is None:
            Meter.thread = SEVERAL_THREADS
        job = Job(doing)
        self._running[job] = None
        if self._memory_watcher is None or self._memory_watcher.done():
            watch = MemoryWatch(self._limits.memory_bytes)
            self._memory_watcher = asyncio.create_task(self._watch_memory(watch))
        if name:
            self._named[name] = job
        Thread(target=job.run, args=(work, lambda: self._running.pop(job)), daemon=True).start()
        late = RequestError(f"stopped at the server's limit of {seconds:g} s", "time_limit")
        timer = asyncio.get_running_loop().call_later(seconds, job.stop, late)
        watcher = asyncio.ensure_future(disconnection())
        watcher.add_done_callback(lambda _: job.stop(cancelled()))
        try:
            outcome = await asyncio.shield(job.outcome)
        finally:
            timer.cancel()
            watcher.cancel()
            self._named.pop(name or "", None)
        if isinstance(outcome, BaseException):
            raise outcome if isinstance(outcome, Exception) else cancelled()
        return outcome

    async def _watch_memory(self, watch: MemoryWatch) -> None:
        """Memory is not known by thread, so requests are stopped one by one, the latest first."""
        most = self._limits.memory_bytes
        message = f"stopped at the server's limit of {most:,} bytes of memory: use the command line"
        while self._running:
            await asyncio.sleep(_SECONDS_BETWEEN_MEMORY_CHECKS)
            if not watch.has_grown_too_far():
                continue
            self._free_memory()
            active = [job for job in list(self._running) if not job.outcome.done()]
            if watch.is_over() and active:
                active[-1].stop(RequestError(message, "out_of_memory"), delay=0)
                deadline = monotonic() + _SECONDS_TO_FREE_MEMORY
                while active[-1] in self._running and monotonic() < deadline:
                    await asyncio.sleep(_SECONDS_BETWEEN_MEMORY_CHECKS)


def cancelled() -> RequestError:
    return RequestError("the request was cancelled", "cancelled")
