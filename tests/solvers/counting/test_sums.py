from collections import Counter
from itertools import combinations, product
from math import comb, prod
from random import Random

import numpy as np
import pytest

from cnf import Formula
from cnf.errors import UndecidedError
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.counting import (
    compilation,
    compile_formula,
    compiled,
    distribution,
    planning,
    sums,
    tables,
)
from tests.oracle import random_clauses


def compiled_with(clauses, gates, num_inputs, shown=None):
    plain = Formula(clauses, max(gate.output for gate in gates))
    formula = Formula._from_flat(plain.literals, plain.num_vars, gates=gates)
    variables = np.array(range(1, num_inputs + 1) if shown is None else shown, np.int32)
    return compile_formula(formula, variables, shown is None, UNLIMITED)


def count(clauses, gates, num_inputs, budget=UNLIMITED):
    return compiled_with(clauses, gates, num_inputs).with_weights({}, budget).total([], budget)


def at_least(output, bound, literals, weights=None):
    return LinearGate(output, tuple(literals), tuple(weights or [1] * len(literals)), bound)


def random_problem(random, size):
    gates = []
    for output in range(size + 1, size + random.randint(2, 5)):
        if gates and random.random() < 0.3:
            sign = random.choice([1, -1])
            literals, weights = [sign * each for each in gates[-1].literals], gates[-1].weights
        else:
            chosen = random.sample(range(1, output), random.randint(1, output - 1))
            literals = [random.choice([1, 1, -1]) * each for each in chosen]
            most = random.choice([1, 3, 3, 20, 2**61, 2**70])
            weights = [random.randint(1, most) for _ in chosen]
        gates.append(at_least(output, random.randint(1, sum(weights)), literals, weights))
    clauses = random_clauses(random, gates[-1].output, random.randint(0, size), (2, 2, 3))
    clauses += [[random.choice([1, -1]) * g.output] for g in gates if random.random() < 0.3]
    return clauses, gates


def models_of(clauses, gates, size, shown):
    found = set()
    for row in product(*[(variable, -variable) for variable in range(1, size + 1)]):
        true = set(row)
        for gate in gates:
            true.add(gate.output if gate.is_reached(true.__contains__) else -gate.output)
        if all(true.intersection(clause) for clause in clauses):
            found.add(tuple(row[variable - 1] for variable in shown))
    return found


@pytest.fixture(params=["carried", "blocks", "sparse", "taking turns", "enumerated"])
def _ways(request, monkeypatch):
    monkeypatch.setattr(compilation, "SMALL_SUM", 0)
    if request.param == "enumerated":
        return
    monkeypatch.setattr(compilation, "FEW_SHOWN", -1)
    if request.param == "taking turns":
        monkeypatch.setattr(compilation, "EFFORTS", (2000, 30_000))
        monkeypatch.setattr(compilation, "_EFFORT_PER_CLAUSE", 100)
        return
    monkeypatch.setattr(compilation, "LARGE_SUM", 0)
    monkeypatch.setattr(sums, "MOST_SUBSETS", 0)
    if request.param == "blocks":
        monkeypatch.setattr(tables, "SMALLEST_BLOCK", 0)
        monkeypatch.setattr(tables, "PAIRS_AT_ONCE", 3)
    elif request.param == "sparse":
        monkeypatch.setattr(distribution, "MOST_TERMS", 0)
        # Every product of two polynomials is then multiplied out part by part.
        monkeypatch.setattr(planning, "STEP_COST", -(10**9))


@pytest.mark.usefixtures("_ways")
def test_agrees_with_brute_force():
    random = Random(1)
    for _ in range(70):
        size = random.randint(2, 8)
        clauses, gates = random_problem(random, size)
        over = random.choice([None, None, random.sample(range(1, size + 1), size - 1)])
        shown = over or list(range(1, size + 1))
        models = models_of(clauses, gates, size, shown)
        found = compiled_with(clauses, gates, size, over)
        assert bool(found and found.has_models(UNLIMITED)) == bool(models)
        if not models:
            continue
        choices = random.choice([[1], [0, 1, 2, 5], [1, 2**40, 2**70], [-3, -1, 1, 2]])
        weights = {sign * each: random.choice(choices) for each in shown for sign in (1, -1)}
        given = [random.choice([1, -1]) * random.choice(shown) for _ in range(random.randint(0, 2))]
        mass = {row: prod(map(weights.get, row)) for row in models if set(given) <= set(row)}
        counter = found.with_weights(weights, UNLIMITED)
        assert counter.total(given, UNLIMITED) == sum(mass.values())
        if min(choices) >= 0 and any(mass.values()):
            counter, variables = counter.under(given, UNLIMITED), np.array(shown)
            distinct, indices = counter.marginals(variables, UNLIMITED)
            expected = [sum(mass[row] for row in mass if each in row) for each in shown]
            assert [distinct[index] for index in indices] == expected
            rows = counter.sample(variables, 1500, random, UNLIMITED)
            drawn = Counter(map(tuple, np.where(rows, variables, -variables).tolist()))
            assert all(mass.get(row) for row in drawn)
            for row, weight in mass.items():
                mean = 1500 * weight / sum(mass.values())
                assert abs(drawn[row] - mean) <= 5 * mean**0.5 + 3


@pytest.mark.usefixtures("_ways")
def test_projections_that_hide_terms_of_a_sum():
    random = Random(4)
    for _ in range(200):
        size = random.randint(3, 8)
        clauses, gates = random_problem(random, size)
        clauses = random.choice([clauses, random_clauses(random, size, size // 2, (2, 2, 3))])
        gates = gates[: random.choice([1, 2, 4])]
        clauses = [each for each in clauses if max(map(abs, each)) <= gates[-1].output]
        clauses += [[random.choice([1, -1]) * gate.output] for gate in gates[:2]]
        shown = random.sample(range(1, size + 1), random.randint(0, size - 1))
        found = compiled_with(clauses, gates, size, shown)
        total = found.with_weights({}, UNLIMITED).total([], UNLIMITED) if found else 0
        assert total == len(models_of(clauses, gates, size, shown)), (clauses, gates, shown)


def test_a_large_group_is_a_sum_of_binomials():
    gates = [at_least(101, 51, range(1, 101))]
    assert count([[-101]], gates, 100) == sum(comb(100, k) for k in range(51))


def test_independent_sums_do_not_multiply_their_dimensions():
    clauses, gates = [], []
    for group in range(20):
        parent, low, high = 31 * group + 1, 621 + 2 * group, 622 + 2 * group
        children = range(parent + 1, parent + 31)
        gates += at_least(low, 10, children), at_least(high, 21, children)
        clauses += [[-parent, low], [-parent, -high], *([-each, parent] for each in children)]
    assert count(clauses, gates, 620) == (1 + sum(comb(30, k) for k in range(10, 21))) ** 20


def test_a_budget_over_groups():
    random = Random(2)
    prices = [random.randint(1, 1000) for _ in range(60)]
    groups = [range(start, start + 3) for start in range(1, 61, 3)]
    clauses = [[-one, -other] for group in groups for one, other in combinations(group, 2)]
    ways = Counter([0])
    for group in groups:
        for spent, number in list(ways.items()):
            for option in group:
                ways[spent + prices[option - 1]] += number
    expected = sum(number for spent, number in ways.items() if spent <= 7000)
    assert count([*clauses, [-61]], [at_least(61, 7001, range(1, 61), prices)], 60) == expected


def large_budget():
    random = Random(3)
    prices = [random.randint(1, 10**6) for _ in range(60)]
    return [[61]], [at_least(61, sum(prices) // 2, range(1, 61), prices)], 60


def test_the_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(compiled, "MOST_VALUE_BYTES", 2**20)
    with pytest.raises(UndecidedError, match="sums are past the limit of 1 MiB"):
        count(*large_budget())


def test_the_number_of_values_is_bounded(monkeypatch):
    monkeypatch.setattr(distribution, "MOST_SORTED_TERMS", 1000)
    with pytest.raises(UndecidedError, match="more than 1,000 different values"):
        count(*large_budget())


def test_timeout():
    counter = compiled_with(*large_budget()).with_weights({}, UNLIMITED)
    with pytest.raises(OutOfBudgetError):
        counter.total([], Budget(0))
