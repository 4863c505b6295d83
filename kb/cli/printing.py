"""Prints the parts of a command's result."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from kb.commands.support.result import Content, Listing, Note, Part, Report
from kb.console import terminal
from kb.console.context import ConsoleContext
from kb.console.screen import size_of, width_of

_ROWS_KEPT = 3  # for the command, the note and the next prompt


def show(context: ConsoleContext, part: Part) -> None:
    if isinstance(part, Report):
        terminal.show(["\n".join(context.report_lines(part))])
        terminal.flush()
    elif isinstance(part, Listing):
        for line in _limited(part.lines, part.limit):
            terminal.show([line])
            if part.is_slow:
                terminal.flush()
    elif isinstance(part, Content):
        terminal.emit(part.pieces, part.path)
    elif isinstance(part, Note):
        terminal.note(part.text)
    else:
        terminal.show([part] if isinstance(part, str) else part)


def _limited(lines: Iterable[str], limit: int | None) -> Iterator[str]:
    """Without a limit a terminal gets a screenful, but always the first line."""
    is_paged = limit is None and sys.stdout.isatty()
    columns, rows = size_of(sys.stdout)
    for shown, line in enumerate(lines):
        if shown == limit:
            terminal.note(f"stopped at the limit of {limit}; there are more")
            return
        if is_paged:
            rows -= max(1, (width_of(line) + columns - 1) // columns)
            if shown and rows < _ROWS_KEPT:
                terminal.note(
                    f"stopped after {shown}; --limit N shows more, and a pipe gets them all"
                )
                return
        yield line
