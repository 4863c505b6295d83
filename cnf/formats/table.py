"""The one table of file formats. A file is read by its content, and written by its suffix."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from cnf.errors import warn_about
from cnf.formats.dimacs.entries import dimacs_document
from cnf.formats.dimacs.reader import looks_like_dimacs, parse_dimacs
from cnf.formats.dimacs.writer import dimacs_lines
from cnf.formats.document import Document
from cnf.formats.kb_format import kb_lines, parse_document
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formats.writing import Writable, format_suffix, write_text
from cnf.formula import Formula


class Format(NamedTuple):
    """Each function that reads takes the content as UTF-8, and the file's name."""

    recognises: Callable[[bytes, str], bool]
    read: Callable[[bytes, str], Document]
    suffixes: tuple[str, ...]
    write: Callable[[Document], Iterator[str]]
    read_formula: Callable[[bytes, str], Formula] | None = None  # if quicker than by entries


DIMACS = Format(
    lambda data, _: looks_like_dimacs(data),
    dimacs_document,
    (".cnf", ".dimacs"),
    lambda document: dimacs_lines(document.formula()),
    lambda data, file: parse_dimacs(data, file).formula,
)
KB = Format(
    lambda data, _: True,
    lambda data, file: parse_document(data.decode(), file),
    (".kb",),
    kb_lines,
)
FORMATS = (DIMACS, KB)  # the first that fits is taken


def load_document(source: Readable) -> Document:
    found, data, file = _open(source)
    return found.read(data, file)


def load_formula(source: Readable) -> Formula:
    found, data, file = _open(source)
    if not data.strip():
        warn_about(file, "it is empty")
    return (
        found.read_formula(data, file) if found.read_formula else found.read(data, file).formula()
    )


def save_document(document: Document, target: Writable) -> None:
    found = next((each for each in FORMATS if format_suffix(target) in each.suffixes), KB)
    write_text(target, found.write(document))


def _open(source: Readable) -> tuple[Format, bytes, str]:
    data, file = read_utf8(source), name_of(source)
    return next(each for each in FORMATS if each.recognises(data, file)), data, file
