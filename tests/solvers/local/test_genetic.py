from dataclasses import replace
from itertools import groupby
from random import Random

import numpy as np
import pytest

from cnf import Formula
from solvers import Status, solve
from solvers.budget import UNLIMITED
from solvers.generators import planted_ksat, random_ksat
from solvers.local.genetic import choose_breeding, next_generation
from solvers.local.walking import make_walker
from tests.oracle import random_clauses, satisfies

GENES = 100


def test_fitness_is_the_number_of_true_clauses():
    clauses = random_clauses(Random(1), 9, 300, (0, 1, 2, 3, 6))
    population = np.random.default_rng(1).integers(0, 2, (131, 9), np.uint8)
    models = [[v if gene else -v for v, gene in enumerate(row, 1)] for row in population]
    expected = [sum(satisfies(model, [clause]) for clause in clauses) for model in models]
    assert (
        make_walker(Formula(clauses), UNLIMITED, 0, "probsat").score(population).tolist()
        == expected
    )


def tries(**settings):
    history = solve(random_ksat(30, 300), "ga", **settings).history
    return [[p.true_clauses for p in points] for _, points in groupby(history, lambda p: p.attempt)]


@pytest.mark.parametrize(("preset", "count"), [("elitist", 6), ("survival", 50), ("memetic", 3)])
def test_the_elite_never_falls_and_a_try_ends_100_generations_after_its_best(preset, count):
    runs = tries(preset=preset, population=20)
    assert len(runs) == count
    for fitness in runs:
        assert fitness == sorted(fitness)
        assert fitness.count(fitness[-1]) == 101


def test_without_survivors_the_best_can_fall():
    [fitness] = tries(preset="elitist", survivors=0, max_tries=1)
    assert fitness != sorted(fitness)


def test_survival_stops_after_500_generations():
    assert [len(each) for each in tries(preset="survival", patience=999, max_tries=1)] == [501]


def children(preset, population, fitness, **changes):
    breeding = replace(choose_breeding(preset, GENES, {}), **changes)
    random = np.random.default_rng(0)
    broods = [next_generation(population, fitness, breeding, random, UNLIMITED) for _ in range(20)]
    return np.concatenate([brood[breeding.survivors :] for brood in broods])


@pytest.mark.parametrize(("preset", "parents"), [("elitist", 194), ("survival", 20)])
def test_who_may_breed(preset, parents):
    population = np.tile(np.arange(200, dtype=np.uint8)[:, None], GENES)
    clones = children(preset, population, 1000 - np.arange(200), crossover=0, mutation=0)
    assert set(clones[:, 0]) == set(range(parents))


def test_parents_are_drawn_in_proportion_to_fitness():
    population = np.tile((np.arange(200) % 2).astype(np.uint8)[:, None], GENES)
    clones = children("elitist", population, 1 + 2 * (np.arange(200) % 2), crossover=0, parents=200)
    assert clones.mean() == pytest.approx(0.75, abs=0.03)


@pytest.mark.parametrize(("preset", "share"), [("elitist", 1), ("survival", 0.5)])
def test_crossover_takes_half_the_genes_from_each(preset, share):
    population = np.tile((np.arange(200) % 2).astype(np.uint8)[:, None], GENES)
    ones = children(preset, population, np.ones(200, int), mutation=0).sum(axis=1)
    assert set(ones) == {0, GENES // 2, GENES}
    assert (ones == GENES // 2).mean() == pytest.approx(share / 2, abs=0.03)


@pytest.mark.parametrize(("preset", "share", "flips"), [("elitist", 0.04, 1), ("survival", 0.4, 5)])
def test_mutation(preset, share, flips):
    ones = children(preset, np.zeros((200, GENES), np.uint8), np.zeros(200, int)).sum(axis=1)
    assert set(ones) == {0, flips}
    assert (ones > 0).mean() == pytest.approx(share, rel=0.2)


def test_local_flips_are_what_makes_memetic_work():
    formula = planted_ksat(300, 1250)
    assert solve(formula, "ga", max_generations=5).status is Status.SAT
    assert solve(formula, "ga", max_generations=5, local_flips=0).status is Status.UNKNOWN
