"""Writes files so that a failure never damages the one that was there."""

from __future__ import annotations

import errno
import importlib
import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from cnf.errors import ArgumentTypeError, FileError
from cnf.reading import PathLike, file_error, name_of

Writable = PathLike | IO[Any]

_COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}


def write_text(target: Writable, pieces: Iterable[str]) -> None:
    """Write UTF-8 to a path, atomically, or to an open file."""
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            stream.writelines(piece.encode() for piece in pieces)
    elif isinstance(target, io.RawIOBase | io.BufferedIOBase):
        target.writelines(piece.encode() for piece in pieces)
    elif hasattr(target, "write"):
        for piece in pieces:
            target.write(piece)
    else:
        raise ArgumentTypeError(f"expected a path or an open file, not {type(target).__name__}")


def check_writable(path: PathLike) -> None:
    """Raise now what writing would, for use before long work. It touches nothing."""
    name = name_of(path)
    folder = os.path.dirname(os.path.realpath(name))
    if os.path.isdir(name):
        code = errno.EISDIR
    elif not os.path.isdir(folder):
        code = errno.ENOENT
    elif not os.access(name if os.path.exists(name) else folder, os.W_OK):
        code = errno.EACCES
    else:
        return
    raise file_error("write", name, OSError(code, os.strerror(code)))


def format_suffix(path: Writable) -> str:
    """The suffix that names the format: `.cnf` for `a.cnf` and for `a.cnf.gz`."""
    stem, suffix = os.path.splitext(name_of(path).lower())
    return os.path.splitext(stem)[1] if suffix in _COMPRESSORS else suffix


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream that becomes `path` if the block ends well. A suffix such as .gz compresses it."""
    name = name_of(path)
    compressor = _COMPRESSORS.get(os.path.splitext(name)[1].lower())
    try:
        with _open_atomically(name) as stream:
            if compressor is None:
                yield stream
            else:
                with importlib.import_module(compressor).open(stream, "wb") as packed:
                    yield packed
    except (FileError, BrokenPipeError):
        raise
    except OSError as error:
        raise file_error("write", name, error) from error


@contextmanager
def _open_atomically(name: str) -> Iterator[IO[bytes]]:
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        mode = None
    except ValueError as error:
        raise file_error("write", name, error) from error
    # A device or a pipe cannot be replaced, and a folder gets its own error from open().
    if (mode is not None and not stat.S_ISREG(mode)) or name.endswith(os.sep) or not name:
        with open(name, "wb") as stream:
            yield stream
        return
    if mode is not None and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    final = os.path.realpath(name)
    temporary = os.path.join(os.path.dirname(final), f".entail-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as stream:
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, final)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise
