"""Core-guided search: OLL (Morgado, Dodaro and Marques-Silva, 2014), much as RC2 and CGSS have it.

A *wish* is a literal that should hold, with the weight that is lost if it does not. A *core* is
a set of wishes that cannot all hold. Its least weight is sure to be lost, so that goes to the
bound, and a count of its failures takes its place: a second failure costs the same again.

Throughout, a model's cost is the bound, plus the weights of the wishes that it fails, plus what
the counts are yet to ask for. So a model that fails no wish, with no count waiting, is the best.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver
from solvers.maxsat.adapter import Adapter
from solvers.maxsat.best import Best
from solvers.maxsat.exclusions import exclusive_groups
from solvers.maxsat.totalizer import Totalizer
from solvers.method import DEFAULT_METHOD, Method

_CONFLICTS_TO_MINIMIZE = 300
_CONFLICTS_TO_EXHAUST = 1000
_LARGEST_MINIMIZED = 200


class Oll:
    """With `hardening` it keeps only the models that beat the best, so it can run just once."""

    def __init__(
        self, formula: Formula, best: Best, budget: Budget, method: Method, hardening: bool = True
    ) -> None:
        self._best, self._budget, self._is_hardening = best, budget, hardening
        self._solver = (
            Solver(method.seed, keep_models=True)
            if method.solver is DEFAULT_METHOD.solver
            else Adapter(method.incremental())
        )
        self._num_vars = formula.num_vars
        self._solver.add(formula.literals, formula.num_vars, budget)
        self._weights = {-literal: weight for literal, weight in budget.paced(best.costs.items())}
        self._counts: dict[int, tuple[Totalizer, int]] = {}  # by the wish for at most so many
        self._waiting: list[tuple[list[int], int]] = []  # cores that have no count yet
        self._clauses: list[int] = []  # that the solver is yet to get
        self._is_prepared = False

    def run(self) -> bool:
        """False if there is no model."""
        best = self._best
        measure("as a lower bound", lambda: best.bound)
        self._solver.prefer(np.fromiter(self._weights, np.int32))
        if not self._solve([]):
            return False
        if not self._is_prepared:
            self._is_prepared = True
            self._merge_exclusions()
        level = max(self._weights.values(), default=0)
        while not best.is_optimal:
            level = self._lowered(level)
            while not best.is_optimal and (self._take_cores(level) or self._count_cores()):
                pass
        return True

    def require(self, clause: Sequence[int]) -> None:
        """For another run, without hardening."""
        self._clauses += (*clause, 0)
        self._best.found = None

    def _lowered(self, level: int) -> int:
        """Stratification: the heavier wishes come first."""
        return max((weight for weight in self._weights.values() if weight <= level), default=1) // 2

    def _take_cores(self, level: int) -> bool:
        """Whether there was any among the wishes that weigh more than this."""
        budget, weights = self._budget, self._weights
        self._harden()
        self._flush()
        wishes = [wish for wish, weight in weights.items() if weight > level]
        wishes.sort(key=weights.__getitem__, reverse=True)
        cores = self._solver.cores(wishes, budget)
        if not cores:
            if self._solve(wishes):
                return False
            cores = [self._solver.failed_assumptions()]
        for core in sorted(cores, key=len):
            if all(weights.get(wish, 0) > level for wish in core):
                self._take(self._minimized(core))
        return True

    def _take(self, core: list[int]) -> None:
        best = self._best
        if not core:
            assert best.found
            best.bound = best.found.cost  # Hardening has left no better model.
            return
        least = min(map(self._weights.__getitem__, core))
        self._pay(least)
        for wish in core:
            self._lessen(wish, least)
        if len(core) > 1:
            self._waiting.append((core, least))
        self._clauses += (*(-wish for wish in core), 0)

    def _pay(self, weight: int) -> None:
        """After hardening the cores hold only for better models, so the best caps the bound."""
        best = self._best
        assert best.found
        best.bound = min(best.bound + weight, best.found.cost)

    def _lessen(self, wish: int, weight: int) -> None:
        """The next failure of a count becomes a wish as soon as this one may happen."""
        self._weights[wish] -= weight
        if not self._weights[wish]:
            del self._weights[wish]
        if wish in self._counts:
            count, most = self._counts[wish]
            self._wish_for(count, most + 1, weight)

    def _wish_for(self, count: Totalizer, most: int, weight: int) -> None:
        if most < count.size:
            wish = -count.more_than(most, self._new_variable, self._clauses)
            self._counts[wish] = count, most
            self._weights[wish] = self._weights.get(wish, 0) + weight

    def _count_cores(self) -> bool:
        """Counts are put off until no core is left without them (Berg and Järvisalo, 2017). Each is
        then exhausted: raised for as long as that alone is refuted."""
        waiting, self._waiting = self._waiting, []
        for core, weight in waiting:
            count, most = Totalizer([-wish for wish in core]), 1
            while most < count.size:
                output = count.more_than(most, self._new_variable, self._clauses)
                if self._solve([-output], _CONFLICTS_TO_EXHAUST, False) is not False:
                    break
                self._pay(weight)
                self._clauses += (output, 0)
                most += 1
            self._wish_for(count, most, weight)
        return bool(waiting)

    def _minimized(self, core: list[int]) -> list[int]:
        """Tries to drop each, the lightest first."""
        if not 2 < len(core) <= _LARGEST_MINIMIZED:
            return core
        needed: list[int] = []
        untried = sorted(core, key=self._weights.__getitem__, reverse=True)
        while untried:
            wish = untried.pop()
            if self._solve([*needed, *untried], _CONFLICTS_TO_MINIMIZE, False) is False:
                blamed = set(self._solver.failed_assumptions())
                untried = [each for each in untried if each in blamed]
            else:
                needed.append(wish)
        return needed

    def _merge_exclusions(self) -> None:
        """Where at most one of n wishes can hold, n - 1 fail, and one wish stands for them all."""
        weights = self._weights
        clashes = self._solver.clashes(weights, self._budget)
        for group in exclusive_groups(clashes, weights, self._budget):
            least, any_of = min(map(weights.__getitem__, group)), self._new_variable()
            self._pay(least * (len(group) - 1))
            for wish in group:
                self._lessen(wish, least)
            self._clauses += (-any_of, *group, 0)
            weights[any_of] = least

    def _harden(self) -> None:
        """A wish that weighs as much as all there is to gain holds in any better model."""
        best = self._best
        if self._is_hardening and best.found:
            gap = best.found.cost - best.bound
            for wish in [wish for wish, weight in self._weights.items() if weight >= gap]:
                self._clauses += (wish, 0)
                del self._weights[wish]

    def _solve(self, wishes: list[int], conflicts: int = 0, is_offered: bool = True) -> bool | None:
        self._flush()
        outcome = self._solver.solve(wishes, self._budget, conflicts)
        if outcome and is_offered:
            self._best.offer(self._solver.values())
        return outcome

    def _flush(self) -> None:
        self._budget.check()
        if self._clauses:
            self._solver.add(np.array(self._clauses, np.int32), self._num_vars, self._budget)
            self._clauses.clear()

    def _new_variable(self) -> int:
        self._num_vars += 1
        return self._num_vars
