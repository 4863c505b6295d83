"""Weighted clauses, as the MaxSAT Evaluation writes them: with `p wcnf`, or since 2022 with `h`."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from cnf.errors import ParseError, shorten, warn_about
from cnf.formula import Formula, check_variable_count
from cnf.limits import MAX_VARIABLES

_HEADER = r"p\s+wcnf\s+([0-9]{1,10})\s+([0-9]{1,20})(?:\s+([0-9]{1,4000}))?"
_CLAUSE = r"(h|[0-9]{1,4000})((?:\s+-?[1-9][0-9]{0,9})*)\s+0(?!\S)\s*"
_HARD = rb"h(?:[ \t]+-?[0-9]+)*[ \t]+0[ \t]*(?![^\r\n])"
_FIRST = (
    rb"(?:\s|c[^\r\n]*(?![^\r\n]))*(?:(p[ \t]+wcnf\b|h(?:[ \t]+-?[0-9]+)+\s)"
    rb"|-?[0-9]+(?:[ \t]+-?[0-9]+)+\s|\Z)"
)
_LOOKED_AT = 200_000


class Weighted(NamedTuple):
    hard: Formula
    soft: list[tuple[int, list[int]]]  # what each costs if it is false


def looks_like_wcnf(data: bytes, file: str) -> bool:
    """With no header and no hard clause, only its name tells it from DIMACS."""
    is_named = ".wcnf" in file.lower()[-9:]
    if not (is_named or b"wcnf" in data or b"h " in data or b"h\t" in data):
        return False
    first = re.match(_FIRST, data[:_LOOKED_AT] + b"\n")
    if first is None or first[1] or is_named:
        return first is not None
    return bool(re.search(rb"[\r\n][ \t]*" + _HARD, data))


def refuse_wcnf(_: bytes, file: str) -> NoReturn:
    raise ParseError("this is WCNF, whose weights only entail solve reads", file)


def parse_wcnf(data: bytes, file: str) -> Weighted:
    hard, soft, header = array("i"), [], None
    total, highest, clause = 0, 0, re.compile(_CLAUSE)
    for line, text in _statements(data.decode()):
        if text[0] == "p" and header is None and not total:
            header = re.fullmatch(_HEADER, text)
            if header is None:
                raise ParseError(
                    "the header must be 'p wcnf VARIABLES CLAUSES TOP'", file, line, 1, text
                )
            continue
        at = 0
        while at < len(text):
            found = clause.match(text, at)
            if found is None:
                fault = (
                    f"expected h or a whole weight, then literals and 0, not "
                    f"{shorten(text[at:], 40)}"
                )
                raise ParseError(fault, file, line, at + 1, text)
            literals, at, total = list(map(int, found[2].split())), found.end(), total + 1
            highest = max(highest, *map(abs, literals), 0)
            if highest > MAX_VARIABLES:
                raise ParseError(
                    f"{highest} is past the limit of {MAX_VARIABLES:,} variables",
                    file,
                    line,
                    1,
                    text,
                )
            if found[1] == "h" or (header and header[3] and int(found[1]) >= int(header[3])):
                hard.extend([*literals, 0])
            else:
                soft.append((int(found[1]), literals))
    if header and (highest > int(header[1]) or total != int(header[2])):
        warn_about(
            file,
            f"the header declares {header[1]} variables and {header[2]} clauses, but it has "
            f"{highest} and {total}",
        )
    num_vars = max(highest, int(header[1]) if header else 0)
    check_variable_count(num_vars, len(data))
    return Weighted(Formula._from_flat(hard, num_vars), soft)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Lines, joined until one ends a clause."""
    first, pieces = 0, list[str]()
    for number, line in enumerate(map(str.strip, re.split(r"\r\n?|\n", text)), 1):
        if line and line[0] != "c":
            first = first if pieces else number
            pieces.append(line)
            if line[0] == "p" or (
                line[-1] == "0" and (line[-2:-1].isspace() or (line == "0" and len(pieces) > 1))
            ):
                yield first, " ".join(pieces)
                pieces = []
    if pieces:
        yield first, " ".join(pieces)
