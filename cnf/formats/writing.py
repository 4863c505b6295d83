"""The one way in which files are written.

A file is replaced only once its new content is complete. A device, a pipe, or a stream that this
process already has open is written to in place. No command writes over one of its
inputs: see `input_files.py`.
"""

from __future__ import annotations

import errno
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from cnf.errors import ArgumentTypeError, FileError
from cnf.formats.input_files import refuse_input
from cnf.formats.reading import PathLike, file_error, name_of
from cnf.support.imports import module_named

Writable = PathLike | IO[Any]

_COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_MOST_LINKS = 40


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
    """Raise the error that writing would, before long work begins. It changes no file."""
    name = name_of(path)
    refuse_input(name, name)
    folder = os.path.dirname(os.path.realpath(name))
    if os.path.isdir(name):
        code = errno.EISDIR
    elif _descriptor_of(name) is not None:
        return
    elif not (os.path.isdir(folder) and _has_folder(name)):
        code = errno.ENOENT
    elif not os.access(name if os.path.exists(name) else folder, os.W_OK):
        code = errno.EACCES
    else:
        return
    raise file_error("write", name, OSError(code, os.strerror(code)))


def is_replaced(path: PathLike) -> bool:
    """Whether writing makes a whole new file, and does not just add to a stream."""
    name = name_of(path)
    is_file = os.path.isfile(name) or not os.path.exists(name)
    return is_file and _descriptor_of(name) is None


def format_suffix(path: Writable) -> str:
    """The suffix that names the format: `.cnf` for `a.cnf` and for `a.cnf.gz`."""
    stem, suffix = os.path.splitext(name_of(path).lower())
    return os.path.splitext(stem)[1] if suffix in _COMPRESSORS else suffix


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream that becomes `path` if the block succeeds. A suffix such as .gz compresses it."""
    name = name_of(path)
    compressor = _COMPRESSORS.get(os.path.splitext(name)[1].lower())
    try:
        with _open_atomically(name) as stream:
            if compressor is None:
                yield stream
            else:
                with module_named(compressor).open(stream, "wb") as compressed:
                    yield compressed
    except (FileError, BrokenPipeError):
        raise
    except OSError as error:
        raise file_error("write", name, error) from error


@contextmanager
def _open_atomically(name: str) -> Iterator[IO[bytes]]:
    refuse_input(name, name)
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        if not _has_folder(name):
            raise
        mode = None
    except ValueError as error:
        raise file_error("write", name, error) from error
    if (descriptor := _descriptor_of(name)) is not None:
        for earlier in filter(None, (sys.stdout, sys.stderr)):
            earlier.flush()
        with open(descriptor, "wb", closefd=False) as stream:
            yield stream
        return
    # A folder gets its own error from open().
    if not is_replaced(name) or name.endswith(os.sep) or not name:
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


def _has_folder(name: str) -> bool:
    """`realpath` takes `missing/../a` for `a`, a file that the system would not open by that name.
    The same holds for the target of a link."""
    for _ in range(_MOST_LINKS):
        folder = os.path.dirname(name)
        if not os.path.isdir(folder or os.curdir):
            return False
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return True


def _descriptor_of(name: str) -> int | None:
    """The open file that a name such as /dev/stdout or /dev/fd/3 stands for. Opening it again
    would truncate it, and replacing it would lose any other output to it."""
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if last.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(last) if os.path.exists(name) else None
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    for descriptor in (1, 2):
        with suppress(OSError, ValueError):
            if os.path.isfile(name) and os.path.samestat(os.stat(name), os.fstat(descriptor)):
                return descriptor
    return None
