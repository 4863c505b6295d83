"""Pseudo-costs: how much fixing each column has raised the bound, for each unit that it moved."""

from __future__ import annotations

import numpy as np

from solvers.linear.matrix import Floats, Integers


class Pseudocosts:
    def __init__(self, size: int) -> None:
        self._gains, self.counts = np.zeros((2, size)), np.zeros((2, size))
        self._total, self._count = 1e-6, 1

    def record(self, column: int, is_up: bool, value: float, gain: float) -> None:
        """`value` is the column's before it was fixed."""
        gain = max(gain, 0) / max(1 - value if is_up else value, 1e-3)
        self._gains[int(is_up), column] += gain
        self.counts[int(is_up), column] += 1
        self._total, self._count = self._total + gain, self._count + 1

    def scores(self, columns: Integers, values: Floats) -> Floats:
        """The product of the expected gains. A column with no history has the average."""
        average = self._total / self._count
        down, up = (self._gains[:, columns] + 0.01 * average) / (self.counts[:, columns] + 0.01)
        return np.asarray(down * values * up * (1 - values))
