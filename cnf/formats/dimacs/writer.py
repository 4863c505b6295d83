"""A formula as DIMACS text."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator

from cnf.formats.dimacs.naming import name_lines
from cnf.formats.writing import Writable, write_text
from cnf.formula import Formula


def write_dimacs(formula: Formula | Iterable[Iterable[int]], target: Writable) -> None:
    """Write a formula as DIMACS CNF, with its names in `c ID NAME` comments.

    Args:
        formula: A `Formula`, or clauses of integers.
        target: A path or an open file. A path is replaced atomically, and is compressed if it
            ends in `.gz`, `.xz` or `.bz2`.

    Raises:
        FileError: If the path cannot be written.
        ArgumentError: If a literal is 0.
        ArgumentTypeError: If the clauses are not iterables of integers.

    Examples:
        >>> import sys
        >>> write_dimacs([[1, -2], [2]], sys.stdout)
        p cnf 2 2
        1 -2 0
        2 0
    """
    write_text(target, dimacs_lines(formula if isinstance(formula, Formula) else Formula(formula)))


def dimacs_lines(
    formula: Formula, auxiliary: Container[str] = (), plain: bool = False
) -> Iterator[str]:
    yield from name_lines(formula.names, auxiliary=auxiliary)
    if not plain:
        from cnf.formats.dimacs.origin import origin_lines

        yield from origin_lines(formula)
    yield f"p cnf {formula.num_vars} {len(formula)}\n"
    for clause in formula:
        yield " ".join([*map(str, clause), "0\n"])
