"""Compiles a formula, and decides for each of its sums whether to carry it or to encode it.

A carried sum stays out of the circuit, which is then evaluated over the sum's distribution. That
is far cheaper for a large sum. Clauses are cheaper for many small sums that overlap, and where a
sum rules out most of a formula that is hard without it. Neither cost is known in advance, so the
ways take turns, with a limit on the effort that grows in each round.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from cnf.errors import UndecidedError
from cnf.formula import Formula, Literals
from cnf.support.caching import cached_property
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver
from solvers.counting.compiled import Compiled
from solvers.counting.compiler import CircuitTooLargeError, Search
from solvers.counting.planning import plan_count
from solvers.counting.quantification import Keeping
from solvers.counting.ranking import branching_depths
from solvers.counting.reduction import Reduced, reduce
from solvers.counting.roles import DEFINED, HIDDEN, SHOWN, SUMMED
from solvers.counting.search_with_gates import is_plainly_unsatisfiable, projection
from solvers.counting.sums import (
    Sum,
    determined_variables,
    encoded,
    has_few_subsets,
    needed_gates,
    sums_of,
)

if TYPE_CHECKING:
    from array import array

MOST_CIRCUIT_BYTES = 2**31
MOST_CACHE_BYTES = 2**30
MOST_WASTED_TICKS = 20_000

# By the size of a sum's decision diagram: a small one may be encoded at once, and a large one
# is encoded only if it cannot be carried.
SMALL_SUM = 100
LARGE_SUM = 20_000
# A projection on so few variables is enumerated: at once, or if the sums cannot be carried.
FEW_SHOWN = 8
_MOST_ENUMERATED = 24
# Effort is in the units of a plan's cost, of which some tens of millions take a second.
EFFORTS = (2**23, 2**26, 2**29, 2**32, 2**35)
PLAIN_EFFORT = 2**25  # for a projection, before its hidden variables are quantified away
_EFFORT_PER_CIRCUIT_BYTE = 4
_EFFORT_PER_CLAUSE = 10_000  # or per node of a diagram
_EFFORT_PER_MODEL = 1000
_MOST_PLANNING = 2**30  # about two million steps, which fit in the memory of a circuit


def compile_formula(
    formula: Formula, shown: Literals, is_rest_defined: bool, budget: Budget
) -> Compiled | None:
    """Compile the models projected onto the `shown` variables. None if there is no model.

    Pass `is_rest_defined` if the shown variables determine every other variable of the clauses.
    With gates, a result may still have no model: see `Compiled.has_models`.

    >>> compiled = compile_formula(Formula([[1, 2]], 3), np.array([1, 2, 3]), True, Budget())
    >>> compiled.with_weights({}, Budget()).total([], Budget())
    6
    """
    budget.check()
    if not formula._gates:
        return _compile_clauses(formula, shown, is_rest_defined, Keeping.MODELS, budget)
    gates = needed_gates(formula, shown, budget)
    formula = Formula._from_flat(formula.literals, formula.num_vars, gates=gates)
    sums = sums_of(gates, budget)
    sizes = [each.diagram_size() for each in budget.paced(sums)]
    is_enumerated = not is_rest_defined and max(sizes, default=0) > SMALL_SUM

    def carrying(limit: int) -> _Attempt:
        carried = [each for each, size in zip(sums, sizes, strict=True) if size > limit]
        return _Attempt(formula, carried, shown, is_rest_defined, budget)

    def by_enumeration() -> Compiled | None:
        return compile_formula(projection(formula, shown, budget), shown, True, budget)

    if is_enumerated and len(shown) <= FEW_SHOWN:
        return by_enumeration()
    ways = {setup: carrying(limit) for setup, limit in _limits(sizes, len(formula)).items()}
    if not ways[0].carried:
        clauses = encoded(formula, gates, budget) if gates else formula
        return _compile_clauses(clauses, shown, is_rest_defined, Keeping.MODELS, budget)
    if all(map(has_few_subsets, gates)):
        direct = carrying(max(sizes))
        if direct.reduced is None or direct.cost(EFFORTS[0]) == 0:
            return direct.compiled
    for effort in EFFORTS if len(ways) > 1 else EFFORTS[:1]:
        for way in (way for setup, way in ways.items() if setup <= effort):
            if way.reduced is None or way.cost(effort) <= effort:
                return way.compiled
        if effort == EFFORTS[0] and is_plainly_unsatisfiable(formula, budget):
            return None
        if is_enumerated and _EFFORT_PER_MODEL << min(len(shown), 64) <= effort:
            return by_enumeration()
    attempts = list(ways.values())
    if is_enumerated and len(shown) <= _MOST_ENUMERATED and ways[0].cost(EFFORTS[1]) == inf:
        return by_enumeration()
    return _cheapest([*attempts, carrying(max(sizes))] if attempts[-1].carried else attempts)


def compile_support(formula: Formula, shown: Literals, budget: Budget) -> Compiled | None:
    """Like `compile_formula`, but it may leave out shown variables that the others determine.

    That can be far quicker, and keeps the unweighted total. The result answers other questions only
    if it `records` all the shown variables. The formula has no gates.

    >>> compiled = compile_support(Formula([[1, 3], [2, -3]], 3), np.array([1, 2]), Budget())
    >>> compiled.with_weights({}, Budget()).total([], Budget())
    3
    """
    budget.check()
    return _compile_clauses(formula, shown, False, Keeping.TOTAL, budget)


def _compile_clauses(
    formula: Formula, shown: Literals, is_rest_defined: bool, keeping: Keeping, budget: Budget
) -> Compiled | None:
    plain = _Attempt(formula, [], shown, is_rest_defined, budget)
    if is_rest_defined:
        return _cheapest([plain])
    if _is_mostly_binary(formula) and (plain.reduced is None or plain.cost(PLAIN_EFFORT) == 0):
        return plain.compiled
    return _cheapest([_Attempt(formula, [], shown, False, budget, keeping)])


def _is_mostly_binary(formula: Formula) -> bool:
    """As in a feature model, where the search often takes less time than quantification would.

    In an encoded circuit, about two clauses in three are binary at most.
    """
    sizes = np.diff(np.flatnonzero(np.asarray(formula.literals) == 0), prepend=-1) - 1
    return bool(3 * np.count_nonzero(sizes > 2) < np.count_nonzero(sizes == 2))


def _limits(sizes: list[int], num_clauses: int) -> dict[int, int]:
    """The sizes up to which the ways encode sums, each under the effort that it takes to set up."""
    largest = min(max(sizes, default=0), LARGE_SUM)
    # Small sums that add little to the clauses are not worth carrying.
    least = SMALL_SUM if sum(size for size in sizes if size <= SMALL_SUM) <= num_clauses else 0
    limits, so_far = {0: least}, sum(size for size in sizes if size <= least)
    for limit in sorted({min(SMALL_SUM, largest), largest // 2, largest}):
        if (more := sum(size for size in sizes if size <= limit)) > so_far:
            limits[(num_clauses + more) * _EFFORT_PER_CLAUSE], so_far = limit, more
    return limits


def _cheapest(attempts: list[_Attempt]) -> Compiled | None:
    """With no limit on the effort. A plan's cost is only an upper bound, so any plan is tried."""
    for attempt in attempts:
        if attempt.reduced is None:
            return None
        if attempt.cost(None) < inf:
            return min(attempts, key=lambda each: each.known_cost).compiled
    raise UndecidedError(f"the circuit of models has outgrown its {MOST_CIRCUIT_BYTES >> 20:,} MiB")


class _Attempt:
    """One choice of the sums to carry. It keeps what it has finished for the next round."""

    def __init__(
        self,
        formula: Formula,
        carried: Sequence[Sum],
        shown: Literals,
        is_rest_defined: bool,
        budget: Budget,
        keeping: Keeping | None = None,
    ) -> None:
        self._formula, self.carried, self._keeping = formula, carried, keeping
        self._shown, self._rest, self._budget = (
            shown,
            DEFINED if is_rest_defined else HIDDEN,
            budget,
        )
        self.compiled: Compiled | None = None
        self.known_cost: float = inf
        self._outgrown_bytes = -1

    @cached_property
    def reduced(self) -> Reduced | None:
        """None if even the clauses have no model."""
        formula = self._formula
        outputs = {gate.output for each in self.carried for gate in each.gates}
        if formula._gates:
            others = [gate for gate in formula._gates if gate.output not in outputs]
            formula = encoded(formula, others, self._budget)
        summed = [variable for each in self.carried for variable in each.variables()]
        roles = np.full(formula.num_vars + 1, self._rest, np.int32)
        # Showing a variable that the shown ones determine adds no model.
        roles[summed] = SHOWN
        if summed and self._rest == HIDDEN:
            known = determined_variables(self._formula._gates, self._shown, self._budget)
            roles[[variable for variable in summed if variable not in known]] = SUMMED
        roles[self._shown] = SHOWN
        return reduce(formula, roles, summed, self._budget, self._keeping)

    def cost(self, effort: int | None) -> float:
        """The cost of evaluating `compiled`. It is infinite if this effort does not compile it."""
        most_bytes, planning = MOST_CIRCUIT_BYTES, _MOST_PLANNING
        if effort is not None:
            most_bytes = min(most_bytes, effort // _EFFORT_PER_CIRCUIT_BYTE)
            planning = min(planning, effort)
        if self.compiled is None and most_bytes > self._outgrown_bytes:
            try:
                self.compiled = self._search(most_bytes)
            except CircuitTooLargeError:
                self._outgrown_bytes = most_bytes
        compiled = self.compiled
        if compiled is not None and not self.carried:
            self.known_cost = 0
        elif compiled is not None and compiled.plan is None:
            assert self.reduced is not None
            hidden = np.flatnonzero(self.reduced.roles == SUMMED).tolist()
            compiled.plan = plan_count(
                compiled.circuit, self.carried, compiled.leaf, hidden, planning, self._budget
            )
            self.known_cost = compiled.plan.cost if compiled.plan else inf
        return self.known_cost

    @cached_property
    def _depths(self) -> array[int]:
        assert self.reduced is not None
        return branching_depths(self.reduced.formula, self._budget)

    def _search(self, most_bytes: int) -> Compiled:
        reduced, budget = self.reduced, self._budget
        assert reduced is not None
        core, solver = reduced.formula, Solver(keep_models=True)
        solver.add(core.literals, core.num_vars, budget)
        limits = most_bytes, MOST_CACHE_BYTES, MOST_WASTED_TICKS

        def is_satisfiable(decisions: list[int]) -> bool:
            budget.check()
            return solver.solve(decisions, budget)

        search = Search(core, reduced.roles, self._depths, is_satisfiable, limits, budget)
        measure("components counted", lambda: search.components)
        return Compiled(search.run(), reduced)
