"""CDCL, which takes turns with the linear methods on a call that proves hard."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, overload

import numpy as np

from cnf.errors import EntailError
from cnf.formula import Formula, Literals, whole_clause_chunks
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED, Budget
from solvers.cdcl.solver import Solver
from solvers.incremental import StoredClauses
from solvers.result import Stats, Values

FIRST_CONFLICTS = 200  # before the first turn of the linear methods, when there are sums
FIRST_CONFLICTS_WITHOUT_SUMS = 2000
# In one turn. So in a long search the share of the linear methods falls to about a third.
_MOST_CONFLICTS = 60_000
_MOST_EFFORT = 1_500_000
_EFFORT_PER_CONFLICT = 100
_EFFORT_PER_CALL = 50
_PROPAGATIONS_PER_EFFORT = 8
# These bound the one attempt on a formula without sums, beside one pass over that formula.
_MOST_VARIABLES = 5_000
_MOST_LITERALS = 200_000
_FEWEST_TRIANGLES = 30
_LEAST_CLUSTERING = 0.25
_EFFORT_WITHOUT_SUMS = 500_000


class HybridSolver:
    """An `Incremental`. A call that is limited to some conflicts is left to CDCL.

    If `partner` is set, it gets the turns instead, with the effort that CDCL has spent.
    """

    def __init__(self, seed: int = 0, **options: Any) -> None:
        self._solver, self._seed = Solver(seed, **options), seed
        self._stored = StoredClauses()
        self._gates: list[LinearGate] = []
        self._core: list[int] | None = None
        self._patience = FIRST_CONFLICTS_WITHOUT_SUMS
        self._effort = 0
        self.partner: Callable[[int], object] | None = None
        self.prefer, self.cores = self._solver.prefer, self._solver.cores
        self.exclusions = self._solver.exclusions

    @property
    def num_vars(self) -> int:
        return self._solver.num_vars

    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = UNLIMITED, unless: int = 0
    ) -> None:
        self._solver.add(clauses, num_vars, budget, unless)
        self._stored.add(clauses, num_vars, budget, unless)

    def add_gates(
        self, gates: Iterable[LinearGate], num_vars: int, budget: Budget = UNLIMITED
    ) -> None:
        gates = list(gates)
        self._solver.add_gates(gates, num_vars, budget)
        self._gates += gates

    def set_context(self, literals: Iterable[int]) -> None:
        self._stored.set_context(literals)
        self._solver.set_context(self._stored.context)

    @overload
    def solve(self, assumptions: Iterable[int], budget: Budget = ...) -> bool: ...
    @overload
    def solve(self, assumptions: Iterable[int], budget: Budget, conflicts: int) -> bool | None: ...
    def solve(
        self, assumptions: Iterable[int], budget: Budget = UNLIMITED, conflicts: int = 0
    ) -> bool | None:
        self._core, assumed = None, list(assumptions)
        if self.partner:
            return self._solve_beside(self.partner, assumed, budget, conflicts)
        if conflicts:
            return self._solver.solve(assumed, budget, conflicts)
        if self._gates:
            return self._solve_with_sums(assumed, budget)
        found = self._solver.solve(assumed, budget, self._patience)
        if found is not None:
            return found
        every = [*self._stored.context, *assumed]
        self._core = counting_core(self._formula(), every, self._solver, budget)
        if self._core is not None:
            return False
        self._patience *= 2
        return self._solver.solve(assumed, budget)

    def values(self) -> Values:
        return self._solver.values()

    def failed_assumptions(self) -> list[int]:
        return self._solver.failed_assumptions() if self._core is None else list(self._core)

    def stats(self) -> Stats:
        return self._solver.stats()

    def _formula(self) -> Formula:
        clauses = np.concatenate([np.zeros(0, np.int32), *self._stored.blocks])
        return Formula._from_flat(clauses, self.num_vars, gates=self._gates)

    def _effort_since(self) -> int:
        """What the linear methods get for CDCL's work since this was last called."""
        stats, before = self.stats(), self._effort
        self._effort = int(
            stats["conflicts"]
            * (_EFFORT_PER_CONFLICT if self._gates else _EFFORT_PER_CONFLICT // 5)
            + stats["propagations"] // _PROPAGATIONS_PER_EFFORT
        )
        return min(self._effort - before + _EFFORT_PER_CALL, _MOST_EFFORT)

    def _solve_beside(
        self, partner: Callable[[int], object], assumed: list[int], budget: Budget, conflicts: int
    ) -> bool | None:
        turn = conflicts or (FIRST_CONFLICTS if self._gates else FIRST_CONFLICTS_WITHOUT_SUMS)
        while True:
            found = self._solver.solve(assumed, budget, turn)
            partner(self._effort_since())
            if found is not None or conflicts:
                return found
            turn = _next_turn(turn)

    def _solve_with_sums(self, assumed: list[int], budget: Budget) -> bool:
        turn, search = FIRST_CONFLICTS, None
        while (found := self._solver.solve(assumed, budget, turn)) is None:
            from solvers.linear.search import LinearSearch

            every = [*self._stored.context, *assumed]
            search = search or LinearSearch(self._formula(), every, budget, self._seed)
            decision = search.advance(self._effort_since())
            if decision and decision.values is None:
                self._core = decision.core
                self._learn([[-each for each in decision.core]], budget)
                return False
            if decision and decision.values is not None:
                return self._replay(decision.values, budget)
            self._learn(search.lemmas, budget)
            search.lemmas.clear()
            turn = _next_turn(turn)
        return found

    def _learn(self, clauses: list[list[int]], budget: Budget) -> None:
        if clauses:
            flat = [literal for clause in clauses for literal in (*clause, 0)]
            self._solver.add(np.array(flat, np.int32), self.num_vars, budget)

    def _replay(self, values: Values, budget: Budget) -> bool:
        """CDCL checks the model again, and starts its next search from it."""
        variables = np.arange(1, len(values) + 1)
        if not self._solver.solve(np.where(values, variables, -variables).tolist(), budget):
            raise EntailError("two solvers disagree about a model; please report this bug")
        return True


def _next_turn(conflicts: int) -> int:
    return min(conflicts + conflicts // 2 + 1, _MOST_CONFLICTS)


def counting_core(
    formula: Formula, assumptions: Sequence[int], solver: Solver, budget: Budget
) -> list[int] | None:
    """A core, if adding up clauses and at-most-one groups gives one, as for the pigeonhole
    principle. The solver has these clauses, and has searched for a while."""
    clauses = _active_clauses(formula, solver, budget)
    if not _has_cliques(clauses[~np.isin(-clauses, assumptions)]):
        return None
    from solvers.linear.search import decide

    part = Formula._from_flat(clauses, formula.num_vars)
    decision = decide(part, assumptions, budget, effort=_EFFORT_WITHOUT_SUMS)
    return decision.core if decision and decision.values is None else None


def _has_cliques(clauses: Literals) -> bool:
    """A quick guess: whether two literals that share binary clauses with a third often share one
    with each other. In at-most-one groups they do, and in circuits they do not."""
    ends = np.flatnonzero(clauses == 0)
    ends = ends[np.diff(ends, prepend=-1) == 3]
    one, other = (clauses[ends - back].astype(np.uint32).astype(np.uint64) for back in (1, 2))
    shift = np.uint64(32)
    edges = np.unique(np.concatenate([one << shift | other, other << shift | one]))
    sources, targets = np.divmod(edges, np.uint64(2**32))
    closing = (targets[:-1] << shift | targets[1:])[sources[:-1] == sources[1:]]
    triangles = np.count_nonzero(np.isin(closing, edges))
    return bool(triangles >= max(_FEWEST_TRIANGLES, _LEAST_CLUSTERING * len(closing)))


def _active_clauses(formula: Formula, solver: Solver, budget: Budget) -> Literals:
    """Some open clauses with a variable of the latest conflicts, less their false literals."""
    scores = np.frombuffer(solver.scores())
    is_active = np.zeros(len(scores), np.bool_)
    is_active[np.argsort(scores, kind="stable")[-_MOST_VARIABLES:]] = True
    is_active[0] = False
    values = np.zeros(2 * len(scores), np.int8)  # by literal, the negative ones from the end
    facts = np.array(solver.facts(), np.intp)
    values[facts], values[-facts] = 1, -1
    kept, room = [np.zeros(0, np.int32)], _MOST_LITERALS
    for chunk in whole_clause_chunks(formula.literals):
        budget.check()
        ends = np.flatnonzero(chunk == 0)
        starts = np.concatenate([[0], ends[:-1] + 1])
        wanted = np.logical_or.reduceat(is_active[np.abs(chunk)], starts)
        wanted &= np.maximum.reduceat(values[chunk], starts) < 1
        kept.append(chunk[np.repeat(wanted, ends - starts + 1) & (values[chunk] == 0)])
        room -= len(kept[-1])
        if room <= 0:
            break
    return next(whole_clause_chunks(np.concatenate(kept), _MOST_LITERALS), kept[0])
