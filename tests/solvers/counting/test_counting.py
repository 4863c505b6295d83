from itertools import combinations, product
from math import factorial
from random import Random

import pytest
from pysat.solvers import Minisat22

from cnf import Formula
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.counting import backbone, cache, count_models, decomposition
from solvers.counting.clauses import ClauseSet
from solvers.counting.definitions import eliminate_defined
from solvers.counting.ranking import branching_depths
from solvers.counting.search import count_by_components
from tests.oracle import pigeonhole, random_clauses, satisfies


def count(clauses, num_vars=None):
    return count_models(Formula(clauses, num_vars), UNLIMITED)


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


@pytest.fixture(params=["default", "no backbone", "tiny cache", "narrow decomposition"])
def _limits(request, monkeypatch):
    if request.param == "no backbone":
        monkeypatch.setattr(backbone, "_PROBED_LITERALS", 0)
    elif request.param == "tiny cache":
        monkeypatch.setattr(cache, "_MAX_BYTES", 600)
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


def test_search_needs_no_simplification():
    random = Random(3)
    for _ in range(200):
        clauses = [
            [random.choice([1, -1]) * each for each in random.sample(range(1, 9), width)]
            for width in random.choices([1, 2, 3, 4], [1, 6, 6, 3], k=random.randint(0, 25))
        ]
        formula = Formula(clauses, 8)
        depths = branching_depths(formula, UNLIMITED)
        assert count_by_components(formula, depths, UNLIMITED) == brute_force(clauses, 8)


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
    clashes = [[-one, -other] for line in lines for one, other in combinations(line, 2)]
    assert count(lines + clashes) == factorial(7)


def test_backbone_goes_beyond_units():
    assert backbone.find_backbone(Formula([[1, 2], [1, -2], [-1, -3]]), UNLIMITED) == [1, -3]


def test_units_and_subsumed_clauses_go():
    clauses = ClauseSet([[1], [-1, 2], [-2, 3, 4], [3, 4, 5]], UNLIMITED)
    assert clauses.propagate([]) == 2
    clauses.drop_subsumed()
    assert clauses.variables() == [3, 4]


@pytest.mark.parametrize("gate", [and_gate(1, [2]), and_gate(1, range(2, 40)), xor_gate(1, 2, 3)])
def test_unused_gates_go(gate):
    clauses = ClauseSet(gate, UNLIMITED)
    assert eliminate_defined(clauses, UNLIMITED) == 1
    assert clauses.variables() == []


def test_cache_evicts_the_least_recently_used(monkeypatch):
    monkeypatch.setattr(cache, "_MAX_BYTES", 400)
    counts = cache.ComponentCache()
    counts.put(b"a", 0)
    counts.put(b"b", 1)
    counts.get(b"a")
    counts.put(b"c", 2)
    assert [counts.get(key) for key in (b"a", b"b", b"c")] == [0, None, 2]


@pytest.mark.parametrize("timeout", [0, 0.3])
def test_timeout(timeout):
    with pytest.raises(OutOfBudgetError):
        count_models(Formula(random_clauses(Random(4), 200, 500)), Budget(timeout))
