"""A process pool whose workers end when it is shut down, or when its owner is killed."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from threading import Thread, current_thread, main_thread
from typing import Any

from solvers.garbage import collect_seldom
from solvers.parallel.folder import remove_opened_folders

_MOST_ON_WINDOWS = 61  # it cannot wait for more processes at once


class LocalPool(ProcessPoolExecutor):
    """No process starts before the first task."""

    def __init__(self, jobs: int) -> None:
        jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
        # A forked worker would inherit the locks of other threads, and our end of the parent_pipe.
        context = multiprocessing.get_context("spawn")
        their_end, self._parent_pipe = context.Pipe(duplex=False)
        super().__init__(jobs, context, _start_worker, (their_end,))
        self._unstarted = jobs

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        # All start now: the pool watches a new worker for death only from the next submit.
        while self._unstarted:
            self._unstarted -= 1
            with _ctrl_c_held_back():
                super().submit(int)
        with _ctrl_c_held_back():
            return super().submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Ends running tasks too, so there is nothing to cancel."""
        self._parent_pipe.close()
        # One that is still starting, or is stuck, would be slow to notice the parent_pipe.
        for process in list((self._processes or {}).values()):
            process.kill()
        super().shutdown(wait)


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """So that no worker is left half started, to print a traceback. Workers inherit the mask.
    The handler is for a signal that another thread takes, such as one of numpy's."""
    if not hasattr(signal, "pthread_sigmask") or current_thread() is not main_thread():
        yield
        return
    pressed = []
    handler = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler)
        if pressed:
            signal.raise_signal(signal.SIGINT)


def _start_worker(parent_pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    Thread(target=_end_with, args=(parent_pipe,), daemon=True).start()


def _end_with(parent_pipe: Connection) -> None:
    with suppress(EOFError, OSError):
        parent_pipe.recv_bytes()
    remove_opened_folders()
    os._exit(0)
