"""Progress on standard error, when that is a terminal."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic


@contextmanager
def progress(title: str, total: int | None = None) -> Iterator[Callable[[], None]]:
    """Yields the function to call after each step."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (title, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    with bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.advance(task)


@contextmanager
def spinner() -> Iterator[None]:
    """Shows the seconds spent, for work of unknown length that turns out to be long."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    finished, started = Event(), monotonic()

    def tick() -> None:
        text = ""
        while not finished.wait(0.5):
            text = f"working: {monotonic() - started:.1f} s (Ctrl-C stops it)"
            print(text, end="\r", file=sys.stderr, flush=True)
        if text:
            print(" " * len(text), end="\r", file=sys.stderr, flush=True)

    ticker = Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield
    finally:
        finished.set()
        ticker.join()
