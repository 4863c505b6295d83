"""Models that share a row must each keep their own values."""

import pickle
from random import Random

import pytest

from cnf import Formula
from solvers.cdcl.solver import Solver


def dictated_models(size, changes):
    """Every variable is assumed, so the right values are known without a solver."""
    random, solver = Random(size), Solver(keep_models=True)
    solver.add(Formula([]).literals, size)
    literals = [random.choice([variable, -variable]) for variable in range(1, size + 1)]
    for count in changes:
        for index in random.sample(range(size), count):
            literals[index] *= -1
        assert solver.solve(literals)
        yield solver.model(), list(literals)


@pytest.mark.parametrize("size", [63, 64, 447, 448, 1500, 9000])
def test_values_outlive_later_models_and_pickling(size):
    changes = Random(0).choices([0, 1, 1, 1, 2, 15, 40], k=160)
    models, dictated = zip(*dictated_models(size, changes), strict=True)
    for model, copy, literals in zip(
        models, pickle.loads(pickle.dumps(models)), dictated, strict=True
    ):
        assert copy.values().tolist() == [literal > 0 for literal in literals]
        assert all(map(model.holds, literals))
        assert not any(copy.holds(-literal) for literal in literals[-70:])
        assert (model.holds(size + 1), model.holds(-size - 1)) == (False, True)


def test_similar_models_are_small_together():
    size = 9000
    models = [model for model, _ in dictated_models(size, [1] * 1000)]
    assert len(pickle.dumps(models)) < 0.3 * len(models) * size / 8
