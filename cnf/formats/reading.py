"""From a file to UTF-8 bytes: compression, encodings and size limits."""

from __future__ import annotations

import codecs
import errno
import io
import os
import re
import sys
from contextlib import suppress
from typing import IO, Any

from cnf.errors import ArgumentTypeError, FileError, LimitError, printable
from cnf.formats.foreign import foreign_binary
from cnf.formats.input_files import note_input
from cnf.support.imports import module_named
from cnf.support.limits import FREE_DECOMPRESSED_BYTES, MAX_COMPRESSION_RATIO, MAX_FILE_BYTES

PathLike = str | os.PathLike[str]
Readable = PathLike | IO[Any]

_CHUNK = 2**22
_COMPRESSORS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma"} | {
    b"BZh%d%s" % (level, first): "bz2" for level in range(1, 10) for first in (b"1AY&SY", b"\x17rE")
}
# UTF-32 comes first, because one of its marks starts with one of UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CONTROL_BYTES = [bytes([code]) for code in range(9)]
_COMMON_NON_ASCII = "äöüßéèêàâçñáíóôúÄÖÜÉ¬“”’–—•°"
_DOS_END_OF_FILE = b"\x1a"


def name_of(source: Readable) -> str:
    """What errors and sources call this file."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def read_utf8(source: Readable) -> bytes:
    """The content of a path or an open file, decompressed and re-encoded as UTF-8."""
    return to_utf8(read_bytes(source), name_of(source))


def read_bytes(source: Readable) -> bytes:
    """The content of a path or an open file, decompressed."""
    name = name_of(source)
    note_input(source)
    try:
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as stream:
                data = _read_file(stream, name)
        elif hasattr(source, "read"):
            data = _read_file(source, name)
        else:
            raise ArgumentTypeError(f"expected a path or an open file, not {type(source).__name__}")
    except FileError:
        raise
    except (OSError, ValueError) as error:
        raise file_error("read", name, error) from error
    return _decompress(data, name)


def standard_input() -> IO[Any]:
    if sys.stdin is None:
        raise FileError("cannot read standard input: it is closed")
    stream: IO[Any] = getattr(sys.stdin, "buffer", sys.stdin)
    return stream


def file_error(action: str, name: str, cause: Exception) -> FileError:
    reason = getattr(cause, "strerror", None) or str(cause)
    if getattr(cause, "errno", None) == errno.EISDIR:
        reason = "it is a folder"
    error = FileError(printable(f"cannot {action} {name}: {reason[:1].lower()}{reason[1:]}"))
    error.errno = getattr(cause, "errno", None)
    return error


def _read_file(stream: IO[Any], name: str) -> bytes:
    """A file on disk that is too large is refused at once. A pipe has no size to check."""
    with suppress(OSError, ValueError, AttributeError):
        if os.fstat(stream.fileno()).st_size - stream.tell() > MAX_FILE_BYTES:
            raise _too_large(name, MAX_FILE_BYTES)
    return _read_at_most(stream, MAX_FILE_BYTES, name)


def _too_large(name: str, limit: int) -> LimitError:
    return LimitError(f"{printable(name)} holds more than its limit of {limit // 2**20:,} MiB")


def _read_at_most(stream: IO[Any], limit: int, name: str) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        if isinstance(chunk, str):
            chunk = chunk.encode()
        if content.tell():
            content.write(chunk)
        elif chunk.startswith(bytes(8)):
            raise _binary(name)
        else:
            content = io.BytesIO(chunk)  # It copies the chunk only if more is written.
            content.seek(0, io.SEEK_END)
        if content.tell() > limit:
            raise _too_large(name, limit)
    return content.getvalue()


def _decompress(data: bytes, name: str) -> bytes:
    module = next(
        (module for magic, module in _COMPRESSORS.items() if data.startswith(magic)), None
    )
    if module is None:
        return data
    limit = min(MAX_FILE_BYTES, max(FREE_DECOMPRESSED_BYTES, MAX_COMPRESSION_RATIO * len(data)))
    try:
        with module_named(module).open(io.BytesIO(data)) as stream:
            return _read_at_most(stream, limit, name)
    except LimitError as error:
        raise LimitError(
            f"{error} when decompressed; if that is right, decompress it first"
        ) from None
    except (FileError, MemoryError):
        raise
    except Exception as error:  # Each of the three modules has error classes of its own.
        raise file_error("decompress", name, error) from error


def to_utf8(data: bytes, name: str) -> bytes:
    if refusal := foreign_binary(data, name):
        raise FileError(refusal)
    encoding = _detected_encoding(data)
    try:
        if encoding:
            data = data.decode(encoding).encode()
        elif not data.isascii():
            data = _utf8_or_windows(data)
    except (UnicodeError, LookupError) as error:
        raise FileError(
            f"cannot read {printable(name)}: it is not text in UTF-8, UTF-16 or Windows-1252"
        ) from error
    if any(byte in data for byte in _CONTROL_BYTES):
        raise _binary(name)
    return data.removesuffix(_DOS_END_OF_FILE)


def _detected_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if declared := re.match(
        rb"""<\?xml[^>]*encoding=["']((?i:iso-8859|windows)-\d+|KOI8-R)["']""", data
    ):
        return None if data.decode(errors="ignore").encode() == data else declared[1].decode()
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:4096:2], data[1:4096:2]
    if 2 * odd.count(0) > len(odd) and 4 * even.count(0) < len(even):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) and 4 * odd.count(0) < len(odd):
        return "utf-16-be"
    return None


def _utf8_or_windows(data: bytes) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError:
        # Excel's "CSV (Macintosh)" has its own code page, and ends lines with a bare CR.
        if b"\r" in data and b"\n" not in data[: data.find(b"\r") + 2]:
            mac, windows = (data.decode(each, "replace") for each in ("mac_roman", "cp1252"))
            if sum(map(mac.count, _COMMON_NON_ASCII)) > sum(map(windows.count, _COMMON_NON_ASCII)):
                return mac.encode()
        return data.decode("cp1252").encode()
    return data


def _binary(name: str) -> FileError:
    return FileError(f"cannot read {printable(name)}: it is a binary file, not text")
