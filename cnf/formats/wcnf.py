"""Weighted clauses, as the MaxSAT Evaluation writes them: with `p wcnf`, or since 2022 with `h`."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from math import log10
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from cnf.errors import (
    AmbiguityWarning,
    ArgumentError,
    LimitError,
    ParseError,
    printable,
    shorten,
    warn,
    warn_about,
)
from cnf.formats.dimacs.scanner import first_content
from cnf.formula import Formula, check_variable_count
from cnf.support.limits import MAX_VARIABLES

if TYPE_CHECKING:
    from fractions import Fraction

    _Row = tuple[int | Fraction | None, list[int]]  # a clause after its weight, or None for `h`

_WEIGHT = r"[-+]?\.?[0-9][-+./0-9eE]*"
_HEADER = rf"p\s+wcnf\s+([0-9]{{1,10}})\s+([0-9]{{1,20}})(?:\s+({_WEIGHT}))?"
_CLAUSE = rf"(h|{_WEIGHT})((?:\s+-?[1-9][0-9]{{0,9}})*)\s+0(?!\S)\s*"
_LITERAL_WEIGHT = rb"[\r\n][ \t]*w[ \t]+-?[0-9]"
_HARD = rb"h(?:[ \t]+-?[0-9]+)*[ \t]+0[ \t]*(?![^\r\n])"
_FIRST = (
    rb"(?:\s|c[^\r\n]*(?![^\r\n]))*(?:(p[ \t]+wcnf\b|h(?:[ \t]+-?[0-9]+)+\s)"
    rb"|-?\.?[0-9][-+./0-9eE]*(?:[ \t]+-?[0-9]+)+\s|\Z)"
)
_BYTES_EXAMINED = 200_000
_PLAIN_DIGITS = 100
# One weight with many decimal places makes every other weight as long.
_MOST_SCALED_DIGITS = 200_000_000


class Weighted(NamedTuple):
    hard: Formula
    soft: list[tuple[int | Fraction, list[int]]]  # what each costs if it is false

    def scaled(self) -> tuple[list[tuple[int, list[int]]], int]:
        """The soft clauses with their weights scaled to whole numbers, and the scale."""
        from cnf.text.numbers import common_denominator

        scale = common_denominator(weight for weight, _ in self.soft)
        if len(self.soft) * log10(scale) > _MOST_SCALED_DIGITS:
            raise LimitError(
                f"as whole numbers, the weights are past the limit of {_MOST_SCALED_DIGITS:,} "
                "digits in all: round them"
            )
        return [(int(weight * scale), clause) for weight, clause in self.soft], scale


def looks_like_wcnf(data: bytes, file: str) -> bool:
    """With no header and no hard clause, only its name tells it from DIMACS."""
    if data.startswith(b"p cnf", first_content(data)):
        return False
    is_named = ".wcnf" in file.lower()[-9:]
    if not (is_named or b"wcnf" in data or b"h " in data or b"h\t" in data):
        return False
    first = re.match(_FIRST, data[:_BYTES_EXAMINED] + b"\n")
    if first is None or (data.find(b"w", first.end()) >= 0 and re.search(_LITERAL_WEIGHT, data)):
        return False  # With `w` lines it is DIMACS for a model counter, under `p wcnf`.
    if first[1] or is_named:
        return True
    return bool(re.search(rb"[\r\n][ \t]*" + _HARD, data))


def refuse_wcnf(_: bytes, file: str) -> NoReturn:
    raise ParseError("this is WCNF, whose weights only entail solve reads", file)


def parse_wcnf(data: bytes, file: str) -> Weighted:
    """Weights may also be decimal or negative, as PySAT writes them."""
    rows: list[_Row] = []
    header, top, highest = None, None, 0
    clause = re.compile(_CLAUSE)
    for line, text in _statements(data.decode()):
        at = 0
        try:
            if text[0] == "p":
                header = _header(text, header, bool(rows))
                top = _weight(header[3]) if header[3] else None
                continue
            while at < len(text):
                found = clause.match(text, at)
                if found is None:
                    raise ArgumentError(
                        f"expected h or a weight, then literals and 0, not {shorten(text[at:], 40)}"
                    )
                literals = list(map(int, found[2].split()))
                highest = max(highest, *map(abs, literals), 0)
                if highest > MAX_VARIABLES:
                    raise ArgumentError(
                        f"{highest} is past the limit of {MAX_VARIABLES:,} variables"
                    )
                rows.append((None if found[1] == "h" else _weight(found[1]), literals))
                at = found.end()
        except ArgumentError as error:
            raise ParseError(str(error), file, line, at + 1, text) from None
    if header and (highest > int(header[1]) or len(rows) != int(header[2])):
        warn_about(
            file,
            f"the header declares {header[1]} variables and {header[2]} clauses, but it has "
            f"{highest} and {len(rows)}",
        )
    num_vars = max(highest, int(header[1]) if header else 0)
    check_variable_count(num_vars, len(data))
    return _split_hard_and_soft(rows, top, num_vars, file)


def _header(text: str, earlier: re.Match[str] | None, is_late: bool) -> re.Match[str]:
    header = re.fullmatch(_HEADER, text)
    if header is None:
        raise ArgumentError("the header must be 'p wcnf VARIABLES CLAUSES TOP'")
    if is_late or (earlier and earlier.groups() != header.groups()):
        raise ArgumentError("a file holds one formula, with one header before its clauses")
    return header


def _weight(text: str) -> int | Fraction:
    if text.isdigit() and len(text) <= _PLAIN_DIGITS:
        return int(text)
    from cnf.text.numbers import exact, plain

    return plain(exact(text, "a weight"))


def _split_hard_and_soft(
    rows: list[_Row], top: int | Fraction | None, num_vars: int, file: str
) -> Weighted:
    """A clause is hard if it has `h`, or weighs at least `top`."""
    has_negative = any(weight is not None and weight < 0 for weight, _ in rows)
    known_soft = _leading_soft(rows, top) if has_negative and top is not None else 0
    hard, soft = array("i"), []
    for index, (weight, literals) in enumerate(rows):
        if weight is None or (top is not None and weight >= top and index >= known_soft):
            hard.extend([*literals, 0])
        else:
            soft.append((weight, literals))
    if has_negative:
        _warn_of_negative_weights([weight for weight, _ in soft], top, file)
    return Weighted(Formula._from_flat(hard, num_vars), soft)


def _leading_soft(rows: list[_Row], top: int | Fraction) -> int:
    """How many soft clauses come first, if PySAT wrote the file, and otherwise 0.

    Its top is 1 plus the sum of their weights, so with negative ones it may not be the greatest.
    """
    weights = [weight for weight, _ in rows if weight is not None]
    if len(weights) < len(rows):
        return 0
    count = len(weights)
    while count and weights[count - 1] == top:
        count -= 1
    total = 1 + sum(weights[:count])
    # PySAT may have summed floats, so allow for rounding.
    is_exact = all(weight.denominator == 1 for weight in weights)
    tolerance = 0 if is_exact else max(max(weights), -min(weights))
    while not -tolerance <= (total - top) * 10**9 <= tolerance:
        if count == len(weights):
            return 0
        total, count = total + top, count + 1
    return count


def _warn_of_negative_weights(
    weights: list[int | Fraction], top: int | Fraction | None, file: str
) -> None:
    from cnf.text.numbers import spell_number

    offset = shorten(spell_number(-sum(weight for weight in weights if weight < 0)))
    message = (
        "a negative weight lowers the cost when its clause is false; PySAT charges for the true "
        f"clause instead, so its costs are {offset} higher"
    )
    if top is not None and not all(-top < weight < top for weight in weights):
        message += (
            ". Weights as large as the top are read as soft here, and as hard by PySAT: mark hard "
            "clauses with h to settle it"
        )
    warn(f"{printable(file)}: {message}", AmbiguityWarning)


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
