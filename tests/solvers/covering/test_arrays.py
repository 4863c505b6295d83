from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from cnf.formula import Formula
from solvers.budget import UNLIMITED
from solvers.covering.arrays import covering_array
from solvers.covering.problem import Problem
from tests import oracle


def cover(clauses, num_vars, shown, t, shrinks=True):
    problem = Problem.of(Formula(clauses, num_vars), np.array(shown, np.int32), UNLIMITED)
    return covering_array(problem, t, 0, UNLIMITED, shrinks)


def tuples_in(rows, t):
    return {each for row in rows for each in combinations(enumerate(row), t)}


@pytest.mark.parametrize("t", [1, 2, 3])
def test_clauses_that_propagation_does_not_decide(t):
    for seed in range(15):
        random = Random(seed)
        clauses, shown = oracle.random_clauses(random, 10, 32), random.sample(range(1, 11), 8)
        rows = product(*[(variable, -variable) for variable in range(1, 11)])
        models = {
            tuple(variable in row for variable in shown)
            for row in rows
            if oracle.satisfies(row, clauses)
        }
        array = cover(clauses, 10, shown, t)
        found = [] if array is None else list(map(tuple, array.values.tolist()))
        assert set(found) <= models
        assert tuples_in(found, t) == tuples_in(models, t)


def test_more_rows_than_a_word_has_bits():
    """Two groups of nine alternatives need 81 rows."""
    groups = [range(1, 10), range(10, 19)]
    clauses = [[-a, -b] for group in groups for a, b in combinations(group, 2)]
    rows = cover([*clauses, *map(list, groups)], 24, range(1, 25), 2).values.tolist()
    assert all(sum(row[:9]) == sum(row[9:18]) == 1 for row in rows)
    assert (len(rows), len(tuples_in(rows, 2))) == (81, 4 * 276 - 2 * 36)
