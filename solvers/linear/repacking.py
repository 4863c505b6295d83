"""Improves a solution by solving a small knapsack problem exactly, by meeting in the middle
(Horowitz and Sahni, 1974). That fills a budget to the last unit, which single flips rarely do."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solvers.linear.matrix import Integers, Matrix
from solvers.result import Values

_MOST_EACH_WAY = 13
_MOST_CANDIDATES = 100


class Repacker:
    """The matrix and the costs have 64-bit integers. `row` is the knapsack."""

    def __init__(self, matrix: Matrix, costs: Integers, row: int, seed: int) -> None:
        self._matrix, self._costs, self._row = matrix, costs, row
        self._random = np.random.default_rng(seed % 2**64)
        self._by_column = np.argsort(matrix.columns, kind="stable")
        self._starts = np.searchsorted(matrix.columns[self._by_column], np.arange(len(costs) + 1))
        span = matrix.row_of == row
        self._weights = np.zeros(len(costs), np.int64)
        self._weights[matrix.columns[span]] = matrix.coefficients[span]

    def repacked(self, values: Values) -> Values:
        """From a solution, the cheapest one that differs only in some random columns."""
        if not self._matrix.holds(values):
            return values
        columns = self._free_columns(values)
        signs = np.where(values[columns], -1, 1)
        uses, costs = -self._weights[columns] * signs, self._costs[columns] * signs
        room = int(self._weights.dot(values) - self._matrix.bounds[self._row])
        half = len(columns) // 2
        left_uses, right_uses = _subset_sums(uses[:half]), _subset_sums(uses[half:])
        order = np.argsort(right_uses, kind="stable")
        right_costs = _subset_sums(costs[half:])[order]
        fitting = np.searchsorted(right_uses[order], room - left_uses, side="right")
        totals = _subset_sums(costs[:half]) + np.minimum.accumulate(right_costs)[fitting - 1]
        possible = fitting.nonzero()[0]
        left = int(possible[totals[possible].argmin()])
        right = int(order[right_costs[: fitting[left]].argmin()])
        result = values.copy()
        result[columns] ^= (left | right << half) >> np.arange(len(columns)) & 1 == 1
        return result

    def _free_columns(self, values: Values) -> Integers:
        """Columns of the knapsack, of which any may be flipped without violating another row."""
        matrix, chosen = self._matrix, list[int]()
        surplus = matrix.surplus(values)
        for candidates in self._candidates(values):
            most = len(chosen) + _MOST_EACH_WAY
            for column in candidates[:_MOST_CANDIDATES].tolist():
                entries = self._by_column[self._starts[column] : self._starts[column + 1]]
                entries = entries[matrix.row_of[entries] != self._row]
                rows = matrix.row_of[entries]
                losses = np.maximum(matrix.coefficients[entries] * (1 if values[column] else -1), 0)
                if (losses <= surplus[rows]).all():
                    surplus[rows] -= losses
                    chosen.append(column)
                    if len(chosen) == most:
                        break
        return np.array(chosen, np.intp)

    def _candidates(self, values: Values) -> Iterator[Integers]:
        """The flips that take room, and those that free it. The best rates tend to come first."""
        signs = np.where(values, -1, 1)
        weights = self._weights * signs
        for columns in np.flatnonzero(weights < 0), np.flatnonzero(weights > 0):
            rates = (self._costs * signs)[columns] / abs(weights[columns])
            ranks = np.arange(1, len(columns) + 1) * self._random.uniform(0.2, 1, len(columns))
            yield columns[np.argsort(rates, kind="stable")][np.argsort(ranks)]


def _subset_sums(numbers: Integers) -> Integers:
    """The bits of an index say which numbers its sum has."""
    sums = np.zeros(1, np.int64)
    for number in numbers:
        sums = np.concatenate([sums, sums + number])
    return sums
