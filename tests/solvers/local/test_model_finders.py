"""What all model finders must do, and what sets each walk apart."""

from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from cnf import EntailError, Formula
from solvers import Status, solve
from solvers.budget import UNLIMITED
from solvers.generators import planted_ksat, random_ksat
from solvers.local.walking import RULES, make_walker, probsat_weights
from tests.oracle import hidden_pigeons, is_satisfiable, pigeonhole, random_clauses, satisfies

WALKS = ["probsat", "skc", "textbook", "scaled", "restarts"]
FINDERS = [
    *({"solver": "walksat", "preset": preset} for preset in WALKS),
    {"solver": "multiflip"},
    *({"solver": "ga", "preset": preset} for preset in ("memetic", "elitist")),
    {"solver": "ga", "preset": "survival", "max_tries": 2},
]
each_finder = pytest.mark.parametrize("settings", FINDERS, ids=str)


def count_true(clauses, model):
    return sum(satisfies(model, [clause]) for clause in clauses)


def signed(values):
    return [variable if value else -variable for variable, value in enumerate(values, 1)]


@each_finder
def test_a_model_or_unknown_and_never_unsat(settings):
    random = Random(1)
    corner_cases = [[], [[]], [[1], []], [[1, 1], [-1, -1]], [[1, -1]], [[2], [-2, 1, 1], [3, -3]]]
    for clauses in corner_cases + [random_clauses(random, 4, 12, (1, 2, 3, 5)) for _ in range(8)]:
        result = solve(Formula(clauses, 4), **settings)
        best = max(count_true(clauses, signed(row)) for row in product([0, 1], repeat=4))
        assert result.stats["best_true_clauses"] == count_true(clauses, result.best) == best
        if is_satisfiable(clauses, 4):
            assert result.status is Status.SAT
            assert satisfies(result.model, clauses)
        else:
            assert (result.status, result.model) == (Status.UNKNOWN, None)
            assert f"{settings['solver']} cannot prove unsatisfiability, but cdcl" in result.reason
    assert solve([], **settings).model == []
    assert solve([[]], **settings).status is Status.UNKNOWN


@each_finder
def test_a_run_is_a_function_of_its_seed(settings):
    def run(seed):
        result = solve(planted_ksat(30, 110), seed=seed, **settings)
        return result.best, result.history, {**result.stats, "seconds": None}

    assert run(1) == run(1) != run(2)


@pytest.mark.parametrize("solver", ["walksat", "multiflip", "ga"])
def test_a_timeout_keeps_the_best_so_far(solver):
    clauses = hidden_pigeons(20)
    solve([[1]], solver)
    result = solve(clauses, solver, timeout=0.3)
    assert (result.status, result.timed_out) == (Status.UNKNOWN, True)
    assert "cannot prove" in result.reason
    assert result.stats["best_true_clauses"] == count_true(clauses, result.best)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"solver": "walksat", "proof": "out.drat"}, "walksat cannot prove"),
        ({"solver": "walksat", "noise": 1.5}, "from 0 to 1"),
        ({"solver": "walksat", "noise": float("nan")}, "from 0 to 1"),
        ({"solver": "walksat", "preset": "probsat", "noise": 0.5}, "has no noise"),
        ({"solver": "walksat", "preset": "skc", "cb": 2}, "belong to the probsat"),
        ({"solver": "walksat", "preset": "elitist"}, "one of probsat"),
        ({"solver": "walksat", "max_tries": 0}, "from 1 up"),
        ({"solver": "multiflip", "max_v": 0}, "from 1 to 64"),
        ({"solver": "ga", "population": 5, "survivors": 5}, "at most 4 survivors"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(EntailError, match=message):
        solve([[1]], **settings)


@pytest.mark.parametrize("preset", WALKS)
def test_unit_clauses_take_a_flip_each_at_most(preset):
    for seed in range(10):
        result = solve([[v] for v in range(1, 31)], "walksat", preset=preset, seed=seed)
        assert result.status is Status.SAT
        assert result.stats["flips"] <= 30


@pytest.mark.parametrize(
    ("preset", "flips", "tries"),
    [("textbook", 10_000, 1), ("scaled", 36, 100), ("restarts", 1000, 100)],
)
def test_presets_spend_their_budget(preset, flips, tries):
    stats = solve(pigeonhole(3), "walksat", preset=preset).stats
    assert (stats["flips"], stats["tries"]) == (flips * tries, tries)


def moves(clauses, rule, noise, step=lambda walker: walker.walk(1), steps=150):
    """Each step of a walk: the assignment and false clauses before it, and what it flipped."""
    walker = make_walker(Formula(clauses), UNLIMITED, 0, rule, noise)
    for index in range(steps):
        if index % 10 == 0:
            walker.restart()
        before = signed(walker.current())
        step(walker)
        false = [clause for clause in clauses if not satisfies(before, [clause])]
        yield (
            before,
            false,
            {abs(literal) for literal in set(before) - set(signed(walker.current()))},
        )


def flipped(model, variables):
    return [-literal if abs(literal) in variables else literal for literal in model]


def breaks(clauses, model, variable):
    after = flipped(model, {variable})
    return sum(satisfies(model, [each]) and not satisfies(after, [each]) for each in clauses)


OVERFULL = list(random_ksat(10, 80))


@pytest.mark.parametrize("rule", RULES[:3])
def test_greedy_flips_are_the_best_by_their_rule(rule):
    for model, false, [variable] in moves(OVERFULL, rule, noise=0):
        cost = {
            v: breaks(OVERFULL, model, v)
            if rule == "fewest breaks"
            else -count_true(OVERFULL, flipped(model, {v}))
            for v in range(1, 11)
        }
        groups = [set(map(abs, clause)) for clause in false]
        if rule == "most true of all":
            groups = [set().union(*groups)]
        assert any(variable in g and cost[variable] == min(map(cost.get, g)) for g in groups)


@pytest.mark.parametrize(("rule", "always"), [("fewest breaks", True), ("most true", False)])
def test_only_skc_takes_a_free_flip_despite_noise(rule, always):
    # With 1 and 2 false, flipping 1 breaks nothing, and flipping 2 breaks a clause.
    steps = moves([[1, 2], [-2]], rule, noise=1, steps=600)
    assert ({v for model, _, [*vs] in steps if model == [-1, -2] for v in vs} == {1}) == always


@pytest.mark.parametrize(
    ("length", "weight"),
    [(3, lambda b: (0.9 + b) ** -2.06), (4, lambda b: 2.85**-b), (7, lambda b: 5.4**-b)],
)
def test_probsat_flips_in_proportion_to_its_weights(length, weight):
    assert probsat_weights(None, None)[length, 2] == pytest.approx(weight(2))
    # From all false, variable v breaks v - 1 clauses.
    clauses = [list(range(1, length + 1))] + [
        [-v] for v in range(1, length + 1) for _ in range(v - 1)
    ]
    walker = make_walker(Formula(clauses), UNLIMITED, 0, "probsat")
    chosen = np.zeros(length)
    for _ in range(4000):
        walker.improve(np.zeros(length, np.uint8), 1)
        chosen += walker.current()
    expected = np.array([weight(count) for count in range(length)])
    assert chosen / 4000 == pytest.approx(expected / expected.sum(), abs=0.03)


@pytest.mark.parametrize("size", [2, 3])
@pytest.mark.parametrize(
    ("noise", "bound", "exact"), [(0, 1000, True), (0, 0, False), (1, 1000, False)]
)
def test_multiflip_flips_the_best_subset_within_its_bound(size, noise, bound, exact):
    def step(walker):
        walker.walk_in_groups(size, 1, bound)

    was_best = []
    for model, false, chosen in moves(OVERFULL, "most true of all", noise, step, 120):
        members = {abs(literal) for clause in false for literal in clause}
        subsets = list(map(set, combinations(members, min(size, len(members)))))
        assert chosen in subsets
        scores = [count_true(OVERFULL, flipped(model, subset)) for subset in subsets]
        was_best.append(scores[subsets.index(chosen)] == max(scores))
    assert all(was_best) == exact


def test_multiflip_escapes_where_single_flips_cannot():
    # False clauses by the number of true variables. All true is the model, behind a ridge.
    false_at = [1, 2, 3, 0]
    rows = product([False, True], repeat=3)
    clauses = [
        [-literal for literal in signed(row)] for row in rows for _ in range(false_at[sum(row)])
    ]
    settings = {"solver": "multiflip", "noise": 0, "max_flips": 50}
    stuck = [seed for seed in range(20) if not solve(clauses, max_v=1, seed=seed, **settings).model]
    assert stuck
    assert all(solve(clauses, max_v=3, seed=seed, **settings).model == [1, 2, 3] for seed in stuck)


def test_a_long_history_is_thinned_and_ends_at_the_best():
    result = solve([[variable] for variable in range(1, 20_001)], "walksat")
    assert 1000 <= len(result.history) <= 2001
    assert result.history[-1].true_clauses == 20_000
