"""Reads a `.kb` file without making its plain lines into entries.

A line is shelved if it parses by itself, and so do the lines above and below it: then no comment
goes with it, and it is no part of a longer statement. The rest is read in the usual way.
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
from cnf.support.progress import announce

_BLANK = -2
_LINES_AT_ONCE = 10_000


def read_document(text: str, file: str) -> Document:
    """As `parse_document`, which also reports the errors and reads files that have queries."""
    if "/*" not in text:
        with suppress(ParseError):
            if document := _shelved(normalize(text).split("\n"), file):
                return document
    return parse_document(text, file)


def _shelved(lines: list[str], file: str) -> Document | None:
    spellings, starts = Spellings(), list[int]()
    announce("reading lines", starts.__len__, len(lines))
    for first in range(0, len(lines), _LINES_AT_ONCE):
        starts += plain_lines(lines[first : first + _LINES_AT_ONCE], spellings)
    filled = array("i", [place for place, start in enumerate(starts) if start != _BLANK])
    kept = {*filled[:1], *filled[-1:]}
    for at, place in enumerate(filled):
        if starts[place] < 0:
            kept.update(filled[max(0, at - 1) : at + 2])
    rest = [""] * len(lines)
    for place in kept:
        rest[place] = lines[place]
    document = parse_lines(rest, file, spellings)
    if document is None:
        return None
    numbers, texts = array("i"), list[str]()
    shelf = LazyLines(file, numbers, texts, spellings)
    made = document.entries[::-1]
    for place in filled:
        if not rest[place]:
            start = starts[place]
            if start:
                shelf.labels[len(texts)] = lines[place][: start - 1].strip()
            numbers.append(place + 1)
            texts.append(lines[place][start:])
        while made and made[-1].source == (file, place + 1):
            entry = shelf.made[len(texts)] = made.pop()
            if entry.label is not None:
                shelf.labels[len(texts)] = entry.label
            numbers.append(place + 1)
            texts.append("")
    if made or len(set(shelf.labels.values())) < len(shelf.labels):
        return None
    document.entries, document.lazy = [], shelf
    return document
