"""Core-guided search: OLL (Morgado, Dodaro and Marques-Silva, 2014), much as RC2 and CGSS have it.

A *soft literal* costs its weight when it is false. A *core* is a set of soft literals that cannot
all hold. A core's least weight is added to the lower bound and subtracted from its members, and a
totalizer over the core charges that weight again for each false member after the first.

Invariant: a model's cost is the bound, plus the weights of its false soft literals, plus what the
totalizers have yet to charge. So once every core has its totalizer, a model that satisfies every
soft literal is optimal.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver
from solvers.linear.hybrid import HybridSolver
from solvers.maxsat.adapter import Adapter
from solvers.maxsat.at_most_one import exclusive_groups
from solvers.maxsat.best import Best
from solvers.maxsat.totalizer import Totalizer
from solvers.method import DEFAULT_METHOD, Method

_CONFLICTS_TO_MINIMIZE = 300
_CONFLICTS_TO_EXHAUST = 1000
_LARGEST_MINIMIZED = 200


class Oll:
    """With `hardening` it keeps only the models that beat the best, so it can run just once.

    `partner` is called in turns, with the effort that this search has spent since the last turn.
    """

    def __init__(
        self,
        formula: Formula,
        best: Best,
        budget: Budget,
        method: Method,
        hardening: bool = True,
        partner: Callable[[int], object] | None = None,
    ) -> None:
        self._best, self._budget, self._is_hardening = best, budget, hardening
        self._solver: Solver | HybridSolver | Adapter
        if method.solver is not DEFAULT_METHOD.solver:
            self._solver = Adapter(method.incremental())
        elif partner or formula._gates or not hardening:
            self._solver = HybridSolver(method.seed, keep_models=True)
            self._solver.partner = partner
        else:
            self._solver = Solver(method.seed, keep_models=True)
        self._bound = 0  # its own: a partner may have raised that of `best` further
        self._num_vars = formula.num_vars
        self._solver.add(formula.literals, formula.num_vars, budget)
        self._solver.add_gates(formula._gates, formula.num_vars, budget)
        self._weights = {-literal: weight for literal, weight in budget.paced(best.costs.items())}
        # For a soft literal that says "at most k": its totalizer and k.
        self._totalizers: dict[int, tuple[Totalizer, int]] = {}
        self._waiting: list[tuple[list[int], int]] = []  # cores that have no totalizer yet
        self._clauses: list[int] = []  # not yet added to the solver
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
            while not best.is_optimal and (self._extract_cores(level) or self._add_totalizers()):
                pass
        return True

    def require(self, clause: Sequence[int]) -> None:
        """For another run, without hardening."""
        self._clauses += (*clause, 0)
        self._best.found = None

    def _lowered(self, level: int) -> int:
        """Stratification: the heavier soft literals come first."""
        return max((weight for weight in self._weights.values() if weight <= level), default=1) // 2

    def _extract_cores(self, level: int) -> bool:
        """Extract cores among the soft literals heavier than `level`. False if there is none."""
        budget, weights = self._budget, self._weights
        self._harden()
        self._flush()
        soft_literals = [soft for soft, weight in weights.items() if weight > level]
        soft_literals.sort(key=weights.__getitem__, reverse=True)
        cores = self._solver.cores(soft_literals, budget)
        if not cores:
            if self._solve(soft_literals):
                return False
            cores = [self._solver.failed_assumptions()]
        for core in sorted(cores, key=len):
            if all(weights.get(soft, 0) > level for soft in core):
                self._process_core(self._minimized(core))
        return True

    def _process_core(self, core: list[int]) -> None:
        best = self._best
        if not core:
            assert best.found
            best.bound = best.found.cost  # Hardening has left no better model.
            return
        least = min(map(self._weights.__getitem__, core))
        self._raise_bound(least)
        for soft in core:
            self._reduce_weight(soft, least)
        if len(core) > 1:
            self._waiting.append((core, least))
        self._clauses += (*(-soft for soft in core), 0)

    def _raise_bound(self, weight: int) -> None:
        self._bound += weight
        self._best.raise_bound(self._bound)

    def _reduce_weight(self, soft: int, weight: int) -> None:
        """If the literal is a totalizer's bound, the weight moves to the next bound."""
        self._weights[soft] -= weight
        if not self._weights[soft]:
            del self._weights[soft]
        if soft in self._totalizers:
            totalizer, most = self._totalizers[soft]
            self._add_soft_bound(totalizer, most + 1, weight)

    def _add_soft_bound(self, totalizer: Totalizer, most: int, weight: int) -> None:
        if most < totalizer.size:
            soft = -totalizer.more_than(most, self._new_variable, self._clauses)
            self._totalizers[soft] = totalizer, most
            self._weights[soft] = self._weights.get(soft, 0) + weight

    def _add_totalizers(self) -> bool:
        """Totalizers are delayed until no more cores are found (Berg and Järvisalo, 2017).

        Each core is then exhausted: its bound is raised for as long as that bound alone is refuted.
        """
        waiting, self._waiting = self._waiting, []
        for core, weight in waiting:
            totalizer, most = Totalizer([-soft for soft in core]), 1
            while most < totalizer.size:
                output = totalizer.more_than(most, self._new_variable, self._clauses)
                if self._solve([-output], _CONFLICTS_TO_EXHAUST, False) is not False:
                    break
                self._raise_bound(weight)
                self._clauses += (output, 0)
                most += 1
            self._add_soft_bound(totalizer, most, weight)
        return bool(waiting)

    def _minimized(self, core: list[int]) -> list[int]:
        """Deletion-based core minimization, lightest literal first."""
        if not 2 < len(core) <= _LARGEST_MINIMIZED:
            return core
        needed: list[int] = []
        untried = sorted(core, key=self._weights.__getitem__, reverse=True)
        while untried:
            soft = untried.pop()
            if self._solve([*needed, *untried], _CONFLICTS_TO_MINIMIZE, False) is False:
                smaller_core = set(self._solver.failed_assumptions())
                untried = [each for each in untried if each in smaller_core]
            else:
                needed.append(soft)
        return needed

    def _merge_exclusions(self) -> None:
        """In an at-most-one group of n, n - 1 are false. One soft literal replaces the group."""
        weights = self._weights
        exclusions = self._solver.exclusions(weights, self._budget)
        for group in exclusive_groups(exclusions, weights, self._budget):
            least, any_of = min(map(weights.__getitem__, group)), self._new_variable()
            self._raise_bound(least * (len(group) - 1))
            for soft in group:
                self._reduce_weight(soft, least)
            self._clauses += (-any_of, *group, 0)
            weights[any_of] = least

    def _harden(self) -> None:
        """A soft literal as heavy as the gap between the bounds holds in any better model."""
        best = self._best
        if self._is_hardening and best.found:
            gap = best.found.cost - self._bound
            for soft in [soft for soft, weight in self._weights.items() if weight >= gap]:
                self._clauses += (soft, 0)
                del self._weights[soft]

    def _solve(
        self, soft_literals: list[int], conflicts: int = 0, is_offered: bool = True
    ) -> bool | None:
        self._flush()
        outcome = self._solver.solve(soft_literals, self._budget, conflicts)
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
