"""What every complete solver must do, in each of its configurations."""

from random import Random

import numpy as np
import pytest
from pysat.solvers import Glucose4

from cnf import EntailError, Formula
from solvers import Status, cdcl, solve
from solvers.options import BRANCHING_RULES
from tests.oracle import (
    hidden_pigeons,
    is_satisfiable,
    random_clauses,
    satisfies,
    with_gates,
)

STRONG = [
    {"solver": "cdcl"},
    {"solver": "cdcl", "seed": 5, "restart_interval": 1, "reduce_interval": 1},
    {"solver": "cdcl", "inprocess_interval": 1},
    {"solver": "cdcl", "inprocess_interval": 5, "mode": "stable", "reduce_interval": 7},
    {"solver": "cdcl", "inprocess_interval": 3, "mode": "focused", "eliminate": False},
    {"solver": "cdcl", "inprocess_interval": 2, "rephase": False, "vivify": False},
    {"solver": "cdcl", "inprocess_interval": 2, "equate": False},
    *({"solver": "dpll", "branching": rule} for rule in BRANCHING_RULES),
    {"solver": "dpll", "pure_literals": False},
    {"solver": "portfolio"},
    {"solver": "cdcl", "split": True},
]
WEAK = [
    {"solver": "dpll", "branching": rule, "unit_propagation": False, "pure_literals": pure}
    for rule in BRANCHING_RULES
    for pure in (True, False)
]


def check(clauses, num_vars, expected, settings):
    result = solve(Formula(clauses, num_vars), **settings)
    assert result.status is (Status.SAT if expected else Status.UNSAT), clauses
    if expected:
        assert [abs(literal) for literal in result.model] == list(range(1, num_vars + 1))
        assert satisfies(result.model, clauses)
    else:
        assert result.model is None


@pytest.mark.parametrize("settings", STRONG + WEAK, ids=str)
def test_against_truth_tables(settings):
    random = Random(1)
    corner_cases = [[], [[]], [[1], []], [[1, 1], [-1, -1]], [[1, -1]], [[2], [-2, 1, 1]]]
    formulas = [
        random_clauses(random, 6, random.randint(1, 25), (1, 2, 3, 3, 5)) for _ in range(150)
    ]
    for clauses in corner_cases + formulas:
        check(clauses, 6, is_satisfiable(clauses, 6), settings)
    check([], 0, True, settings)


@pytest.mark.parametrize("settings", STRONG, ids=str)
def test_against_pysat(settings):
    random = Random(2)
    size = 150 if settings["solver"] == "cdcl" else 50
    verdicts = set()
    for _ in range(30):
        clauses = random_clauses(random, size, int(4.3 * size), (2, *[3] * 30, 4, 6))
        with Glucose4(bootstrap_with=clauses) as peer:
            verdicts.add(expected := peer.solve())
        check(clauses, size, expected, settings)
    assert verdicts == {True, False}
    check(hidden_pigeons(6), 42, False, settings)


def test_eliminated_variables_get_their_values_back():
    random, eliminated_in_models = Random(3), 0
    for _ in range(40):
        clauses = with_gates(random, random_clauses(random, 70, 300), 70)
        result = solve(clauses, inprocess_interval=random.choice([1, 4]))
        with Glucose4(bootstrap_with=clauses) as peer:
            assert peer.solve() == (result.status is Status.SAT)
        if result.model:
            assert satisfies(result.model, clauses)
            eliminated_in_models += result.stats["eliminated_variables"]
    assert eliminated_in_models > 1000


@pytest.mark.parametrize(
    ("option", "count"),
    [
        ({"mode": "stable"}, "mode_switches"),
        ({"rephase": False}, "rephasings"),
        ({"vivify": False}, "vivifications"),
        ({"eliminate": False}, "eliminations"),
    ],
)
def test_each_technique_runs_unless_it_is_switched_off(option, count):
    assert solve(hidden_pigeons(7), inprocess_interval=20).stats[count] > 0
    assert solve(hidden_pigeons(7), inprocess_interval=20, **option).stats[count] == 0


@pytest.mark.parametrize(
    "settings", [{"solver": "cdcl"}, {"solver": "dpll", "branching": "random"}]
)
def test_a_run_is_a_function_of_its_seed(settings):
    def effort(seed):
        return {**solve(hidden_pigeons(6), seed=seed, **settings).stats, "seconds": None}

    assert effort(1) == effort(1) != effort(2)


def test_a_wrong_model_is_never_returned(monkeypatch):
    def faulty(formula, run, budget, seed):
        run.values = np.array([True, False])
        return Status.SAT

    monkeypatch.setattr(cdcl, "run", faulty)
    with pytest.raises(EntailError, match="model that is wrong"):
        solve([[1], [2]])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"solver": "dpl"}, "did you mean dpll"),
        ({"branching": "moms"}, "cdcl has no option branching"),
        ({"solver": "dpll", "branching": "best"}, "one of first, random"),
        ({"solver": "dpll", "pure_literals": 1}, "True or False"),
        ({"restart_interval": 0}, "from 1 up"),
        ({"restart_interval": 1.5}, "whole number"),
        ({"timeout": -1}, "seconds"),
        ({"timeout": float("nan")}, "seconds"),
        ({"seed": "x"}, "whole number"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(EntailError, match=message):
        solve([[1]], **settings)


def test_a_result_is_not_a_bool():
    with pytest.raises(EntailError):
        bool(solve([[1], [-1]]))
