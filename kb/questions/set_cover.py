"""The covering step of two-level minimization: essential prime implicants, then MaxSAT."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from cnf.formula import Formula
from cnf.rewriting.covers import Cube
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.search import least_cost
from solvers.method import DEFAULT_METHOD


def cheapest_cover(
    rows: Iterable[Sequence[Cube]], budget: Budget, seed: int
) -> tuple[list[Cube], bool]:
    """A cube from each row, with the fewest literals and then the fewest cubes.

    Also says whether that is proved. If not, the budget is spent and it is the best so far.
    """
    choices = list(dict.fromkeys(map(tuple, rows)))
    essential = dict.fromkeys(row[0] for row in choices if len(row) == 1)
    choices = [row for row in choices if essential.keys().isdisjoint(row)]
    if not choices:
        return list(essential), True
    numbers: dict[Cube, int] = {}
    flat: list[int] = []
    for row in choices:
        budget.check()
        flat += [*(numbers.setdefault(cube, len(numbers) + 1) for cube in row), 0]
    # An irredundant cover has at most one cube for each row, so a literal outweighs them all.
    per_literal = len(choices)
    best = Best({number: per_literal * len(cube) + 1 for cube, number in numbers.items()})
    formula = Formula._from_flat(np.array(flat, np.int32), len(numbers))
    least_cost(formula, best, DEFAULT_METHOD._replace(seed=seed), budget)
    if best.values is None:
        raise budget.expired()
    chosen = [cube for cube, number in numbers.items() if best.values[number - 1]]
    return [*essential, *chosen], best.is_optimal
