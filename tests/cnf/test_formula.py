import pickle
from random import Random

import numpy as np
import pytest

from cnf import EntailError, Formula, formula
from tests.oracle import random_clauses


def test_keeps_its_clauses_as_given():
    clauses = [[1, -2, 1], [], [3, -3]]
    made = Formula(clauses, num_vars=5, names={2: "B"})
    assert (list(made), len(made), made.num_vars) == (clauses, 3, 5)
    assert pickle.loads(pickle.dumps(made)) == made == Formula(made) != Formula(clauses)


def test_takes_any_iterables_of_integers():
    assert list(Formula(np.array([[1, 2], [-1, 3]]))) == [[1, 2], [-1, 3]]
    assert list(Formula(iter([(1,), range(2, 4)]))) == [[1], [2, 3]]


def test_counts_true_clauses_across_chunks(monkeypatch):
    monkeypatch.setattr(formula, "_CHUNK", 7)
    random = Random(1)
    for _ in range(50):
        clauses = random_clauses(random, 8, 30, widths=(0, 1, 2, 12))
        model = [random.choice([variable, -variable]) for variable in range(1, 9)]
        expected = sum(bool(set(model) & set(clause)) for clause in clauses)
        assert Formula(clauses).count_true(model) == expected
        assert list(Formula(clauses)) == clauses


@pytest.mark.parametrize(
    "arguments",
    [
        ([[1, 0]],),
        ([[1.5]],),
        ([["1"]],),
        ([1, 2],),
        ("A | B",),
        ([[2**31]],),
        ([[-(2**31)]],),
        ([[10**7]],),
        ([[3]], 2),
        ([[1, 2]], None, {1: "A", 2: "A"}),
        ([[1]], None, {0: "A"}),
    ],
)
def test_bad_clauses_are_refused(arguments):
    with pytest.raises(EntailError):
        Formula(*arguments)
