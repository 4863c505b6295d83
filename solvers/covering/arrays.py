"""Builds a covering array one strength at a time, and then shrinks it.

The array of strength 1 shows the backbone, and that of strength 2 the equivalent symbols. Both
are taken out of the problem before the next step.
"""

from __future__ import annotations

from contextlib import suppress
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnf.errors import LimitError
from solvers.budget import Budget, OutOfBudgetError, measure
from solvers.covering.problem import Problem, Rows, columns_of, literals_held
from solvers.covering.search import Greedy, Repairer, Shrinker

MAX_TUPLES = 20_000_000_000  # after the reduction; each takes time, but no memory
MAX_CELLS = 50_000_000  # rows times variables; each takes up to 40 bytes, mostly in the result
# Without a timeout, shrinking ends after this much work, or this many moves for each symbol that
# remove no row.
_TICKS = 500_000_000
_PATIENCE = 100
_NEVER = 2**62
_SECONDS_TO_RETURN_A_CELL = 1.5e-7


class Array(NamedTuple):
    values: NDArray[np.bool_]  # of the caller's variables, in each model
    possible: int | None = None  # None if it is complete; else an upper bound on the tuples


def covering_array(
    problem: Problem, t: int, seed: int, budget: Budget, shrinks: bool = True
) -> Array | None:
    """None if there is no model. Raises OutOfBudgetError only if it has not found one."""
    model = problem.solve((), None, budget)
    if model is None:
        return None
    rows, most = model[np.newaxis], max(2, MAX_CELLS // problem.width)
    spent = 0
    for strength in range(1, t + 1):
        if problem.symbols < strength:
            break
        _check_size(problem.symbols, strength)
        greedy, is_complete = None, False
        try:
            repairer = Repairer(problem, seed, budget)
            greedy = Greedy(repairer, rows[0], most)
            if not greedy.run(strength):
                raise LimitError(
                    f"a cover needs more than {most:,} models of {problem.width - 1:,} variables, "
                    f"which is past the limit of {MAX_CELLS:,} values: choose a smaller t"
                )
            rows, is_complete = greedy.rows(), strength == t
            spent += repairer.ticks
            problem, rows = problem.reduced(rows, strength, budget)
        except OutOfBudgetError:
            if is_complete:
                break
            return _cut_short(problem, rows, greedy, t, strength)
    if shrinks and problem.symbols:
        rows = _shrunk(problem, rows, min(t, problem.symbols), seed, budget, spent)
    return Array(problem.values(rows))


def _check_size(symbols: int, strength: int) -> None:
    tuples = comb(symbols, strength) * 2**strength
    if tuples > MAX_TUPLES:
        raise LimitError(
            f"{symbols:,} independent symbols have {tuples:,} combinations of {strength} values, "
            f"which is past the limit of {MAX_TUPLES:,}: choose a smaller t"
        )


def _cut_short(problem: Problem, rows: Rows, greedy: Greedy | None, t: int, strength: int) -> Array:
    fixed = int(np.count_nonzero(problem.shown < 2))
    free = len(problem.shown) - fixed
    possible = sum(comb(free, k) * 2**k * comb(fixed, t - k) for k in range(t + 1))
    if greedy is not None:
        distinct = {row.tobytes(): row for row in (*rows, *greedy.rows())}
        rows = np.array(list(distinct.values()))
        possible -= greedy.impossible if strength == t else 0
    return Array(problem.values(rows), possible)


def _shrunk(problem: Problem, rows: Rows, t: int, seed: int, budget: Budget, spent: int) -> Rows:
    # A long construction leaves less work for shrinking.
    ticks = max(_TICKS // 5, min(_TICKS, 2 * _TICKS - spent))
    patience = _PATIENCE * problem.symbols
    if budget.is_limited:
        reserve = _SECONDS_TO_RETURN_A_CELL * len(rows) * len(problem.shown)
        ticks, patience, budget = _NEVER, _NEVER, Budget(max(0.0, budget.remaining - reserve))
    if not budget.remaining:
        return rows
    # Each combination of values of some t symbols needs a row of its own.
    fewest = len({row.tobytes() for row in rows[:, 1 : t + 1]})
    columns = columns_of(literals_held(rows[:, : problem.symbols + 1] != 0))
    shrinker = Shrinker(Repairer(problem, seed, budget), rows)
    measure("models removed", lambda: len(rows) - len(shrinker.best))
    with suppress(OutOfBudgetError):
        shrinker.run(columns, t, fewest, ticks, patience)
    return shrinker.best
