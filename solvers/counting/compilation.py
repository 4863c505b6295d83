"""Compiles a formula, and decides for each of its sums whether to carry it or to encode it.

A carried sum stays out of the circuit, which is then evaluated over the sum's distribution. That
is far cheaper for a large sum. Clauses are cheaper for many small sums that overlap, and where a
sum rules out most of a formula that is hard without it. Neither cost is known in advance, so the
ways take turns, with a limit on the effort that grows in each round.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from cnf.encoding.linear import as_clauses
from cnf.errors import UndecidedError
from cnf.formula import Formula, Literals
from cnf.linear import LinearGate
from solvers.budget import Budget, measure
from solvers.cdcl.solver import Solver
from solvers.counting.compiled import Compiled
from solvers.counting.compiler import CircuitTooLargeError, Search
from solvers.counting.planning import plan_count
from solvers.counting.ranking import branching_depths
from solvers.counting.reduction import Reduced, reduce
from solvers.counting.roles import DEFINED, HIDDEN, SHOWN
from solvers.counting.sums import Sum, determined_gates, needed_gates, sums_of

if TYPE_CHECKING:
    from array import array

MOST_CIRCUIT_BYTES = 2**31
MOST_CACHE_BYTES = 2**30
MOST_WASTED_TICKS = 20_000

# By the size of a sum's decision diagram: up to the first it is always encoded, and past the second
# only if it cannot be carried.
SMALL_SUM = 100
LARGE_SUM = 20_000
# Effort is in the units of a plan's cost, of which some tens of millions take a second.
EFFORTS = (2**23, 2**26, 2**29, 2**32, 2**35)
_EFFORT_PER_CIRCUIT_BYTE = 4
_EFFORT_PER_DIAGRAM_NODE = 10_000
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
    gates = needed_gates(formula, shown, budget) if formula._gates else []
    sums = sums_of(gates if is_rest_defined else determined_gates(gates, shown, budget), budget)
    sizes = [each.diagram_size() for each in sums]

    def carrying(smallest: int) -> _Attempt:
        carried = [each for each, size in zip(sums, sizes, strict=True) if size > smallest]
        return _Attempt(formula, gates, carried, shown, is_rest_defined, budget)

    # Each way encodes the sums up to some size: the small ones, all but the largest, or all.
    largest = max(sizes, default=0)
    limits = {
        SMALL_SUM,
        *(max(SMALL_SUM, min(each, LARGE_SUM)) for each in (largest // 2, largest)),
    }
    encoded = {sum(size for size in sizes if size <= each): each for each in sorted(limits)}
    ways = {size: carrying(limit) for size, limit in encoded.items()}
    for effort in EFFORTS if len(ways) > 1 else ():
        for size, way in ways.items():
            if (size - min(ways)) * _EFFORT_PER_DIAGRAM_NODE <= effort:
                if way.reduced is None:
                    return None
                if way.cost(effort) <= effort:
                    return way.compiled
    # A plan's cost is an upper bound, and can be far too high. So the cheapest is still tried.
    last = list(ways.values())[-1]
    for way in [*ways.values(), *([carrying(largest)] if last.carried else [])]:
        if way.reduced is None:
            return None
        if way.cost(None) < _NEVER:
            finished = (each for each in (*ways.values(), way) if each.known_cost < _NEVER)
            return min(finished, key=lambda each: each.known_cost).compiled
    raise UndecidedError(f"the circuit of models has outgrown its {MOST_CIRCUIT_BYTES >> 20:,} MiB")


_NEVER = float("inf")


class _Attempt:
    """One choice of the sums to carry. It keeps what it has finished for the next round."""

    def __init__(
        self,
        formula: Formula,
        gates: Sequence[LinearGate],
        carried: Sequence[Sum],
        shown: Literals,
        is_rest_defined: bool,
        budget: Budget,
    ) -> None:
        self._formula, self._gates, self.carried = formula, gates, carried
        self._shown, self._rest, self._budget = (
            shown,
            DEFINED if is_rest_defined else HIDDEN,
            budget,
        )
        self.compiled: Compiled | None = None
        self.known_cost: float = _NEVER
        self._outgrown_bytes = -1

    @cached_property
    def reduced(self) -> Reduced | None:
        """None if even the clauses have no model."""
        formula = self._formula
        outputs = {gate.output for each in self.carried for gate in each.gates}
        encoded = [gate for gate in self._gates if gate.output not in outputs]
        if formula._gates:
            formula = Formula._from_flat(formula.literals, formula.num_vars, gates=encoded)
            formula = as_clauses(formula, self._budget.check)
        # The shown variables determine those of a carried sum, so showing them adds no model.
        summed = [variable for each in self.carried for variable in each.variables()]
        roles = np.full(formula.num_vars + 1, self._rest, np.int32)
        roles[self._shown] = roles[summed] = SHOWN
        return reduce(formula, roles, summed, self._budget)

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
            compiled.plan = plan_count(
                compiled.circuit, self.carried, compiled.leaf, planning, self._budget
            )
            self.known_cost = compiled.plan.cost if compiled.plan else _NEVER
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
