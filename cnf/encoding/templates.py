"""Conversion by sympy, once for each small shape.

A shape is a sentence with its negations pushed to the leaves and every leaf left blank, so
`A <=> B | C` and `~X <=> ~(Y & Z)` have the same one, spelled `X.O..))`. sympy sees numbered
placeholders, never a user's text. Shapes are small by construction, so recursion is bounded.

Importing sympy takes longer than a question, so `templates.txt` keeps what it makes of the common
ones. The table has one order of each shape's operands, and one placeholder for a row of leaves.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from itertools import count, product
from math import prod
from typing import Any

# LEAF, or an operator ("A", "O" or "X") followed by the shapes of its operands.
Shape = tuple[Any, ...]
# Clauses over the leaves, which count from 1.
Template = list[list[int]]
# A placeholder's leaves, and the operator that joins them.
_Row = tuple[str, list[int]]

LEAF: Shape = ()
MOST_CLAUSES = 12
TABLE = os.path.join(os.path.dirname(__file__), "templates.txt")


def packed_template(spelling: str) -> bytes | None:
    """A signed byte for each literal, and 0 after each clause. None if there would be too many."""
    shape = read_shape(spelling)
    if clause_counts(shape)[0] > MOST_CLAUSES:
        return None
    narrow, rows = _narrowed(shape, count(1))
    clauses = [
        each for clause in _kept(narrow) or by_sympy(narrow) for each in _widened(clause, rows)
    ]
    return bytes(literal % 256 for clause in in_order(clauses) for literal in (*clause, 0))


def by_sympy(shape: Shape) -> Template:
    from sympy.logic import boolalg

    converted = boolalg.to_cnf(_to_sympy(shape, count(1)), simplify=False)
    clauses = map(boolalg.disjuncts, boolalg.conjuncts(converted))
    return in_order([list(map(_leaf_number, clause)) for clause in clauses])


def in_order(clauses: Template) -> Template:
    """sympy's sets come in an order that depends on the hash seed."""
    ordered = [sorted(clause, key=_by_leaf) for clause in clauses]
    return sorted(ordered, key=lambda clause: list(map(_by_leaf, clause)))


def read_shape(spelling: str) -> Shape:
    opened: list[list[Any]] = [[]]
    for mark in spelling:
        if mark in ".)":
            closed = LEAF if mark == "." else tuple(opened.pop())
            opened[-1].append(closed)
        else:
            opened.append([mark])
    shape: Shape = opened[0][0]
    return shape


def spell_shape(shape: Shape) -> str:
    return f"{shape[0]}{''.join(map(spell_shape, shape[1:]))})" if shape else "."


def _narrowed(shape: Shape, numbers: Iterator[int]) -> tuple[Shape, list[_Row]]:
    """The shape as the table has it, and what each of its placeholders stands for."""
    if not shape:
        return LEAF, [("O", [next(numbers)])]
    operands = [_narrowed(operand, numbers) for operand in shape[1:]]
    operands.sort(key=lambda operand: spell_shape(operand[0]))
    leaves = [rows[0][1][0] for operand, rows in operands if not operand]
    if leaves and shape[0] != "X":
        alone = int(len(leaves) == len(operands))  # an operator keeps two operands
        operands[alone : len(leaves)] = [(LEAF, [(shape[0], leaves[alone:])])]
    return (shape[0], *(each for each, _ in operands)), [
        row for _, rows in operands for row in rows
    ]


def _widened(clause: list[int], rows: list[_Row]) -> Iterator[list[int]]:
    choices = []
    for placeholder in clause:
        operator, leaves = rows[abs(placeholder) - 1]
        literals = [leaf if placeholder > 0 else -leaf for leaf in leaves]
        is_disjunction = (operator == "O") == (placeholder > 0)
        choices.append([literals] if is_disjunction else [[literal] for literal in literals])
    return ([literal for part in choice for literal in part] for choice in product(*choices))


def _kept(shape: Shape) -> Template | None:
    """A line has a shape and its clauses. The letter a is the first leaf, and A its negation."""
    table = _table()
    start = table.find(f"\n{spell_shape(shape)} ")
    if start < 0:
        return None
    _, *clauses = table[start : table.index("\n", start + 1)].split()
    return [
        [ord(each) - 96 if each.islower() else 64 - ord(each) for each in clause]
        for clause in clauses
    ]


@cache
def _table() -> str:
    with open(TABLE, encoding="ascii") as file:
        return file.read()


def clause_counts(shape: Shape) -> tuple[int, int]:
    """How many clauses distribution gives for the shape and for its negation."""
    if not shape:
        return 1, 1
    plain, negated = zip(*map(clause_counts, shape[1:]), strict=True)
    if shape[0] == "A":
        return sum(plain), prod(negated)
    if shape[0] == "O":
        return prod(plain), sum(negated)
    odd, even = plain[0], negated[0]
    for holds, fails in zip(plain[1:], negated[1:], strict=True):
        odd, even = odd * holds + even * fails, odd * fails + even * holds
    return odd, even


def _to_sympy(shape: Shape, numbers: Iterator[int]) -> Any:
    import sympy

    if not shape:
        return sympy.Symbol(f"p{next(numbers)}")
    return {"A": sympy.And, "O": sympy.Or, "X": sympy.Xor}[shape[0]](
        *[_to_sympy(operand, numbers) for operand in shape[1:]]
    )


def _leaf_number(literal: Any) -> int:
    return int(literal.name[1:]) if literal.is_Symbol else -int(literal.args[0].name[1:])


def _by_leaf(literal: int) -> tuple[int, int]:
    return abs(literal), literal
