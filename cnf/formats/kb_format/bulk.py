"""A fast path for `reader.parse_document`: it keeps the plain lines of a file as lazy entries.

A line stays as text if it parses by itself, and so do the lines above and below it. Then it has no
comment and is not part of a longer statement. The other lines go through the reader.
"""

from __future__ import annotations

import re
from array import array
from contextlib import suppress

from cnf.errors import ParseError
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import parse_document, parse_lines
from cnf.formats.kb_format.schemas import Overrides
from cnf.formats.lazy_entries import LazyLines
from cnf.grounding import Scope
from cnf.parsing.fast_parser import fast_parse, plain_lines
from cnf.parsing.parser import normalize
from cnf.parsing.symbols import Spellings
from cnf.support import fast_paths
from cnf.support.progress import announce

_BLANK = -2
_LINES_AT_ONCE = 10_000


def read_document(
    text: str, file: str, scope: Scope | None = None, let: Overrides | None = None
) -> Document:
    """The same result as `parse_document`, which still reads files with errors or queries."""
    if fast_paths.ENABLED and "/*" not in text:
        with suppress(ParseError):
            if document := _with_lazy_entries(normalize(text), file, scope, let):
                return document
    return parse_document(text, file, scope, let)


def _with_lazy_entries(
    text: str, file: str, scope: Scope | None, let: Overrides | None
) -> Document | None:
    lines = text.split("\n")
    spellings, starts = Spellings(), list[int]()
    announce("reading lines", starts.__len__, len(lines))
    for first in range(0, len(lines), _LINES_AT_ONCE):
        starts += plain_lines(lines[first : first + _LINES_AT_ONCE], spellings)
    # A line that mentions a name of `let` may be a schema, however plain it looks.
    if constants := {*(scope or ()), *re.findall(r"let\s+(\w+)\s*=", text)}:
        for index, line in enumerate(lines):
            if not constants.isdisjoint(re.findall(r"\w+", line)):
                starts[index] = -1
    filled = array("i", [index for index, start in enumerate(starts) if start != _BLANK])
    eager = {*filled[:1], *filled[-1:]}
    for position, index in enumerate(filled):
        if starts[index] < 0:
            eager.update(filled[max(0, position - 1) : position + 2])
    rest = [""] * len(lines)
    for index in eager:
        rest[index] = lines[index]
    parsed = (fast_parse(lines[at][starts[at] :], Spellings()) for at in filled if not rest[at])
    other_names = (name for each in parsed if each is not None for name in each.symbols)
    document = parse_lines(rest, file, Spellings(), scope, let, other_names)
    if document is None:
        return None
    if document.schemas or document.lets:
        spellings = document.spellings  # The others include the indices in a schema's body.
    else:
        spellings.update(document.spellings)
        document.spellings = spellings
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
    if document.schemas or document.lets:
        schema_labels = {each.label for each in document.schemas}
        if any(label in schema_labels for at, label in lazy.labels.items() if at not in lazy.made):
            return None
        lazy.complete_spellings()
    document.entries, document.lazy = [], lazy
    return document
