"""DPLL: unit clauses, pure literals, branching and chronological backtracking."""

from __future__ import annotations

from collections.abc import Callable

from cnf.formula import Formula
from solvers.budget import Budget, measure_conflicts
from solvers.dpll.search import Search
from solvers.options import BRANCHING_RULES
from solvers.result import RunState, Status, TraceStep

__all__ = ["TraceStep", "run"]

# In the order of Event in state.pxd.
_KINDS = ("decision", "unit", "pure", "conflict", "backtrack")


def run(
    formula: Formula,
    run: RunState,
    budget: Budget,
    seed: int,
    branching: str = "moms",
    unit_propagation: bool = True,
    pure_literals: bool = True,
    trace: Callable[[TraceStep], object] | None = None,
) -> Status:
    def report(kind: int, literal: int, depth: int, clause: int) -> None:
        assert trace is not None
        trace(TraceStep(_KINDS[kind], literal or None, depth, None if clause < 0 else clause))
        budget.check()

    rule = BRANCHING_RULES.index(branching)
    search = Search(rule, unit_propagation, pure_literals, seed, None if trace is None else report)
    measure_conflicts(search)
    try:
        run.values = search.solve(formula, budget)
    finally:
        run.stats.update(search.stats())
    return Status.UNSAT if run.values is None else Status.SAT
