"""The best model and the lower bound so far, which remain after a timeout or Ctrl-C."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from solvers.result import Values


class Found(NamedTuple):
    cost: int
    values: Values


class Best:
    def __init__(
        self,
        costs: Mapping[int, int],
        report: Callable[[int], object] | None = None,
        improve_model: Callable[[Values], Values] | None = None,
    ) -> None:
        self.costs = costs  # by literal; each is positive
        self.found: Found | None = None
        self.bound = 0  # no model costs less
        self._ceiling = sum(costs.values()) + 1
        self._report, self._improve_model = report, improve_model
        literals = np.fromiter(costs, np.int32, len(costs))
        self._indices, self._signs = np.abs(literals) - 1, literals > 0
        self._weights = np.array(
            list(costs.values()), np.int64 if self._ceiling < 2**62 else object
        )

    @property
    def is_optimal(self) -> bool:
        return self.found is not None and self.found.cost <= self.bound

    @property
    def cutoff(self) -> int:
        """A better model costs less than this."""
        return self._ceiling if self.found is None else self.found.cost

    @property
    def values(self) -> Values | None:
        return None if self.found is None else self.found.values

    def raise_bound(self, bound: int) -> None:
        """The bound need hold only for better models, since the best caps it."""
        self.bound = max(self.bound, min(bound, self.cutoff))

    def offer(self, values: Values) -> None:
        values = self._improve_model(values) if self._improve_model else values
        cost = int(self._weights[values[self._indices] == self._signs].sum())
        if self.found is None or cost < self.found.cost:
            self.found = Found(cost, values)
            if self._report:
                self._report(cost)
