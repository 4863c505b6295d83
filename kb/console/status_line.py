"""Draws the line of `waiting.py`, from a thread of its own.

The line is drawn and erased only under the lock, never wraps, and leaves the cursor at the start
of its row. So a carriage return and spaces erase it, on any terminal.
"""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import RLock, Thread, get_ident
from time import monotonic, sleep

from cnf.support.progress import Board
from kb.console.screen import size_of, width_of
from kb.console.status_text import status_text
from kb.engine.exits import Held
from solvers.budget import Gauge, Meter

SECONDS_UNSEEN = 1.0
_SECONDS_BETWEEN_DRAWS = 0.1
# The reader of a pipe may print what it gets, at a moment that we cannot know.
_SECONDS_FOR_A_READER = 0.5


class StatusLine:
    def __init__(self, title: str) -> None:
        self.title = title
        self.overall: Gauge | None = None
        self._is_piped = _output_is_piped()
        self.shares_screen = self._is_piped or sys.stdout.isatty()
        self._stream = sys.stderr
        self._lock = RLock()
        self._text = ""  # what is on the screen
        self._is_over = False
        self._started = self._due = 0.0
        self._start_clock()

    def start(self) -> None:
        Board.is_watched, Meter.thread = True, get_ident()
        Thread(target=self._keep_drawing, daemon=True).start()

    def stop(self) -> None:
        self._is_over = True
        with Held(self._lock):
            self._draw("")
        Board.is_watched, Board.stage, Meter.thread, Meter.gauge = False, None, None, None

    @contextmanager
    def aside(self, starts_over: bool = False) -> Iterator[None]:
        with Held(self._lock):
            self._draw("")
            yield
            if starts_over:
                self._start_clock()

    @contextmanager
    def aside_for_output(self) -> Iterator[None]:
        if not self.shares_screen:
            yield
            return
        with Held(self._lock):
            text = self._text
            self._draw("")
            yield
            sys.stdout.flush()
            if self._is_piped:
                self._due = max(self._due, monotonic() + _SECONDS_FOR_A_READER)
            else:
                self._draw(text)  # at once, or it would hardly be seen under a stream of answers

    def _start_clock(self) -> None:
        self._started = monotonic()
        self._due = self._started + SECONDS_UNSEEN

    def _keep_drawing(self) -> None:
        while not self._is_over:
            sleep(_SECONDS_BETWEEN_DRAWS)
            with Held(self._lock):
                if not self._is_over and monotonic() >= self._due:
                    room, seconds = size_of(self._stream).columns - 1, monotonic() - self._started
                    encoding = self._stream.encoding
                    self._draw(status_text(self.title, self.overall, seconds, room, encoding))

    def _draw(self, text: str) -> None:
        if text == self._text:
            return
        if self._is_in_background():
            self._text = ""  # the shell has moved on to another row
            return
        covered = min(width_of(self._text), size_of(self._stream).columns - 1)
        row = f"\r{text}{' ' * (covered - width_of(text))}\r"
        # Ctrl-C may come between the write and the record of it, so record the longer first.
        self._text = max(text, self._text, key=width_of)
        with suppress(OSError, ValueError):
            self._stream.write(row)
            self._stream.flush()
        self._text = text

    def _is_in_background(self) -> bool:
        with suppress(OSError, ValueError):
            if sys.platform != "win32":
                return os.tcgetpgrp(self._stream.fileno()) != os.getpgrp()
        return False


def _output_is_piped() -> bool:
    with suppress(OSError, ValueError):
        mode = os.fstat(sys.stdout.fileno()).st_mode
        return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)
    return False
