"""Where a name that occurs in text is looked up: on the disk, or among files held in memory.

Code that follows such a name, as a model's `imports` do, asks `files()`. So a front end that takes
text from others can keep that text away from the disk.
"""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar


class Disk:
    is_real = True

    def exists(self, path: str) -> bool:
        return os.path.lexists(path)

    def is_file(self, path: str) -> bool:
        return os.path.isfile(path)

    def resolved(self, path: str) -> str:
        return os.path.realpath(path)

    def source(self, path: str) -> str | io.BytesIO:
        """What to give to a reader, for a path that `is_file`."""
        return path


class Memory(Disk):
    """Has only the given files, by their relative paths."""

    is_real = False

    def __init__(self, contents: Mapping[str, bytes]) -> None:
        self._contents = contents

    def exists(self, path: str) -> bool:
        return path in self._contents

    def is_file(self, path: str) -> bool:
        return path in self._contents

    def resolved(self, path: str) -> str:
        return os.path.normpath(os.path.join(os.sep, path))

    def source(self, path: str) -> io.BytesIO:
        stream = io.BytesIO(self._contents[path])
        stream.name = path
        return stream


_DISK = Disk()
_FILES = ContextVar("files", default=_DISK)


def files() -> Disk:
    return _FILES.get()


@contextmanager
def using(chosen: Disk) -> Iterator[None]:
    """For this thread or task."""
    token = _FILES.set(chosen)
    try:
        yield
    finally:
        _FILES.reset(token)
