"""Prints results that come one at a time, and may never end."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from kb.console import terminal, waiting
from kb.console.screen import size_of, width_of

_ROWS_KEPT = 3  # for the command, the note and the next prompt


def show_listing(lines: Iterable[str], limit: int | None, is_urgent: bool = False) -> bool:
    """Whether there was any. With `is_urgent`, a pipe gets each as soon as it is found."""
    lines = waiting.counted(lines, "found")
    if limit is not None:
        lines = _up_to(limit, lines)
    elif sys.stdout.isatty():
        lines = _screenful(lines)
    has_any = False
    for line in lines:
        has_any = True
        terminal.show([line])
        if is_urgent:
            terminal.flush()
    return has_any


def _up_to(limit: int, lines: Iterable[str]) -> Iterator[str]:
    for shown, line in enumerate(lines):
        if shown == limit:
            terminal.note(f"stopped at the limit of {limit}; there are more")
            return
        yield line


def _screenful(lines: Iterable[str]) -> Iterator[str]:
    """The first is shown however long it is."""
    columns, rows = size_of(sys.stdout)
    for shown, line in enumerate(lines):
        rows -= max(1, -(-width_of(line) // columns))
        if shown and rows < _ROWS_KEPT:
            terminal.note(f"stopped after {shown}; --limit N shows more, and a pipe gets them all")
            return
        yield line
