"""Truth tables as integers. Bit r is row r, in which the symbol at index i has bit i of r."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, reduce
from operator import and_, or_, xor

from cnf.sentence import And, Cardinality, Constant, Iff, Implies, Not, Or, Sentence, Symbol, Xor


def every_row(width: int) -> int:
    return (1 << (1 << width)) - 1


@cache
def columns_of(width: int) -> list[tuple[int, int]]:
    """For each symbol, the rows where it is false and those where it is true, a bit for a row."""
    every = every_row(width)
    falses = [every // ((1 << 2**index) + 1) for index in range(width)]
    return [(rows, every ^ rows) for rows in falses]


def true_rows(nodes: Iterable[Sentence], indices: Mapping[str, int]) -> dict[int, int]:
    """By the id of each node, the rows where it is true. Each node comes after its arguments."""
    columns, every = columns_of(len(indices)), every_row(len(indices))
    tables: dict[int, int] = {}
    for node in nodes:
        if type(node) is Symbol:
            tables[id(node)] = columns[indices[node.name]][True]
        else:
            tables[id(node)] = every & _combined(node, [tables[id(arg)] for arg in node.args])
    return tables


def _combined(node: Sentence, operands: list[int]) -> int:
    """The node's truth table from those of its operands. -1 stands for all rows."""
    if isinstance(node, Implies):
        return ~operands[0] | operands[1]
    if isinstance(node, Not):
        return ~operands[0]
    if isinstance(node, And):
        return reduce(and_, operands)
    if isinstance(node, Or):
        return reduce(or_, operands)
    if isinstance(node, Xor):
        return reduce(xor, operands)
    if isinstance(node, Iff):
        return ~(operands[0] ^ operands[1])
    if isinstance(node, Cardinality):
        fewest, most = node.span
        digits = _sum(node.units, operands)
        return _at_least(digits, fewest) & ~_at_least(digits, most + 1)
    assert isinstance(node, Constant)
    return -node.value


def _sum(units: Sequence[int], operands: list[int]) -> list[int]:
    """For each binary digit of the sum, lowest first, the rows where it is 1."""
    digits = [0] * sum(units).bit_length()
    for weight, rows in zip(units, operands, strict=True):
        carry = 0
        for index, digit in enumerate(digits):
            added = rows if weight >> index & 1 else 0
            digits[index], carry = digit ^ added ^ carry, digit & added | carry & (digit ^ added)
    return digits


def _at_least(digits: list[int], bound: int) -> int:
    rows = -1
    for index, digit in enumerate(digits):
        rows = digit & rows if bound >> index & 1 else digit | rows
    return 0 if bound >> len(digits) else rows
