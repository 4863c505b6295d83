"""Formulas to experiment on. The same arguments give the same formula."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from cnf.errors import ArgumentError, LimitError
from cnf.formula import Formula, check_variable_count
from solvers.options import Option, checked_seed

MOST_LITERALS = 300_000_000

_VARIABLES = Option("variables", int, "", lowest=1)
_CLAUSES = Option("clauses", int, "")
_WIDTH = Option("k", int, "", 1, 100)
_HOLES = Option("holes", int, "", 1, 200)


def random_ksat(variables: int, clauses: int, k: int = 3, seed: int = 0) -> Formula:
    """Each clause has k different variables, and each is negated with chance one half."""
    random = np.random.default_rng(checked_seed(seed))
    chosen = _choose_variables(random, variables, clauses, k)
    return _formula(chosen, random.integers(0, 2, chosen.shape, np.bool_), variables)


def planted_ksat(variables: int, clauses: int, k: int = 3, seed: int = 0) -> Formula:
    """Random clauses among those that one hidden assignment makes true, so it has a model."""
    random = np.random.default_rng(checked_seed(seed))
    chosen = _choose_variables(random, variables, clauses, k)
    hidden = random.integers(0, 2, variables + 1, np.bool_)
    agrees = np.zeros(chosen.shape, np.bool_)
    while len(false := np.flatnonzero(~agrees.any(axis=1))):
        agrees[false] = random.integers(0, 2, (len(false), k), np.bool_)
    return _formula(chosen, agrees == hidden[chosen], variables)


def pigeonhole(holes: int) -> Formula:
    """One pigeon more than there are holes, and no two in a hole. It has no model."""
    holes = _HOLES.checked(holes)
    seats = np.arange(1, holes * (holes + 1) + 1).reshape(holes + 1, holes)
    apart = [pair for hole in (-seats.T).tolist() for pair in combinations(hole, 2)]
    return Formula([*seats.tolist(), *apart])


def check_size(variables: int, clauses: int, k: int) -> None:
    if _WIDTH.checked(k) > _VARIABLES.checked(variables):
        raise ArgumentError(f"clauses of {k} different variables need at least {k} variables")
    if _CLAUSES.checked(clauses) * k > MOST_LITERALS:
        raise LimitError(f"that is more than the limit of {MOST_LITERALS:,} literals")
    check_variable_count(variables, clauses * k)


def _choose_variables(
    random: np.random.Generator, variables: int, clauses: int, k: int
) -> NDArray[np.int32]:
    check_size(variables, clauses, k)
    chosen = np.empty((clauses, k), np.int32)
    for column in range(k):
        # Draw among those that are left, then step over the ones that are taken.
        drawn = random.integers(1, variables - column + 1, clauses, np.int32)
        for taken in np.sort(chosen[:, :column], axis=1).T:
            drawn += drawn >= taken
        chosen[:, column] = drawn
    return chosen


def _formula(chosen: NDArray[np.int32], positive: NDArray[np.bool_], variables: int) -> Formula:
    closed = np.pad(np.where(positive, chosen, -chosen), ((0, 0), (0, 1)))
    return Formula._from_flat(closed.ravel(), variables)
