"""All output goes through here. Colour shows only on a terminal."""

from __future__ import annotations

import errno
import io
import json
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

import click

from cnf.errors import EntailWarning, ParseError, printable
from cnf.writing import write_text


@contextmanager
def in_use() -> Iterator[None]:
    """Show each distinct warning as one line, and let no character fail to print."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            warn(str(message))

    if sys.stdout is None:
        raise OSError(errno.EBADF, "standard output is closed")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", EntailWarning)
        warnings.showwarning = show
        yield


def paint(text: str, colour: str, stream: TextIO | None = None) -> str:
    is_terminal = (stream or sys.stdout).isatty()
    if is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        return click.style(text, fg=colour, bold=True)
    return text


def show(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)


def show_json(value: object) -> None:
    show([json.dumps(value)])


def emit(pieces: Iterable[str], path: str | None) -> None:
    """Write a file's content: to `path`, or as UTF-8 to standard output."""
    flush()
    write_text(getattr(sys.stdout, "buffer", sys.stdout) if path in (None, "-") else path, pieces)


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
    with suppress(OSError):
        prefix = f"{paint(heading, colour, sys.stderr)}: " if heading else ""
        print(prefix + text, file=sys.stderr, flush=True)
