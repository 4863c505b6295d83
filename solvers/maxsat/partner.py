"""The searches that take turns with OLL: branch and bound, and a solution-improving search."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.improving import Improver
from solvers.result import Values

if TYPE_CHECKING:
    from solvers.linear.search import LinearSearch

# The effort that OLL has first, so that an easy problem needs no HiGHS.
# With sums it grows with the formula, since the linear search starts by making rows of it all.
_SHORTEST_HEAD_START = 15_000
_LONGEST_HEAD_START = 150_000
_HEAD_START_PER_LITERAL = 8
_HEAD_START_WITHOUT_SUMS = 500_000
_LONGEST_STALL = 30_000  # of the bound, before the solution-improving search joins in
_IMPROVING_SHARE = 4
_MOST_LITERALS_WITHOUT_SUMS = 1_000_000


class Exhausted(Exception):  # noqa: N818
    """There is no model that is better than the best."""


class Partner:
    """The `Goal` of the linear search, which gets more effort while its bound is the better."""

    def __init__(self, formula: Formula, best: Best, budget: Budget, seed: int) -> None:
        self._formula, self._best, self._budget, self._seed = formula, best, budget, seed
        self.costs = best.costs
        self._bound: int | None = None
        self._search: LinearSearch | None = None
        self._improver: Improver | None = None
        self._stalled = 0  # the effort since the bound of the linear search last rose
        self._wait = _head_start(formula)

    @staticmethod
    def suits(formula: Formula, best: Best) -> bool:
        is_small = len(formula.literals) <= _MOST_LITERALS_WITHOUT_SUMS
        return bool(best.costs) and (is_small or bool(formula._gates))

    @property
    def cutoff(self) -> int:
        return self._best.cutoff

    @property
    def values(self) -> Values | None:
        return self._best.values

    def offer(self, values: Values) -> None:
        self._best.offer(values)

    def raise_bound(self, bound: int) -> None:
        if self._bound is None or bound > self._bound:
            self._bound, self._stalled = bound, 0
        self._best.raise_bound(bound)

    def take_turn(self, effort: int) -> None:
        """`effort` is what OLL has spent since the last turn. Raises Exhausted at the end."""
        self._wait -= effort
        if self._wait > 0:
            return
        if self._search is None:
            from solvers.linear.search import LinearSearch

            self._search = LinearSearch(self._formula, [], self._budget, self._seed, self)
        self._search.lemmas.clear()
        self._stalled += effort
        is_stalled = bool(self._formula._gates) and self._stalled > _LONGEST_STALL
        if is_stalled:
            self._improver = self._improver or Improver(
                self._formula, self._best, self._budget, self._seed
            )
            if self._improver.advance(_IMPROVING_SHARE * effort):
                raise Exhausted
        if self._search.advance(int(effort * self._share())) or self._best.is_optimal:
            raise Exhausted

    def _share(self) -> float:
        if self._bound is None:
            return 1 if self._formula._gates else 0.5
        if self._bound >= self._best.bound:
            return 3 if self._formula._gates else 1
        return 0.3 if self._formula._gates else 0.03


def _head_start(formula: Formula) -> int:
    if not formula._gates:
        return _HEAD_START_WITHOUT_SUMS
    by_size = _HEAD_START_PER_LITERAL * len(formula.literals)
    return min(max(by_size, _SHORTEST_HEAD_START), _LONGEST_HEAD_START)
