"""Runs sympy to write `templates.txt`. Run `python -m cnf.encoding.tabulate` after a change."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from cnf.encoding.templates import (
    LEAF,
    MOST_CLAUSES,
    TABLE,
    Shape,
    by_sympy,
    clause_counts,
    spell_shape,
)

MOST_PLACEHOLDERS = 9
_MOST_WITH_XOR = 7


def tabled_shapes() -> list[Shape]:
    every = (
        each
        for size in range(2, MOST_PLACEHOLDERS + 1)
        for top in "AOX"
        for each in _shapes(top, size)
    )
    return sorted(
        (each for each in every if clause_counts(each)[0] <= MOST_CLAUSES), key=spell_shape
    )


def table_line(shape: Shape) -> str:
    words = (
        "".join(chr(96 + each if each > 0 else 64 - each) for each in clause)
        for clause in by_sympy(shape)
    )
    return f"{spell_shape(shape)} {' '.join(words)}\n"


@cache
def _shapes(top: str, size: int) -> list[Shape]:
    """The canonical shapes with this operator on top, and so many placeholders."""
    found = []
    for leaves in range(size + 1) if top == "X" else (0, 1, 2) if size == 2 else (0, 1):
        inner = [
            each
            for part in range(2, size - leaves + 1)
            if part < size
            for other in "AOX"
            if other != top
            for each in _shapes(other, part)
        ]
        sized = [(spell_shape(each).count("."), each) for each in inner]
        for rest in _operands(sized, 0, size - leaves):
            found.append((top, *[LEAF] * leaves, *sorted(rest, key=spell_shape)))
    fitting = (shape for shape in found if min(clause_counts(shape)) <= MOST_CLAUSES)
    return [shape for shape in fitting if size <= _MOST_WITH_XOR or "X" not in spell_shape(shape)]


def _operands(sized: list[tuple[int, Shape]], first: int, size: int) -> Iterator[tuple[Shape, ...]]:
    """Each choice whose sizes add up to `size`. The smallest shapes come first in `sized`."""
    if not size:
        yield ()
    for index in range(first, len(sized)):
        own, shape = sized[index]
        if own > size:
            break
        yield from ((shape, *rest) for rest in _operands(sized, index, size - own))


if __name__ == "__main__":
    with open(TABLE, "w", encoding="ascii", newline="\n") as table:
        table.write("# Made by sympy: see tabulate.py.\n")
        table.writelines(map(table_line, tabled_shapes()))
