"""Lets the core-guided search run on any complete solver."""

from __future__ import annotations

from collections.abc import Iterable

from solvers.budget import UNLIMITED, Budget
from solvers.incremental import Incremental
from solvers.result import Values


class Adapter:
    """Only cdcl can probe by unit propagation, or stop after so many conflicts. The search needs
    neither to be right, so here probing finds nothing, and a limited call gives up at once."""

    def __init__(self, solver: Incremental) -> None:
        self._solver, self._budget = solver, UNLIMITED
        self.add, self.prefer = solver.add, solver.prefer
        self.add_gates = solver.add_gates

    def cores(self, literals: Iterable[int], budget: Budget) -> list[list[int]]:
        return []

    exclusions = cores

    def solve(self, assumptions: list[int], budget: Budget, conflicts: int) -> bool | None:
        self._budget = budget
        return None if conflicts else self._solver.solve(assumptions, budget)

    def values(self) -> Values:
        return self._solver.values()

    def failed_assumptions(self) -> list[int]:
        """A minimal core, since a solver such as dpll returns every assumption. The number that
        is left out at once doubles after a success, and halves after a failure."""
        needed: list[int] = []
        untried, count = self._solver.failed_assumptions(), 1
        while untried:
            self._budget.check()
            if not self._solver.solve([*needed, *untried[:-count]], self._budget):
                core = set(self._solver.failed_assumptions())
                untried, count = [each for each in untried[:-count] if each in core], 2 * count
            elif count > 1:
                count //= 2
            else:
                needed.append(untried.pop())
        return needed
