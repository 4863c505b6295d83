"""Multi-flip WalkSAT: flip one variable a step, then two, and so on."""

from __future__ import annotations

from cnf.formula import Formula
from solvers.budget import Budget
from solvers.local.walking import make_walker, report
from solvers.result import RunState, Status


def run(
    formula: Formula,
    run: RunState,
    budget: Budget,
    seed: int,
    noise: float = 0.4,
    max_flips: int | None = None,
    max_v: int = 3,
    max_subsets: int = 1000,
) -> Status:
    steps = min(2000 * (formula.num_vars + 1), 200_000) if max_flips is None else max_flips
    walker = make_walker(formula, budget, seed, "most true of all", noise)
    try:
        walker.restart()
        for size in range(1, max_v + 1):
            run.stats["v"] = size
            if walker.walk_in_groups(size, steps, max_subsets):
                break
    finally:
        report(run, walker, 1)
    return run.finder_status(len(formula))
