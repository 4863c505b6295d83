"""Past a second, a line on a terminal's standard error says what is being done and how far it is.

Whatever else uses the terminal meanwhile does so inside `aside`. When standard error is no
terminal there is no line, and nothing here does anything.
"""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import TYPE_CHECKING, TypeVar

from cnf.support.progress import Board, announce
from solvers.budget import Gauge, Meter

if TYPE_CHECKING:
    from kb.console.status_line import StatusLine

Item = TypeVar("Item")

_NOTHING = nullcontext()
_line: StatusLine | None = None


@contextmanager
def shown(title: str) -> Iterator[None]:
    """Show the status line for the length of a block."""
    global _line
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    from kb.console.status_line import StatusLine

    line = _line = StatusLine(title)
    try:
        line.start()
        yield
    finally:
        _line = None
        line.stop()


def retitle(doing: str) -> None:
    if _line:
        _line.title = doing


def counted(items: Iterable[Item], unit: str, total: int | None = None) -> Iterable[Item]:
    """Count the items on the status line, as the progress of the whole command."""
    return _counting(_line, items, unit, total) if _line else items


def _counting(
    line: StatusLine, items: Iterable[Item], unit: str, total: int | None
) -> Iterator[Item]:
    done = 0
    line.overall = Gauge(unit, lambda: done, total)
    for item in items:
        done += 1
        Meter.gauge = None  # that search is over
        yield item


def aside() -> AbstractContextManager[None]:
    """Takes the line away for the length of a block, which must end at the start of a row."""
    return _line.aside() if _line else _NOTHING


def aside_for_output() -> AbstractContextManager[None]:
    """As `aside`, for a write to standard output. The output is flushed at the end."""
    return _line.aside_for_output() if _line else _NOTHING


def shares_screen() -> bool:
    """Whether standard output may end up on the screen that has the line."""
    return _line is not None and _line.shares_screen


def writing(path: str | None) -> AbstractContextManager[None]:
    """A name such as /dev/stdout may lead to the screen."""
    is_stream = _line and path and (_is_terminal(path) or stat.S_ISFIFO(_mode(path)))
    return aside() if is_stream else _NOTHING


@contextmanager
def reading(path: str) -> Iterator[None]:
    """Time spent typing is not waiting, so the clock starts again after it."""
    if _line and (os.isatty(0) if path == "-" else _is_terminal(path)):
        with _line.aside(starts_over=True):
            yield
    else:
        announce(f"reading {'standard input' if path == '-' else os.path.basename(path)}")
        yield
    Board.stage = None


def _is_terminal(path: str) -> bool:
    return stat.S_ISCHR(_mode(path)) and os.path.realpath(path) != os.devnull


def _mode(path: str) -> int:
    with suppress(OSError, ValueError):
        return os.stat(path).st_mode
    return 0
