"""The steps for rows that leave no slack: chains of flips, repacking and cardinality cuts."""

from itertools import product
from random import Random

import numpy as np

from solvers.budget import UNLIMITED
from solvers.linear.cuts import cardinality_cut
from solvers.linear.matrix import Matrix
from solvers.linear.relaxation import row_exponents, scaled
from solvers.linear.repacking import Repacker
from solvers.linear.rows import normalized
from solvers.linear.walker import Walker

SIZE = 9
POINTS = np.array(list(product([False, True], repeat=SIZE)))


def knapsack(random, exclusions):
    """The matrix, and its solutions by brute force."""
    weights = np.array([random.randint(1, 99) * random.choice([1, 1, 1, -1]) for _ in range(SIZE)])
    most = random.randint(0, 150)
    rows = [normalized(enumerate((-weights).tolist(), 1), -most)]
    holds = POINTS.dot(weights) <= most
    for _ in range(exclusions):
        one, other = random.sample(range(SIZE), 2)
        rows.append(normalized([(one + 1, -1), (other + 1, -1)], -1))
        holds &= ~(POINTS[:, one] & POINTS[:, other])
    return Matrix(rows, np.arange(1, SIZE + 1)), POINTS[holds]


def test_repacking_gives_a_solution_and_the_best_of_a_lone_knapsack():
    for seed in range(100):
        random, exclusions = Random(seed), seed % 4
        matrix, solutions = knapsack(random, exclusions)
        costs = np.array([random.randint(-50, 20) for _ in range(SIZE)])
        start = solutions[random.randrange(len(solutions))]
        found = Repacker(matrix, costs, 0, seed).repacked(start)
        assert found.tolist() in solutions.tolist(), seed
        assert costs.dot(found) <= (costs.dot(start) if exclusions else solutions.dot(costs).min())


def test_a_cardinality_cut_keeps_every_solution_and_is_tight_for_a_lone_knapsack():
    for seed in range(100):
        matrix, solutions = knapsack(Random(seed), seed % 4)
        steps = cardinality_cut(matrix, 0, np.zeros(SIZE), UNLIMITED)
        try:
            while True:
                next(steps)
        except StopIteration as stop:
            cut = stop.value
        least = solutions[:, cut.columns].dot(cut.coefficients).min()
        assert cut.bound <= least if seed % 4 else cut.bound == least, seed


def test_chains_fill_a_roster_with_exactly_enough_hours():
    people, days, hours = 20, 14, np.array([3, 3, 4])
    works = np.arange(1, people * days * 3 + 1).reshape(people, days, 3)

    def at_most(most, variables, weights):
        terms = zip(variables.ravel().tolist(), np.resize(weights, variables.size), strict=True)
        return normalized([(each, -int(weight)) for each, weight in terms], -most)

    shifts = works.reshape(people, -1).T
    rows = [at_most(4 * sign, shift, sign) for shift in shifts for sign in (1, -1)]
    rows += [at_most(1, day, 1) for day in works.reshape(-1, 3)]
    rows += [at_most(28, person, hours) for person in works]
    matrix = Matrix(rows, works.ravel())
    exponents = row_exponents(matrix)
    entries = matrix.row_of, matrix.columns, scaled(matrix.coefficients, exponents[matrix.row_of])
    walker = Walker(*entries, scaled(matrix.bounds, exponents), works.size, 0, True)
    roster = walker.walk(10**7).reshape(works.shape)
    assert (roster.sum(axis=0) == 4).all()
    assert roster.sum(axis=2).max() == 1
    assert (roster.sum(axis=1).dot(hours) == 28).all()
