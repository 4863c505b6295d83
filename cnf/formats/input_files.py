"""The files that a command has read, which the writer then refuses to write over.

Files are compared by identity, so a link, another spelling of the path and a redirected stream are
all recognised. Outside `InputFiles.protected` nothing is recorded: a program may load a file and
save it again.
"""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import IO, Any

from cnf.errors import ArgumentError, printable

_CURRENT: ContextVar[InputFiles | None] = ContextVar("input_files", default=None)


class InputFiles:
    def __init__(self, complaint: str = "is an input") -> None:
        self._complaint = complaint
        # A path is looked up anew at each write, since the number of a deleted file is used again.
        self._sources: set[str | int] = set()  # real paths and file descriptors

    @contextmanager
    def protected(self) -> Iterator[None]:
        """Inside the block, each file that is read is added, and none of them can be written."""
        token = _CURRENT.set(self)
        try:
            yield
        finally:
            _CURRENT.reset(token)

    def add(self, source: str | os.PathLike[str] | IO[Any]) -> None:
        with suppress(OSError, ValueError, AttributeError):
            if isinstance(source, str | os.PathLike):
                self._sources.add(os.path.realpath(source))
            else:
                self._sources.add(source.fileno())

    def release(self, path: str) -> None:
        """Allow writing to a file whose whole content is held."""
        self._sources.discard(os.path.realpath(path))

    def refuse(self, target: str | int, name: str) -> None:
        written = _identity(target)
        if written is not None and written in map(_identity, self._sources):
            raise ArgumentError(f"{printable(name)} {self._complaint}: write to another file")


def note_input(source: str | os.PathLike[str] | IO[Any]) -> None:
    if files := _CURRENT.get():
        files.add(source)


def refuse_input(target: str | int, name: str) -> None:
    """Raise ArgumentError if this path or descriptor, called `name`, is a protected input."""
    if files := _CURRENT.get():
        files.refuse(target, name)


def _identity(source: str | int) -> tuple[int, int] | None:
    """None for a pipe or a device, which can be both read and written without loss."""
    with suppress(OSError, ValueError):
        status = os.stat(source)
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None
