from itertools import combinations, product
from math import factorial
from random import Random

import numpy as np
import pytest
from pysat.solvers import Minisat22

from cnf import Formula
from cnf.errors import UndecidedError
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.counting import compilation, compile_formula, decomposition, groups
from tests.oracle import pigeonhole, random_clauses, satisfies


def count(clauses, num_vars=None, shown=None, budget=UNLIMITED):
    formula = Formula(clauses, num_vars)
    variables = np.array(range(1, formula.num_vars + 1) if shown is None else shown, np.int32)
    found = compile_formula(formula, variables, shown is None, budget)
    return found.with_weights({}, budget).total([], budget) if found else 0


def brute_force(clauses, num_vars):
    rows = product(*[(variable, -variable) for variable in range(1, num_vars + 1)])
    return sum(satisfies(row, clauses) for row in rows)


def enumerated(clauses, num_vars):
    mentions = [[variable, -variable] for variable in range(1, num_vars + 1)]
    with Minisat22(bootstrap_with=clauses + mentions) as solver:
        return sum(1 for _ in solver.enum_models())


def and_gate(output, inputs):
    return [[output, *(-each for each in inputs)]] + [[-output, each] for each in inputs]


def xor_gate(output, one, other):
    return [[-a * b * output, a * one, b * other] for a in (1, -1) for b in (1, -1)]


def random_circuit(random, inputs, num_vars):
    clauses = []
    for output in range(inputs + 1, num_vars + 1):
        wires = [random.choice([1, -1]) * wire for wire in random.sample(range(1, output), 3)]
        if random.random() < 0.3:
            clauses += xor_gate(output, *wires[:2])
        else:
            clauses += and_gate(random.choice([output, -output]), wires[: random.randint(1, 3)])
    return clauses + random_clauses(random, num_vars, random.randint(0, 10), (2, 3, 4))


@pytest.fixture(params=["default", "asking", "small groups", "tiny cache", "narrow decomposition"])
def _limits(request, monkeypatch):
    if request.param == "asking":
        monkeypatch.setattr(compilation, "MOST_WASTED_TICKS", 0)
    elif request.param == "small groups":
        monkeypatch.setattr(groups, "SMALLEST_GROUP", 6)
    elif request.param == "tiny cache":
        monkeypatch.setattr(compilation, "MOST_CACHE_BYTES", 8300)
    elif request.param == "narrow decomposition":
        monkeypatch.setattr(decomposition, "_MAX_WIDTH", 2)


@pytest.mark.parametrize(
    ("clauses", "num_vars", "expected"),
    [
        ([], 0, 1),
        ([], 100, 2**100),
        ([[]], 0, 0),
        ([[1], []], 2, 0),
        ([[1]], 3, 4),
        ([[1], [-1]], 1, 0),
        ([[1, -1]], 1, 2),
        ([[2, 2, 2]], 2, 2),
        ([[1, 2], [2, 1, 1]], 2, 3),
        (pigeonhole(4), None, 0),
    ],
)
def test_edge_cases(clauses, num_vars, expected):
    assert count(clauses, num_vars) == expected


@pytest.mark.usefixtures("_limits")
def test_agrees_with_brute_force():
    random = Random(1)
    for _ in range(200):
        size = random.randint(1, 8)
        clauses = random_clauses(random, size, random.randint(0, 3 * size), (1, 2, 2, 3, 3, 3, 5))
        assert count(clauses, size) == brute_force(clauses, size), clauses


@pytest.mark.usefixtures("_limits")
def test_agrees_with_enumeration():
    random = Random(2)
    for _ in range(30):
        loose = random_clauses(random, 20, random.randint(45, 75), (2, 3, 3, 3, 4))
        for clauses in (loose, random_circuit(random, 8, 20)):
            assert count(clauses, 20) == enumerated(clauses, 20), clauses


@pytest.mark.usefixtures("_limits")
def test_projections_of_groups_and_gates():
    random = Random(3)
    for _ in range(120):
        clauses = random_clauses(random, 11, random.randint(0, 12), (2, 3, 3, 6))
        for _ in range(2):
            group = [
                random.choice([1, 1, 1, -1]) * each
                for each in random.sample(range(1, 12), random.randint(2, 9))
            ]
            clauses += [[-one, -other] for one, other in combinations(group, 2)]
            clauses += [group[: random.randint(2, 9)]] * random.randint(0, 1)
        clauses = random.choice([clauses, random_circuit(random, 5, 11)])
        shown = random.sample(range(1, 12), random.randint(0, 11))
        with Minisat22(bootstrap_with=[*clauses, [11, -11]]) as solver:
            rows = [tuple(row[each - 1] for each in shown) for row in solver.enum_models()]
        assert (count(clauses, 11), count(clauses, 11, shown)) == (len(rows), len(set(rows)))


def test_a_clause_that_one_gate_stands_for():
    group = range(1, 65)
    assert count([*([-one, -other] for one, other in combinations(group, 2)), group[:16]]) == 16


def test_a_part_with_no_model_is_not_searched_again_and_again():
    pigeons = [[*clause, 57] for clause in pigeonhole(7)]
    assert count([*pigeons, [-57, 58]]) == 2**56


def test_long_chain_of_implications():
    assert count([[-link, link + 1] for link in range(1, 5000)]) == 5001


def test_long_chain_of_xor():
    gates = [xor_gate(link + 2, link, link + 1) for link in range(1, 2000, 2)]
    assert count([clause for gate in gates for clause in gate] + [[2001]]) == 2**1000


def test_long_clause():
    assert count([range(1, 5001)]) == 2**5000 - 1


def test_strings_without_adjacent_ones_are_fibonacci():
    shorter, longer = 1, 2
    for _ in range(999):
        shorter, longer = longer, shorter + longer
    assert count([[-bit, -bit - 1] for bit in range(1, 1000)]) == longer


def test_permutations():
    rows = [range(start, start + 7) for start in range(1, 50, 7)]
    lines = [*rows, *zip(*rows, strict=True)]
    conflicting = [[-one, -other] for line in lines for one, other in combinations(line, 2)]
    assert count(lines + conflicting) == factorial(7)


def test_the_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(compilation, "MOST_CIRCUIT_BYTES", 2**20)
    with pytest.raises(UndecidedError, match="outgrown its 1 MiB"):
        count(random_clauses(Random(4), 200, 400))


@pytest.mark.parametrize("timeout", [0, 0.3])
def test_timeout(timeout):
    with pytest.raises(OutOfBudgetError):
        count(random_clauses(Random(4), 200, 500), budget=Budget(timeout))
