"""The compiled loops read arrays through bare pointers, so a wrong array must be refused."""

import numpy as np
import pytest

from cnf import Formula
from solvers.budget import UNLIMITED
from solvers.local.walking import make_walker


@pytest.fixture
def walker():
    return make_walker(Formula([[1, 2], [-2, 3]]), UNLIMITED, 0, "probsat")


@pytest.mark.parametrize(
    ("genes", "complaint"),
    [
        (np.zeros(3, np.int8), "wrong type"),
        (np.zeros(3, np.uint32), "wrong type"),
        (np.zeros((3, 0), np.uint8), "dimensions"),
        (np.zeros(6, np.uint8)[::2], "contiguous"),
        (np.frombuffer(bytes(3), np.uint8), "read-only"),
        (np.zeros(2, np.uint8), "one gene for each"),
    ],
)
def test_a_wrong_individual_is_refused(walker, genes, complaint):
    with pytest.raises(ValueError, match=complaint):
        walker.improve(genes, 1)


def test_a_population_is_read_by_rows(walker):
    population = np.array([[0, 0, 0], [1, 0, 0]], np.uint8)
    population.flags.writeable = False
    assert walker.score(population).tolist() == [1, 2]
    with pytest.raises(ValueError, match="contiguous"):
        walker.score(np.asfortranarray(population))
