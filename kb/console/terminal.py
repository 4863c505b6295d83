"""All output goes through here. Colour shows only on a terminal."""

from __future__ import annotations

import errno
import os
import re
import sys
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any, TextIO

import click

from cnf.errors import EntailWarning, ParseError, printable
from cnf.formats.writing import write_text
from cnf.text.names import can_encode, respell
from kb.console import waiting

_VERDICT = re.compile(r"\A[^:\n]+")
_COLOURS = {True: "green", False: "red", None: "yellow"}
_LINES_AT_ONCE = 200


@contextmanager
def in_use() -> Iterator[Collection[str]]:
    """Show each distinct warning as one line. Yields those shown so far."""
    shown: dict[str, None] = {}

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown[str(message)] = None
            warn(str(message))

    if sys.stdout is None:
        raise OSError(errno.EBADF, "standard output is closed")
    with warnings.catch_warnings():
        warnings.simplefilter("always", EntailWarning)
        warnings.showwarning = show
        yield shown


def paint(text: str, colour: str, stream: TextIO | None = None) -> str:
    is_terminal = (stream or sys.stdout).isatty()
    if is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        return click.style(text, fg=colour, bold=True)
    return text


def coloured(verdict: bool | None, text: str) -> str:
    """Paints the verdict that `text` starts with."""
    return _VERDICT.sub(lambda found: paint(found[0], _COLOURS[verdict]), text)


def show(lines: Iterable[str]) -> None:
    encoding = _encoding(sys.stdout)
    _write(sys.stdout.writelines, (f"{respell(line, encoding)}\n" for line in lines))


def _write(write: Callable[[Iterable[str]], None], lines: Iterable[str]) -> None:
    """Lines may be slow to come, so the status line is erased only once some are ready."""
    if not waiting.shares_screen():
        write(lines)
        return
    coming = iter(lines)
    while some := list(islice(coming, _LINES_AT_ONCE)):
        with waiting.aside_for_output():
            write(some)


def can_show(text: str) -> bool:
    return text.isprintable() and can_encode(text, _encoding(sys.stdout))


def _encoding(stream: TextIO) -> str:
    return getattr(stream, "encoding", None) or "utf-8"


def emit(pieces: Iterable[str], path: str | None) -> None:
    """Write a file's content: to `path`, or as UTF-8 to standard output."""
    flush()
    if path is None or path == "-":
        _write(partial(write_text, getattr(sys.stdout, "buffer", sys.stdout)), pieces)
    else:
        with waiting.writing(path):
            write_text(path, pieces)


def flush() -> None:
    sys.stdout.flush()


def warn(message: str) -> None:
    _to_stderr("warning", "yellow", printable(message))


def note(message: str) -> None:
    """A remark for the reader, kept out of the output that a program would read."""
    _to_stderr("", "", printable(message))


def report_error(error: Exception | str) -> None:
    if isinstance(error, ParseError):
        _to_stderr("", "", str(error))
    else:
        _to_stderr("error", "red", printable(str(error)))


def _to_stderr(heading: str, colour: str, text: str) -> None:
    if sys.stderr is None:
        return
    # So that the two streams stay in order when they go to one place.
    with suppress(OSError, AttributeError):
        flush()
    with suppress(OSError), waiting.aside():
        prefix = f"{paint(heading, colour, sys.stderr)}: " if heading else ""
        print(prefix + respell(text, _encoding(sys.stderr)), file=sys.stderr, flush=True)
