"""Listing models."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle, as_literals
from kb.results.answer import Assignment
from solvers.budget import Budget
from solvers.method import Method


def models(
    snapshot: Snapshot, method: Method, budget: Budget, over: Sequence[str] | None
) -> Iterator[Assignment[bool]]:
    """Each model is ruled out once it is found, in a solver that nothing else uses."""
    import numpy as np

    oracle = Oracle(snapshot, method, budget)
    names = list(snapshot.variables if over is None else dict.fromkeys(over))
    variables = np.fromiter(map(oracle.variable, budget.paced(names)), np.int32)
    while oracle.satisfiable():
        literals = as_literals(oracle.solver.values(), variables)
        yield Assignment(zip(budget.paced(names), (literals > 0).tolist(), strict=True))
        oracle.add(-literals)
