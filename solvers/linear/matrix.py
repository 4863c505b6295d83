"""Rows as a sparse matrix of integers, A x >= b over x in {0, 1}, and the exact steps on it.

The arrays hold 64-bit integers where no sum can overflow, and Python's integers otherwise.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solvers.linear.rows import Row

Integers: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]
# By column: 1 for true, -1 for false, 0 for free.
Fixings: TypeAlias = NDArray[np.int8]

SAFE_BITS = 61
_MOST_ROUNDS = 8


def integers(numbers: Sequence[int]) -> Integers:
    return np.array(numbers, np.int64 if sum(map(abs, numbers)) < 2 ** (SAFE_BITS - 2) else object)


class Bound(NamedTuple):
    """For each solution x within some fixings, `scale` * costs . x is at least `least`, plus
    `abs(reduced[j])` for each free column j that has the dearer of its two values."""

    least: int
    reduced: Integers
    scale: int


class Matrix:
    """No row is empty."""

    def __init__(self, rows: Sequence[Row], variables: NDArray[np.intp]) -> None:
        self.rows, self.variables = rows, variables
        self.lengths = np.array([len(row.literals) for row in rows], np.intp)
        self.starts = np.cumsum(self.lengths) - self.lengths
        literals = np.fromiter(chain.from_iterable(row.literals for row in rows), np.intp)
        self.columns = np.searchsorted(variables, np.abs(literals))
        self.signs = np.sign(literals).astype(np.int8)
        self.row_of = np.repeat(np.arange(len(rows)), self.lengths)
        both = integers(
            [*chain.from_iterable(row.weights for row in rows), *(r.bound for r in rows)]
        )
        self.weights, bounds = both[: len(literals)], both[len(literals) :]
        self.coefficients = self.weights * self.signs
        self.bounds = bounds - self._by_row(self.weights * (self.signs < 0))
        self.slacks = self._by_row(self.weights) - bounds
        self.heaviest = np.maximum.reduceat(self.weights, self.starts)
        self.size_bits = int(self._by_row(self.weights).max(initial=1)).bit_length()

    def _by_row(self, entries: Integers) -> Integers:
        return np.add.reduceat(entries, self.starts)

    def holds(self, values: NDArray[np.bool_]) -> bool:
        return bool((self.surplus(values) >= 0).all())

    def surplus(self, values: NDArray[np.bool_]) -> Integers:
        """By how much each row exceeds its bound."""
        return np.asarray(self._by_row(self.coefficients * values[self.columns]) - self.bounds)

    def propagate(self, fixings: Fixings) -> bool:
        """Add some of the fixings that follow from single rows. False if a row cannot hold."""
        for _ in range(_MOST_ROUNDS):
            truth = fixings[self.columns] * self.signs
            slacks = self.slacks - self._by_row(self.weights * (truth < 0))
            if slacks.min(initial=0) < 0:
                return False
            forced = ((self.weights > slacks[self.row_of]) & (truth == 0)).nonzero()[0]
            if not len(forced):
                break
            fixings[self.columns[forced]] = self.signs[forced]
        return True

    def combination(self, multipliers: Integers) -> tuple[Integers, int]:
        """The coefficients and the bound of a sum of multiples of the rows. The caller passes
        Python's integers unless the sum is known to fit in 64 bits."""
        products = self.coefficients * multipliers[self.row_of]
        coefficients = np.zeros(len(self.variables), products.dtype)
        np.add.at(coefficients, self.columns, products)
        return coefficients, int(self.bounds.dot(multipliers))

    def bound(
        self, multipliers: Integers, fixings: Fixings, costs: Integers | None = None, scale: int = 0
    ) -> Bound:
        """By weak duality, for any multipliers that are not negative. Without costs, a positive
        `least` shows that there is no solution (Farkas)."""
        coefficients, least = self.combination(multipliers)
        reduced = -coefficients if costs is None else costs * scale - coefficients
        is_one = (fixings > 0) | ((fixings == 0) & (reduced < 0))
        return Bound(least + int(reduced.dot(is_one)), reduced, scale)
