"""CNF templates: sympy converts each shape of small sentence once.

A shape is a sentence with its negations pushed to the leaves and every leaf left blank, so
`A <=> B | C` and `~X <=> ~(Y & Z)` have the same one, spelled `X.O..))`. sympy sees numbered
placeholders, never a user's text. Shapes are small by construction, so recursion is bounded.

`by_sympy` is the plain step. Importing sympy takes longer than most questions, so its fast path is
`templates.txt`, which stores sympy's results for the common shapes. The table has only canonical
shapes: operands are sorted, and the leaves under one AND or OR share a placeholder.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from itertools import count, product
from math import prod
from typing import Any

from cnf.support import fast_paths

# LEAF, or an operator ("A", "O" or "X") followed by the shapes of its operands.
Shape = tuple[Any, ...]
# Clauses over the leaves, which count from 1.
Template = list[list[int]]
# A placeholder's leaves, and the operator that joins them.
_Group = tuple[str, list[int]]

LEAF: Shape = ()
MOST_CLAUSES = 12
TABLE = os.path.join(os.path.dirname(__file__), "templates.txt")


def flat_template(spelling: str) -> bytes | None:
    """A signed byte for each literal, and 0 after each clause. None if there would be too many."""
    shape = read_shape(spelling)
    if clause_counts(shape)[0] > MOST_CLAUSES:
        return None
    clauses = by_table(shape) if fast_paths.ENABLED else by_sympy(shape)
    return bytes(literal % 256 for clause in clauses for literal in (*clause, 0))


def by_table(shape: Shape) -> Template:
    """The same as `by_sympy`, which it calls only for a shape that the table lacks."""
    if not shape:
        return [[1]]
    canonical, groups = _canonical(shape, count(1))
    clauses = _stored(canonical) or by_sympy(canonical)
    return in_order([each for clause in clauses for each in _expanded(clause, groups)])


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


def _canonical(shape: Shape, numbers: Iterator[int]) -> tuple[Shape, list[_Group]]:
    """The shape as the table has it, and what each of its placeholders stands for."""
    if not shape:
        return LEAF, [("O", [next(numbers)])]
    operands = [_canonical(operand, numbers) for operand in shape[1:]]
    operands.sort(key=lambda operand: spell_shape(operand[0]))
    leaves = [groups[0][1][0] for operand, groups in operands if not operand]
    if leaves and shape[0] != "X":
        alone = int(len(leaves) == len(operands))  # an operator keeps two operands
        operands[alone : len(leaves)] = [(LEAF, [(shape[0], leaves[alone:])])]
    return (shape[0], *(each for each, _ in operands)), [
        group for _, groups in operands for group in groups
    ]


def _expanded(clause: list[int], groups: list[_Group]) -> Iterator[list[int]]:
    choices = []
    for placeholder in clause:
        operator, leaves = groups[abs(placeholder) - 1]
        literals = [leaf if placeholder > 0 else -leaf for leaf in leaves]
        is_disjunction = (operator == "O") == (placeholder > 0)
        choices.append([literals] if is_disjunction else [[literal] for literal in literals])
    return ([literal for part in choice for literal in part] for choice in product(*choices))


def _stored(shape: Shape) -> Template | None:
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
