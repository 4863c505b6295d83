"""Makes a walker, and copies its progress into the run's state."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.local.walker import WEIGHTS_SHAPE, Walker
from solvers.result import Progress, RunState

# In the order of Rule in picking.pxd.
RULES = ("most true", "most true of all", "fewest breaks", "probsat")

_POLYNOMIAL_CB = 2.06
_POLYNOMIAL_EPS = 0.9
_EXPONENTIAL_CB = {4: 2.85, 5: 3.7, 6: 5.1, 7: 5.4}


def make_walker(
    formula: Formula,
    budget: Budget,
    seed: int,
    rule: str,
    noise: float = 0,
    cb: float | None = None,
    eps: float | None = None,
) -> Walker:
    walker = Walker(formula, budget, seed, RULES.index(rule), noise, probsat_weights(cb, eps))
    measure("flips", lambda: walker.flips)
    return walker


@lru_cache(maxsize=8)
def probsat_weights(cb: float | None, eps: float | None) -> NDArray[np.float64]:
    """By clause length and break count. The last row and column serve for all beyond them."""

    def weight(length: int, breaks: int) -> float:
        if length in _EXPONENTIAL_CB:
            return (cb or _EXPONENTIAL_CB[length]) ** -breaks
        return float(((eps or _POLYNOMIAL_EPS) + breaks) ** -(cb or _POLYNOMIAL_CB))

    lengths, counts = map(range, WEIGHTS_SHAPE)
    return np.array([[weight(length, breaks) for breaks in counts] for length in lengths])


def report(run: RunState, walker: Walker, attempt: int) -> None:
    improvements = walker.take_improvements()
    if improvements:
        run.history += [Progress(flips, attempt, true) for flips, true in improvements]
        run.values = walker.best()
    run.stats.update(flips=walker.flips, tries=attempt)
