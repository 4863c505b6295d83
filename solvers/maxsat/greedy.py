"""Greedy MaxSAT with a model finder: fix the soft literals satisfied so far, and try for more."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.method import Method
from solvers.running import solve_within

_MOST_FAILURES = 50
# So that a try which cannot succeed is short.
_BRIEF = {"max_tries": 1, "max_flips": 20_000, "max_generations": 3}


def improve(formula: Formula, best: Best, method: Method, budget: Budget) -> None:
    """It proves nothing, so `best.bound` stays 0."""
    offered = {option.name for option in method.solver.options}
    brief = {**method.options, **{name: value for name, value in _BRIEF.items() if name in offered}}

    def attempt(soft_literals: list[int], options: Mapping[str, Any]) -> bool:
        budget.check()
        units = np.array([(soft, 0) for soft in soft_literals], np.int32).ravel()
        both = Formula._from_flat(np.concatenate([formula.literals, units]), formula.num_vars)
        model = solve_within(both, method.solver, budget, method.seed, options).model
        if model is not None:
            best.offer(np.array(model, np.int32) > 0)
        return model is not None

    if not attempt([], method.options):
        return
    soft_literals = sorted(
        (-literal for literal in best.costs), key=lambda soft: -best.costs[-soft]
    )
    kept: list[int] = []
    batch, failures = len(soft_literals), 0
    while soft_literals and failures < _MOST_FAILURES and not best.is_optimal:
        if attempt(kept + soft_literals[:batch], brief):
            kept, soft_literals, batch = (
                kept + soft_literals[:batch],
                soft_literals[batch:],
                2 * batch,
            )
        elif batch > 1:
            batch = max(1, min(batch, len(soft_literals)) // 2)
        else:
            soft_literals, failures = soft_literals[1:], failures + 1
