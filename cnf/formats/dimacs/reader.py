"""Reads DIMACS as it is found in the wild, and warns wherever it had to judge."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from cnf.encoding.packing import LITERAL_BYTES, unpack
from cnf.entry import Entry
from cnf.errors import LimitError, ParseError, printable, shorten, warn_about
from cnf.formats.dimacs.naming import Comment, read_names
from cnf.formats.dimacs.origin import read_origin
from cnf.formats.dimacs.scanner import Scan
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formula import Formula, check_variable_count
from cnf.limits import MAX_VARIABLES
from cnf.progress import announce

_HEADER = re.compile(rb"p\s+cnf\s+([0-9]{1,30})\s+([0-9]{1,30})(?:\s+0)?(?:\s+c\b.*)?\s*")
_FIRST_CONTENT = re.compile(rb"(?:\A|(?<=[\r\n]))[ \t\f\v]*([^c\s][^\r\n]*)")
# Neither can start a sentence: two names side by side, or a number.
_DIMACS_START = re.compile(rb"p[ \t]+(?:cnf\b|[a-z]+[ \t]+[0-9])|[-+0-9\s]*$(?<=[0-9])")
_LINE = re.compile(rb"[^\r\n]*")
_TRAILER = re.compile(rb"%\s*(?:0\s*)?")


class _Header(NamedTuple):
    variables: int
    clauses: int


class DimacsFile(NamedTuple):
    """As bytes, so that a knowledge base can be asked without importing numpy."""

    scan: Scan
    literals: bytes
    num_vars: int
    num_clauses: int
    names: dict[int, str]
    comments: Sequence[Comment]
    origin: Sequence[Entry] = ()

    @property
    def formula(self) -> Formula:
        return Formula._from_flat(unpack([self.literals]), self.num_vars, self.names, self.origin)


def read_dimacs(source: Readable) -> Formula:
    """Read a DIMACS CNF file from a path or an open file."""
    return parse_dimacs(read_utf8(source), name_of(source)).formula


def looks_like_dimacs(data: bytes) -> bool:
    first = _FIRST_CONTENT.search(data)
    if first is None or _DIMACS_START.match(first[1].rstrip()) is None:
        return False
    # A sentence may run on into a line of numbers: "cell[", then "1".
    return first[1].startswith(b"p") or not data[: first.start()].rstrip().endswith(
        (b"(", b"[", b",")
    )


def parse_dimacs(data: bytes, file: str, want_lines: bool = False) -> DimacsFile:
    announce("reading clauses")
    scan = Scan(data, MAX_VARIABLES, False, want_lines)
    header = _read_header(scan, data, file)
    _check_end(scan, data, file)
    if header is None and not scan.clauses:
        raise ParseError("this is not DIMACS: it has no 'p cnf' line and no clauses", file)
    if header and scan.clauses < header.clauses == scan.lines_with_numbers:
        by_line = Scan(data, MAX_VARIABLES, True, want_lines)
        if by_line.clauses == header.clauses:
            warn_about(
                file,
                f"the header declares {header.clauses} clauses and only {scan.clauses} end in 0; "
                "each line is read as one clause",
            )
            scan = by_line
    # A last 0 beyond the declared count is a flourish, not an empty clause.
    is_stray = bool(header and scan.clauses == header.clauses + 1 and not any(scan.literals[-8:]))
    literals = scan.literals[:-LITERAL_BYTES] if is_stray else scan.literals
    num_vars, num_clauses = (
        max(scan.highest, header.variables if header else 0),
        scan.clauses - is_stray,
    )
    try:
        check_variable_count(num_vars, len(literals) // LITERAL_BYTES)
    except LimitError as error:
        raise LimitError(f"{printable(file)}: {error}") from None
    for message in _disagreements(header, scan.highest, num_clauses, scan.unterminated):
        warn_about(file, message)
    comments = [
        (line, data[start + 1 : end].decode())
        for line, start, end in scan.remarks
        if data.startswith(b"c", start)
    ]
    scan.remarks.clear()
    warn = partial(warn_about, file)
    found = DimacsFile(
        scan, literals, num_vars, num_clauses, read_names(comments, num_vars, warn), comments
    )
    if b"c entail-sentences" not in data:
        return found
    return found._replace(origin=read_origin(comments, found.formula, file, warn) or ())


def _read_header(scan: Scan, data: bytes, file: str) -> _Header | None:
    header = None
    for line, start, end in scan.remarks:
        if not data.startswith(b"p", start):
            continue
        counts = _HEADER.fullmatch(data, start, end)
        if counts is None:
            raise _error("the header must be 'p cnf VARIABLES CLAUSES'", data, file, line, start)
        if header is not None:
            raise _error("a second header: a file holds one formula", data, file, line, start)
        header = _Header(int(counts[1]), int(counts[2]))
    return header


def _check_end(scan: Scan, data: bytes, file: str) -> None:
    at = scan.stopped_at
    if at == len(data) or _TRAILER.fullmatch(data, at):
        return
    token = shorten(data[at : at + 200].split()[0].decode(errors="ignore"), 30)
    if token.startswith("%"):
        trailer = _TRAILER.match(data, at)
        if (
            trailer
            and _FIRST_CONTENT.search(data, trailer.end()) is None
            and data[trailer.end() - 1] in b"\r\n"
        ):
            return
        raise _error("% ends the formula, but more follows it", data, file, scan.line, at)
    if scan.too_large:
        message = f"{token} is past the limit of {MAX_VARIABLES:,} variables"
    else:
        message = f"expected a literal or 0, not {token}"
    raise _error(message, data, file, scan.line, at)


def _disagreements(
    header: _Header | None, highest: int, clauses: int, unterminated: bool
) -> list[str]:
    messages = ["the last clause does not end in 0"] if unterminated else []
    if header is None:
        return [*messages, f"no 'p cnf' line; found {highest} variables and {clauses} clauses"]
    if highest > header.variables:
        messages.append(f"the header declares {header.variables} variables, but it has {highest}")
    if clauses != header.clauses:
        messages.append(f"the header declares {header.clauses} clauses, but it has {clauses}")
    return messages


def _error(message: str, data: bytes, file: str, line: int, at: int) -> ParseError:
    start = max(data.rfind(b"\n", 0, at), data.rfind(b"\r", 0, at)) + 1
    before = data[start:at].decode(errors="replace")
    after = _LINE.findall(data, at, at + 400)[0].decode(errors="ignore")
    return ParseError(message, file, line, len(before) + 1, before + after)
