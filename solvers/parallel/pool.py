"""A process pool whose workers end when it is shut down, or when its owner is killed."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from threading import Thread
from typing import Any

from solvers.garbage import collect_seldom
from solvers.parallel.folder import remove_opened_folders


class LocalPool(ProcessPoolExecutor):
    """No process starts before the first task."""

    def __init__(self, jobs: int) -> None:
        # A forked worker would inherit the locks of other threads, and our end of the lifeline.
        context = multiprocessing.get_context("spawn")
        their_end, self._lifeline = context.Pipe(duplex=False)
        super().__init__(jobs, context, _start_worker, (their_end,))
        self._unstarted = jobs

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        with _ctrl_c_held_back():
            # All start now: the pool watches a new worker for death only from the next submit.
            while self._unstarted:
                self._unstarted -= 1
                super().submit(int)
            return super().submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Ends running tasks too, so there is nothing to cancel."""
        self._lifeline.close()
        super().shutdown(wait)


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A worker inherits this, so that Ctrl-C while it starts prints no traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    Thread(target=_end_with, args=(lifeline,), daemon=True).start()


def _end_with(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    remove_opened_folders()
    os._exit(0)
