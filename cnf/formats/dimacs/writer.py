"""A formula as DIMACS text."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator

from cnf.formats.dimacs.naming import name_lines
from cnf.formats.dimacs.origin import origin_lines
from cnf.formats.writing import Writable, write_text
from cnf.formula import Formula


def write_dimacs(formula: Formula | Iterable[Iterable[int]], target: Writable) -> None:
    """Write to a path, atomically, or to an open file. Names go in `c ID NAME` lines."""
    write_text(target, dimacs_lines(formula if isinstance(formula, Formula) else Formula(formula)))


def dimacs_lines(formula: Formula, auxiliary: Container[str] = ()) -> Iterator[str]:
    yield from name_lines(formula.names, auxiliary=auxiliary)
    yield from origin_lines(formula)
    yield f"p cnf {formula.num_vars} {len(formula)}\n"
    for clause in formula:
        yield " ".join([*map(str, clause), "0\n"])
