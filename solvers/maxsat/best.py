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
        self._report, self._improve_model = report, improve_model
        literals = np.fromiter(costs, np.int32, len(costs))
        self._indices, self._signs = np.abs(literals) - 1, literals > 0
        self._weights = np.array(
            list(costs.values()), np.int64 if sum(costs.values()) < 2**62 else object
        )

    @property
    def is_optimal(self) -> bool:
        return self.found is not None and self.found.cost <= self.bound

    def offer(self, values: Values) -> None:
        values = self._improve_model(values) if self._improve_model else values
        cost = int(self._weights[values[self._indices] == self._signs].sum())
        if self.found is None or cost < self.found.cost:
            self.found = Found(cost, values)
            if self._report:
                self._report(cost)
