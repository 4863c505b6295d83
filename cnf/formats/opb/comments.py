"""What OPB has no syntax for, kept in comments: the names, and the sentences as they were told.

The sentences are read in place of the constraints only while a checksum shows that nothing after
it was edited.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

from cnf.entry import Entry, Source
from cnf.errors import shorten
from cnf.formats.document import Document, Objective
from cnf.formats.kb_format.writer import format_statement
from cnf.formats.unused import Unused
from cnf.parsing.parser import parse_from
from cnf.text.names import quote, unquote
from cnf.text.numbers import spell_number

_VERSION = "1"
_QUOTED = r'"(?:[^"\\\n]|\\.)+"'
_NAME = re.compile(rf"(?m)^\* name (x[0-9]+) ({_QUOTED})[ \t]*$")
_MARK = re.compile(r"(?m)^\* entail-sentences (\S+) (\S+)")
_SENTENCE = re.compile(rf"\* (?:sentence|label ({_QUOTED})|cost (-?[0-9]{{1,4000}})) (.+)")


def name_lines(names: Iterable[str]) -> Iterator[str]:
    for number, name in enumerate(names, 1):
        yield f"* name x{number} {quote(name)}\n"


def read_names(text: str, unused: Unused) -> dict[str, str]:
    """By variable. No two are the same."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for variable, quoted in _NAME.findall(text):
        name = unquote(quoted)
        if variable in names or name in taken:
            reason = "a variable has one name, and a name one variable"
            unused.add(None, f"the name {shorten(quoted)} for {variable}", reason)
        else:
            names[variable] = name
            taken.add(name)
    return names


def with_origin(document: Document, lines: list[str]) -> list[str]:
    """The lines, after the comments from which `read_origin` gives the document back."""
    comments = []
    for entry in document.all_entries():
        kind = "sentence" if entry.label is None else f"label {quote(entry.label)}"
        comments.append(f"* {kind} {format_statement(Entry(entry.sentence))}\n")
    for sentence, weight in document.objective.terms if document.objective else ():
        comments.append(f"* cost {spell_number(weight)} {format_statement(Entry(sentence))}\n")
    lines = comments + lines
    return [f"* entail-sentences {_VERSION} {_checksum(''.join(lines))}\n", *lines]


def read_origin(text: str, file: str, plain: Document, unused: Unused) -> Document | None:
    """`plain` is the file as its constraints have it."""
    mark = _MARK.search(text)
    if mark is None:
        return None
    first, rest = text.count("\n", 0, mark.start()) + 1, text[mark.end() :]
    is_edited = re.search(r"(?m)^[ \t]*[^*\s]", text[: mark.start()]) or mark[2] != _checksum(rest)
    if is_edited or mark[1] != _VERSION:
        cause = "the file was edited" if mark[1] == _VERSION else "a later entail wrote it"
        unused.add(first, "the list of sentences", f"{cause}, so only the constraints are read")
        return None
    entries, costs = [], []
    for number, line in enumerate(rest.split("\n"), first):
        if found := _SENTENCE.fullmatch(line.strip()):
            label, cost, sentence = found[1], found[2], parse_from(found[3], file)
            if cost:
                costs.append((sentence, int(cost)))
            else:
                entries.append(Entry(sentence, label and unquote(label), Source(file, number)))
    objective = plain.objective and Objective(tuple(costs), plain.objective.is_maximum)
    declared = [unquote(quoted) for _, quoted in _NAME.findall(rest)]
    return replace(plain, entries=entries, declared=declared, objective=objective)


def _checksum(text: str) -> str:
    """Layout does not count, so that other line ends do no harm."""
    lines = filter(None, map(str.strip, text.split("\n")))
    return f"{zlib.crc32(chr(10).join(lines).encode()):08x}"
