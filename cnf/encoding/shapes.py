"""Conversion by sympy, once for each small shape.

A shape is a sentence with its negations pushed to the leaves and every leaf left blank, so
`A <=> B | C` and `~X <=> ~(Y & Z)` have the same one. sympy sees numbered placeholders,
never a user's text. Shapes are small by construction, so recursion over them is bounded.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import prod
from typing import Any

from cnf.rewriting.junctions import Signed
from cnf.sentence import And, Cardinality, Iff, Implies, Not, Or, Sentence, Symbol, Xor, size_of

# LEAF, or an operator ("And", "Or" or "Xor") followed by the shapes of its operands.
Shape = tuple[Any, ...]
# Clauses over the leaves, which count from 1.
Template = tuple[tuple[int, ...], ...]

LEAF: Shape = ()
_LARGEST_SHAPE = 20  # nodes
_MOST_CLAUSES = 12


def clauses_by_shape(
    node: Sentence, positive: bool
) -> tuple[Template, list[tuple[Symbol, bool]]] | None:
    """A template and its leaves. None unless the sentence is small, with symbols for leaves."""
    if size_of(node) > _LARGEST_SHAPE:
        return None
    leaves: list[Signed] = []
    shape = shape_of(node, positive, leaves)
    symbols = [(leaf, sign) for leaf, sign in leaves if type(leaf) is Symbol]
    clauses = template(shape) if len(symbols) == len(leaves) else None
    return None if clauses is None else (clauses, symbols)


def shape_of(node: Sentence, positive: bool, leaves: list[Signed]) -> Shape:
    """The shape of a small sentence. Its leaves are appended to `leaves`, left to right."""
    kind, args = type(node), node.args
    if kind is Not:
        return shape_of(args[0], not positive, leaves)
    if not args or isinstance(node, Cardinality):
        leaves.append((node, positive))
        return LEAF
    if kind is And or kind is Or:
        operator = "And" if (kind is And) == positive else "Or"
        signs = [positive] * len(args)
    elif kind is Implies:
        operator, signs = "Or" if positive else "And", [not positive, positive]
    else:
        assert kind is Xor or kind is Iff
        operator, signs = "Xor", [(kind is Xor) == positive] + [True] * (len(args) - 1)
    shape: list[Any] = [operator]
    for arg, sign in zip(args, signs, strict=True):
        operand = shape_of(arg, sign, leaves)
        if operand and operand[0] == operator:
            shape += operand[1:]
        else:
            shape.append(operand)
    return tuple(shape)


@lru_cache(maxsize=4096)
def template(shape: Shape) -> Template | None:
    """The clauses of a shape, or None when distribution would make too many."""
    if _clause_counts(shape)[0] > _MOST_CLAUSES:
        return None
    from sympy.logic import boolalg

    converted = boolalg.to_cnf(_to_sympy(shape, count(1)), simplify=False)
    clauses = [
        sorted(map(_leaf_number, boolalg.disjuncts(clause)), key=_by_leaf)
        for clause in boolalg.conjuncts(converted)
    ]
    # sympy's sets come in an order that depends on the hash seed.
    return tuple(sorted(map(tuple, clauses), key=lambda clause: list(map(_by_leaf, clause))))


def _clause_counts(shape: Shape) -> tuple[int, int]:
    """How many clauses distribution gives for the shape and for its negation."""
    if not shape:
        return 1, 1
    plain, negated = zip(*map(_clause_counts, shape[1:]), strict=True)
    if shape[0] == "And":
        return sum(plain), prod(negated)
    if shape[0] == "Or":
        return prod(plain), sum(negated)
    odd, even = plain[0], negated[0]
    for holds, fails in zip(plain[1:], negated[1:], strict=True):
        odd, even = odd * holds + even * fails, odd * fails + even * holds
    return odd, even


def _to_sympy(shape: Shape, numbers: Iterator[int]) -> Any:
    import sympy

    if not shape:
        return sympy.Symbol(f"p{next(numbers)}")
    return getattr(sympy, shape[0])(*[_to_sympy(operand, numbers) for operand in shape[1:]])


def _leaf_number(literal: Any) -> int:
    return int(literal.name[1:]) if literal.is_Symbol else -int(literal.args[0].name[1:])


def _by_leaf(literal: int) -> tuple[int, int]:
    return abs(literal), literal
