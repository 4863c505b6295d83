"""A fast path for `reader.parse_document`: it keeps the plain lines of a file as lazy entries.

A line stays as text if it parses by itself, and so do the lines above and below it. Then it has no
comment and is not part of a longer statement. The other lines go through the reader.
"""

from __future__ import annotations

from array import array
from contextlib import suppress

from cnf.errors import ParseError
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import parse_document, parse_lines
from cnf.formats.lazy_entries import LazyLines
from cnf.parsing.fast_parser import plain_lines
from cnf.parsing.parser import normalize
from cnf.parsing.symbols import Spellings
from cnf.support import fast_paths
from cnf.support.progress import announce

_BLANK = -2
_LINES_AT_ONCE = 10_000


def read_document(text: str, file: str) -> Document:
    """The same result as `parse_document`, which still reads files with errors or queries."""
    if fast_paths.ENABLED and "/*" not in text:
        with suppress(ParseError):
            if document := _with_lazy_entries(normalize(text).split("\n"), file):
                return document
    return parse_document(text, file)


def _with_lazy_entries(lines: list[str], file: str) -> Document | None:
    spellings, starts = Spellings(), list[int]()
    announce("reading lines", starts.__len__, len(lines))
    for first in range(0, len(lines), _LINES_AT_ONCE):
        starts += plain_lines(lines[first : first + _LINES_AT_ONCE], spellings)
    filled = array("i", [index for index, start in enumerate(starts) if start != _BLANK])
    eager = {*filled[:1], *filled[-1:]}
    for position, index in enumerate(filled):
        if starts[index] < 0:
            eager.update(filled[max(0, position - 1) : position + 2])
    rest = [""] * len(lines)
    for index in eager:
        rest[index] = lines[index]
    document = parse_lines(rest, file, spellings)
    if document is None:
        return None
    numbers, texts = array("i"), list[str]()
    lazy = LazyLines(file, numbers, texts, spellings)
    made = document.entries[::-1]
    for index in filled:
        if not rest[index]:
            start = starts[index]
            if start:
                lazy.labels[len(texts)] = lines[index][: start - 1].strip()
            numbers.append(index + 1)
            texts.append(lines[index][start:])
        while made and made[-1].source == (file, index + 1):
            entry = lazy.made[len(texts)] = made.pop()
            if entry.label is not None:
                lazy.labels[len(texts)] = entry.label
            numbers.append(index + 1)
            texts.append("")
    if made or len(set(lazy.labels.values())) < len(lazy.labels):
        return None
    document.entries, document.lazy = [], lazy
    return document
