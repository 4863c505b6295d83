"""Plays random calls on the incremental solver, with Glucose as the peer."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest
from pysat.solvers import Glucose4

from cnf import Formula
from solvers.budget import Budget, OutOfBudgetError
from solvers.cdcl.solver import Solver
from tests.oracle import hidden_pigeons, random_clauses, satisfies


def signed_model(solver):
    model = solver.model()
    return [v if model.holds(v) else -v for v in range(1, solver.num_vars + 1)]


@pytest.mark.parametrize("seed", range(40))
def test_random_calls(seed):
    random = Random(seed)
    solver = Solver(
        seed,
        keep_models=seed % 2,
        restart_interval=1,
        reduce_interval=random.choice([1, 5, 1000]),
        inprocess_interval=random.choice([1, 3, 1000]),
    )
    clauses, context, size = [], [], 60
    with Glucose4() as peer:
        for _ in range(150):
            if not clauses or random.random() < 0.2:
                size += random.random() < 0.3
                more = random_clauses(random, size, 3 if clauses else 170, (2, *[3] * 12, 7))
                solver.add(Formula(more).literals, size)
                peer.append_formula(more)
                clauses += more
            if random.random() < 0.1:
                [context] = random_clauses(random, size, 1, (0, 1, 3))
                solver.set_context(context)
            [assumptions] = random_clauses(random, size, 1, (0, 1, 2, 4, 8))
            found = solver.solve(assumptions)
            assert found == peer.solve(context + assumptions)
            if found:
                units = [[literal] for literal in context + assumptions]
                assert satisfies(signed_model(solver), clauses + units)
            else:
                failed = solver.failed_assumptions()
                assert set(failed) <= set(context + assumptions)
                assert not peer.solve(failed)


def test_failed_assumptions_leave_out_irrelevant_ones():
    solver = Solver()
    solver.add(Formula([[-1, 2], [-2, -3]]).literals, 5)
    assert not solver.solve([4, 1, 5, 3])
    assert sorted(solver.failed_assumptions()) == [1, 3]


def test_a_model_is_a_snapshot():
    solver = Solver()
    solver.add(Formula([[1, 2]]).literals, 2)
    assert solver.solve([1, -2])
    first = solver.model()
    solver.add(Formula([[-1]]).literals, 3)
    assert solver.solve([])
    assert list(first.values()) == [True, False]


def test_forgotten_variables_are_free_again():
    solver = Solver()
    solver.add(Formula([[1], [-3, 1], [3, -1], [-4, 2]]).literals, 4)
    assert not solver.solve([-3])
    solver.forget([3, 4])
    assert solver.solve([-3, 4, -2])
    assert not solver.solve([-1])


def test_it_is_usable_after_a_timeout():
    solver = Solver()
    solver.add(Formula(hidden_pigeons(14)).literals, 211, unless=211)
    with pytest.raises(OutOfBudgetError):
        solver.solve([-211], Budget(0.01))
    assert solver.solve([211])
    assert not solver.solve([-211, 1, 15])


class AlwaysOut(Budget):
    def check(self):
        raise self.expired()


@pytest.mark.slow
@pytest.mark.parametrize("keep_models", [False, True])
def test_a_search_may_be_stopped_at_every_poll(keep_models):
    random, stops = Random(4), 0
    clauses = random_clauses(random, 220, 925)
    solver = Solver(keep_models=keep_models, inprocess_interval=5)
    solver.add(Formula(clauses).literals, 220)
    with Glucose4(bootstrap_with=clauses) as peer:
        for assumptions in random_clauses(random, 220, 12, (1, 2, 3)):
            for budget in [*[AlwaysOut()] * 30, Budget()]:
                try:
                    found = solver.solve(assumptions, budget)
                    break
                except OutOfBudgetError:
                    stops += 1
            assert found == peer.solve(assumptions)
            assert not found or satisfies(signed_model(solver), clauses)
    assert stops > 10


@pytest.mark.parametrize("flat", [[3, 0], [-(2**31), 0], [1]])
def test_bad_clauses_cannot_reach_memory(flat):
    with pytest.raises(ValueError, match=r"literal|end in 0"):
        Solver().add(np.array(flat, np.int32), 2)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_backbone_of_a_chain_takes_few_propagations(sign):
    links = [[-sign * link, sign * (link + 1)] for link in range(1, 5000)]
    solver, variables = Solver(keep_models=True), np.arange(1, 5001, dtype=np.int32)
    solver.add(Formula(links).literals, 5000)
    assert solver.solve([])
    assert solver.forced(np.where(solver.values(), variables, -variables)) == []
    assert solver.stats()["propagations"] < 50 * 5000


def test_work_as_well_as_conflicts_brings_on_the_first_elimination():
    clauses, size = random_clauses(Random(0), 180, 830), 180
    for variable in range(1, 181):
        for earlier, later in pairwise([variable, *range(size + 1, size + 301)]):
            clauses += [[-earlier, later], [earlier, -later]]
        size += 300
    solver = Solver(one_shot=True, inprocess_interval=50)
    solver.add(Formula(clauses).literals, size)
    assert solver.solve([], conflicts=10**6) is None
    assert solver.stats()["conflicts"] < solver.first_elimination
    assert solver.solve([]) is False
    assert solver.stats()["eliminated_variables"] > 50_000
