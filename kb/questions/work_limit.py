"""A limit on a solver's work, for a search whose result one can do without."""

from __future__ import annotations

from collections.abc import Callable

from solvers.budget import Budget, OutOfBudgetError
from solvers.result import Stats

_PROPAGATIONS_PER_CONFLICT = 500  # that count as the same work


class WorkLimit(Budget):
    """It expires with `outer`, or once `stats` shows more work than so many conflicts.

    The linear methods work in proportion to CDCL, so this bounds them too.
    """

    def __init__(self, outer: Budget, stats: Callable[[], Stats], conflicts: int) -> None:
        super().__init__(outer.remaining)
        self.timeout, self.is_limited = outer.timeout, True
        self._stats, self._most = stats, conflicts

    def check(self) -> None:
        super().check()
        stats = self._stats()
        if stats["conflicts"] + stats["propagations"] // _PROPAGATIONS_PER_CONFLICT > self._most:
            raise OutOfBudgetError("the search for a minimal set reached its limit")
