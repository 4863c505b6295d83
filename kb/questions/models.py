"""Listing and counting models."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from kb.questions.oracle import Oracle, as_literals
from kb.snapshot import Snapshot
from solvers.budget import Budget
from solvers.incremental import Method


def models(
    snapshot: Snapshot, method: Method, budget: Budget, over: Sequence[str] | None
) -> Iterator[dict[str, bool]]:
    """Each model is ruled out once it is found, in a solver that nothing else uses."""
    oracle = Oracle(snapshot, method, budget)
    names = list(dict.fromkeys(snapshot.variables if over is None else over))
    variables = np.fromiter(map(oracle.variable, names), np.int32)
    while oracle.satisfiable():
        literals = as_literals(oracle.solver.values(), variables)
        yield dict(zip(names, (literals > 0).tolist(), strict=True))
        oracle.add(-literals)


def count(snapshot: Snapshot, budget: Budget) -> int:
    from solvers.counting import count_models

    # The symbols fix every helper, and each idle variable doubles the count.
    return count_models(snapshot.formula(), budget) >> snapshot.idle_vars
