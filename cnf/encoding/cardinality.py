"""Encodes "between so many and so many of these literals are true"."""

from __future__ import annotations

from itertools import combinations, zip_longest
from math import comb
from typing import TYPE_CHECKING

from cnf.encoding.flat import ALWAYS
from cnf.encoding.sums import sum_literal
from cnf.errors import LimitError
from cnf.support.limits import MAX_COUNTING_WORK

if TYPE_CHECKING:
    from cnf.encoding.kernel import Circuit

Clauses = list[list[int]]

_MOST_DIRECT_CLAUSES = 64
_GROUP = 4


def span_clauses(circuit: Circuit, literals: list[int], fewest: int, most: int) -> Clauses:
    """Clauses that hold just when the count is within the span."""
    size = len(literals)
    if fewest > min(most, size):
        return [[]]
    if (fewest, most) == (1, 1) and not _is_direct(size, 1):
        clauses, commanders = _at_most_one(circuit, literals)
        return [*clauses, commanders]
    negations = [-literal for literal in literals]
    return _at_most(circuit, literals, most) + _at_most(circuit, negations, size - fewest)


def span_literal(circuit: Circuit, literals: list[int], fewest: int, most: int) -> int:
    """A literal that holds just when the count is within the span."""
    return circuit.all_of(
        (_at_least(circuit, literals, fewest), -_at_least(circuit, literals, most + 1))
    )


def _is_direct(size: int, most: int) -> bool:
    return most in (0, size - 1) or (
        size <= _MOST_DIRECT_CLAUSES and comb(size, most + 1) <= _MOST_DIRECT_CLAUSES
    )


def _at_most(circuit: Circuit, literals: list[int], most: int) -> Clauses:
    if most >= len(literals):
        return []
    # Subsets would hide a sum from the methods that add inequalities.
    is_kept = circuit.keep_sums and 1 < most < len(literals) - 1
    if not is_kept and _is_direct(len(literals), most):
        return _forbid_subsets(literals, most + 1)
    if most == 1:
        return _at_most_one(circuit, literals)[0]
    return [[-_at_least(circuit, literals, most + 1)]]


def _forbid_subsets(literals: list[int], size: int) -> Clauses:
    return [list(subset) for subset in combinations([-literal for literal in literals], size)]


def _at_most_one(circuit: Circuit, literals: list[int]) -> tuple[Clauses, list[int]]:
    """Klieber and Kwon's commander tree, and its top row, of which one holds if any literal does.

    Moving the true literal changes only a path in the tree, which keeps models easy to repair.
    """
    clauses: Clauses = []
    while len(literals) > _GROUP:
        groups = [literals[start : start + _GROUP] for start in range(0, len(literals), _GROUP)]
        for group in groups:
            clauses += _forbid_subsets(group, 2)
        literals = [circuit.any_of(group) for group in groups]
    return clauses + _forbid_subsets(literals, 2), literals


def _at_least(circuit: Circuit, literals: list[int], bound: int) -> int:
    size = len(literals)
    if not 0 < bound <= size:
        return ALWAYS if bound <= 0 else -ALWAYS
    if bound == 1:
        return circuit.any_of(literals)
    if circuit.keep_sums:
        return sum_literal(circuit, ((1, literal) for literal in literals), bound)
    if 2 * bound > size + 1:
        return -_at_least(circuit, [-literal for literal in literals], size - bound + 1)
    # One more output than is needed, when that lets both bounds of "exactly" share a network.
    keep = 1 << bound.bit_length() if bound > 2 else 2
    widest = MAX_COUNTING_WORK // keep.bit_length() ** 2
    if size > widest:
        raise LimitError(
            f"counting to {bound:,} has a limit of {widest:,} sentences, and this has {size:,}"
        )
    return _sort(circuit, literals, keep)[bound - 1]


def _sort(circuit: Circuit, literals: list[int], keep: int) -> list[int]:
    """The first outputs of Batcher's odd-even merge sort, true ones first (Asín et al., 2011).

    The recursion is as deep as the logarithm of the number of literals.
    """
    if len(literals) < 2:
        return literals
    half = len(literals) // 2
    left, right = _sort(circuit, literals[:half], keep), _sort(circuit, literals[half:], keep)
    return _merge(circuit, left, right, keep)


def _merge(circuit: Circuit, left: list[int], right: list[int], keep: int) -> list[int]:
    left, right = left[:keep], right[:keep]
    if not left or not right:
        return left or right
    if len(left) == len(right) == 1:
        merged, pairs = [], [(left[0], right[0])]
    else:
        evens = _merge(circuit, left[::2], right[::2], keep // 2 + 1)
        odds = _merge(circuit, left[1::2], right[1::2], keep // 2)
        merged, pairs = evens[:1], list(zip_longest(evens[1:], odds, fillvalue=-ALWAYS))
    wanted = min(keep, len(left) + len(right))
    for pair in pairs:
        if len(merged) < wanted:
            merged.append(circuit.any_of(pair))
        if len(merged) < wanted:
            merged.append(circuit.all_of(pair))
    return merged
