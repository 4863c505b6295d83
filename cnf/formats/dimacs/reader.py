"""Reads DIMACS with its common deviations, and warns wherever it had to guess."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from cnf.encoding.flat import LITERAL_BYTES, as_array
from cnf.entry import Entry
from cnf.errors import LimitError, ParseError, printable, shorten, warn_about
from cnf.formats.dimacs.naming import read_names
from cnf.formats.dimacs.scanner import Scan, first_content
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formats.unused import Unused
from cnf.formula import Formula, check_variable_count
from cnf.support.limits import MAX_VARIABLES
from cnf.support.progress import announce

# The Model Counting Competition of 2020 had wcnf for `w` lines, and pcnf with the size of `vp`.
_HEADER = re.compile(
    rb"p\s+((?:w|wp|pw|(p))?cnf)\s+([0-9]{1,30})\s+([0-9]{1,30})"
    rb"(?:\s+(?(2)[0-9]+|0))?(?:\s+c\b.*)?\s*"
)
# Neither can start a sentence: two names side by side, or a number.
_DIMACS_START = re.compile(rb"p[ \t]+(?:cnf\b|[a-z]+[ \t]+[0-9])|[-+0-9\s]*$(?<=[0-9])")
_COUNTER_START = rb"(?:w|vp)[ \t]+-?[0-9]"
_ANY_HEADER = rb"[\r\n][ \t]*p[ \t]+[wp]*cnf[ \t]+[0-9]"
_CLAUSE_START = rb"(?<![^\r\n])[ \t\f\v]*[-+0-9]"
_MEANINGFUL_COMMENT = rb"\s*c\s+(?:[0-9]+\$?\s+\S+\s*$|(?:p|t|ind|weights|varname|MUST)\s)"
_LINE = re.compile(rb"[^\r\n]*")
_TRAILER = re.compile(rb"%\s*(?:0\s*)?")


class _Header(NamedTuple):
    variables: int
    clauses: int
    format: str


class DimacsFile(NamedTuple):
    """The literals are bytes, so that a knowledge base can be asked without importing numpy."""

    scan: Scan
    literals: bytes
    num_vars: int
    num_clauses: int
    names: dict[int, str]
    counter_lines: Sequence[tuple[int, str]]  # each `w` or `vp` line, after its number
    header_format: str
    origin: Sequence[Entry] = ()

    @property
    def formula(self) -> Formula:
        return Formula._from_flat(as_array([self.literals]), self.num_vars, self.names, self.origin)


def read_dimacs(source: Readable) -> Formula:
    """Read a DIMACS CNF file.

    A fault that can be repaired, such as a wrong count in the header, gives a `FormatWarning`.

    Args:
        source: A path or an open file. It may be compressed with gzip, xz or bzip2.

    Returns:
        The clauses, with the names that `c ID NAME` comments give.

    Raises:
        FileError: If the file cannot be read, or is not text.
        ParseError: If it is not DIMACS CNF.
        LimitError: If it is too large, or has too many variables.

    Examples:
        >>> import io
        >>> formula = read_dimacs(io.StringIO("c 1 rain\\np cnf 2 1\\n-1 2 0\\n"))
        >>> list(formula), formula.names
        ([[-1, 2]], {1: 'rain'})
    """
    return parse_dimacs(read_utf8(source), name_of(source)).formula


def looks_like_dimacs(data: bytes) -> bool:
    start = first_content(data)
    first = _LINE.match(data, start)[0]  # type: ignore[index]
    if first.startswith((b"w", b"vp")) and re.match(_COUNTER_START, first):
        return bool(re.search(_ANY_HEADER, data))
    if _DIMACS_START.match(first.rstrip()) is None:
        return False
    # A sentence may run on into a line of numbers: "cell[", then "1".
    return first.startswith(b"p") or not data[:start].rstrip().endswith((b"(", b"[", b","))


def parse_dimacs(
    data: bytes, file: str, want_lines: bool = False, unused: Unused | None = None
) -> DimacsFile:
    """A caller that gives `unused` reads the `w` and `vp` lines, and gives the warnings."""
    if unused is not None:
        return _parse(data, file, want_lines, unused)
    unused = Unused(file)
    found = _parse(data, file, want_lines, unused)
    for line, text in found.counter_lines:
        unused.add(line, f"the {text.split()[0]} line", "it is for counting, as by entail count")
    unused.warn()
    return found


def _parse(data: bytes, file: str, want_lines: bool, unused: Unused) -> DimacsFile:
    announce("reading clauses")
    scan = Scan(data, MAX_VARIABLES, False, want_lines)
    header = _read_header(scan, data, file, unused)
    _check_end(scan, data, file, unused)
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
    # A last 0 beyond the declared count is an end marker, not an empty clause.
    is_stray = bool(header and scan.clauses == header.clauses + 1 and not any(scan.literals[-8:]))
    literals = scan.literals[:-LITERAL_BYTES] if is_stray else scan.literals
    num_vars = max(scan.highest, header.variables if header else 0)
    num_clauses = scan.clauses - 1 if is_stray else scan.clauses
    try:
        check_variable_count(num_vars, len(literals) // LITERAL_BYTES)
    except LimitError as error:
        raise LimitError(f"{printable(file)}: {error}") from None
    for message in _disagreements(header, scan.highest, num_clauses, scan.unterminated):
        warn_about(file, message)
    counter_lines = [
        (line, data[start:end].decode())
        for line, start, end in scan.remarks
        if data[start] in b"wv"
    ]
    names = read_names(scan, num_vars, partial(warn_about, file), unused)
    header_format = header.format if header else "cnf"
    found = DimacsFile(scan, literals, num_vars, num_clauses, names, counter_lines, header_format)
    if not any(b"c entail-sentences" in each for each in scan.unnumbered):
        return found
    from cnf.formats.dimacs.origin import read_origin

    return found._replace(origin=read_origin(scan.comments(), found.formula, file, unused) or ())


def _read_header(scan: Scan, data: bytes, file: str, unused: Unused) -> _Header | None:
    """A header may stand twice, as in UniGen's benchmarks, unless it starts a second formula."""
    lines = [each for each in scan.remarks if data.startswith(b"p", each[1])]
    headers = [_parse_header(scan, data, file, *each) for each in lines]
    if len(headers) < 2:
        return headers[0] if headers else None
    chosen = next((each for each in headers if each.clauses == scan.clauses), headers[0])
    first_clause = re.search(_CLAUSE_START, data)
    for (line, start, _), header in zip(lines[1:], headers[1:], strict=True):
        is_late = first_clause is not None and first_clause.start() < start
        if is_late and not header.clauses == headers[0].clauses == scan.clauses:
            raise _error("a second header: a file holds one formula", data, file, line, start)
        if header.variables != headers[0].variables:
            message = "a second header, with another number of variables: keep the right one"
            raise _error(message, data, file, line, start)
    for (line, _, _), header in zip(lines, headers, strict=True):
        if header.clauses != chosen.clauses:
            unused.add(line, "the header", f"another one declares {chosen.clauses} clauses")
    return chosen


def _parse_header(scan: Scan, data: bytes, file: str, line: int, start: int, end: int) -> _Header:
    found = _HEADER.fullmatch(data, start, end)
    # Without `w` lines, wcnf is MaxSAT, whose clauses start with a weight.
    if found is None or (
        found[1] == b"wcnf" and not any(data.startswith(b"w", at) for _, at, _ in scan.remarks)
    ):
        raise _error("the header must be 'p cnf VARIABLES CLAUSES'", data, file, line, start)
    return _Header(int(found[3]), int(found[4]), found[1].decode())


def _check_end(scan: Scan, data: bytes, file: str, unused: Unused) -> None:
    at = scan.stopped_at
    if at == len(data) or _TRAILER.fullmatch(data, at):
        return
    token = shorten(data[at : at + 200].split()[0].decode(errors="ignore"), 30)
    if token.startswith("%"):
        trailer = _TRAILER.match(data, at)
        if (
            trailer
            and first_content(data, trailer.end()) == len(data)
            and data[trailer.end() - 1] in b"\r\n"
        ):
            for line, text in enumerate(data[at:].splitlines(), scan.line):
                if re.match(_MEANINGFUL_COMMENT, text):
                    unused.add(line, "the comment", "% ends the formula, so move it above that")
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
