"""The sentences behind a DIMACS file, carried in its comments.

Clauses alone cannot tell auxiliary variables from symbols, and have no labels. With these
comments a knowledge base comes back as it was written. A checksum ties them to the
clauses and names, so that an edit to either is never ignored.
"""

from __future__ import annotations

import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import replace

from cnf.entry import Entry, Source
from cnf.errors import ParseError
from cnf.formats.dimacs.naming import Comment
from cnf.formats.kb_format.reader import parse_document
from cnf.formats.kb_format.writer import format_statement
from cnf.formats.unused import Unused
from cnf.formula import Formula

_VERSION = "1"
_MARK = re.compile(r" entail-sentences (\d+) ([0-9a-f]{8})\s*")
_PREFIX = " sentence "


def origin_lines(formula: Formula) -> Iterator[str]:
    if formula._origin:
        statements = [format_statement(entry) for entry in formula._origin]
        yield f"c entail-sentences {_VERSION} {_checksum(formula, statements)}\n"
        yield from (f"c{_PREFIX}{statement}\n" for statement in statements)


def read_origin(
    comments: list[Comment], formula: Formula, file: str, unused: Unused
) -> list[Entry] | None:
    """The entries, or None when the file has none that can be trusted."""
    marks = ((line, found) for line, text in comments if (found := _MARK.fullmatch(text)))
    mark_line, mark = next(marks, (0, None))
    if mark is None:
        return None
    carried = {
        line: text.removeprefix(_PREFIX).strip()
        for line, text in comments
        if text.startswith(_PREFIX)
    }
    statements = list(carried.values())
    if mark[1] == _VERSION and mark[2] == _checksum(formula, statements):
        try:
            entries = parse_document("\n".join(statements)).entries
        except ParseError:
            entries = []
        if len(entries) == len(carried):
            return [
                replace(entry, source=Source(file, line))
                for entry, line in zip(entries, carried, strict=True)
            ]
    unused.add(
        mark_line,
        "the list of sentences",
        "the sentences in its comments do not match its clauses, so only the clauses are read",
    )
    return None


def _checksum(formula: Formula, statements: list[str]) -> str:
    text = json.dumps([formula.num_vars, sorted(formula.names.items()), statements])
    return f"{zlib.crc32(formula.literals.astype('<i4').tobytes(), zlib.crc32(text.encode())):08x}"
