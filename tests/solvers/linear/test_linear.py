"""The linear methods alone, against brute force, also when HiGHS and the local search lie."""

import subprocess
import sys
from collections import Counter
from itertools import product
from random import Random

import highspy
import numpy as np
import pytest

from benchmarks.sums import budget, roster, values
from cnf import Formula
from cnf.linear import LinearGate
from kb import KnowledgeBase
from solvers.budget import UNLIMITED, OutOfBudgetError
from solvers.linear import certificate, hybrid, search, walking
from solvers.linear.cuts import as_row, knapsack_cuts, tableau_cut
from solvers.linear.matrix import Matrix
from solvers.linear.rows import Row
from solvers.linear.search import LinearSearch
from solvers.maxsat.best import Best
from solvers.maxsat.improving import Improver
from tests.oracle import ROOT
from tests.solvers.linear.programs import literals_of, program, signed

ENOUGH = 10**12


class LyingHighs(highspy.Highs):
    random = np.random.default_rng(0)

    def noisy(self, numbers):
        junk = self.random.choice([0, 0.5, 1, -3, 7.3, 1e25, np.nan], len(numbers))
        return np.where(self.random.random(len(numbers)) < 0.3, junk, numbers)

    def getModelStatus(self):  # noqa: N802
        statuses = highspy.HighsModelStatus
        claims = [statuses.kOptimal, statuses.kInfeasible, statuses.kSolveError]
        return [*claims, *[super().getModelStatus()] * 3][self.random.integers(6)]

    def getSolution(self):  # noqa: N802
        solution = highspy.HighsSolution()
        real = super().getSolution()
        solution.col_value = self.noisy(np.resize(real.col_value, self.getNumCol()))
        solution.row_dual = self.noisy(np.resize(real.row_dual, self.getNumRow()))
        return solution

    def getDualRay(self):  # noqa: N802
        return None, True, self.noisy(np.ones(self.getNumRow()))

    def getBasisInverseRow(self, position):  # noqa: N802
        return None, self.noisy(np.ones(self.getNumRow()))


@pytest.fixture(params=["honest", "lying"])
def proposer(request, monkeypatch):
    class LyingWalker:
        def __init__(self, *arguments):
            self.walk = lambda _: LyingHighs.random.random(arguments[4]) < 0.5
            self.raise_bound = lambda *_: None

    if request.param == "lying":
        monkeypatch.setattr(LyingHighs, "random", np.random.default_rng(0))
        monkeypatch.setattr(highspy, "Highs", LyingHighs)
        monkeypatch.setattr(walking, "Walker", LyingWalker)


@pytest.mark.usefixtures("proposer")
def test_models_cores_and_lemmas():
    seen = Counter()
    for seed in range(300):
        formula, assumptions, models = program(Random(seed))
        linear = LinearSearch(formula, assumptions, UNLIMITED, seed)
        while (decision := linear.advance(ENOUGH)) is None and not linear.is_over:
            assert all(model & set(lemma) for lemma in linear.lemmas for model in models), seed
            seen["lemmas"] += 1
            linear.lemmas.clear()
        if decision and decision.values is not None:
            assert set(assumptions) <= literals_of(decision.values), seed
            assert literals_of(decision.values) in models, seed
            seen["model"] += 1
        elif decision:
            assert set(decision.core) <= set(assumptions), seed
            assert not any(set(decision.core) <= model for model in models), seed
            seen["core"] += 1
    assert min(seen["model"], seen["core"], 5 * seen["lemmas"]) > 50


@pytest.mark.usefixtures("proposer")
def test_optima_and_every_bound_on_the_way():
    for seed in range(300):
        random = Random(seed)
        formula, _, models = program(random)
        scale = random.choice([1, 1, 10**9, 10**30])
        costs = {
            each: random.randint(1, 30) * scale + random.randint(0, 1)
            for each in signed(random, range(1, formula.num_vars + 1), 8)
        }
        least = min((sum(costs.get(each, 0) for each in model) for model in models), default=None)
        best = Best(costs)
        linear = LinearSearch(formula, [], UNLIMITED, seed, best)
        while not linear.advance(200):
            linear.lemmas.clear()
            assert least is None or best.bound <= least, seed
        assert (best.found and best.found.cost) == least, seed
        assert not models or literals_of(best.found.values) in models, seed


@pytest.mark.usefixtures("proposer")
def test_a_certificate_adds_up_and_each_row_follows_from_its_sources():
    proofs = 0
    for seed in range(300):
        formula, assumptions, models = program(Random(seed))
        proof = certificate(formula, assumptions)
        if proof is None:
            continue
        proofs += 1
        total, bound = Counter(), 0
        for row in proof.rows:
            terms = list(zip(row.literals, row.weights, strict=True))
            assert row.multiplier > 0
            bound += row.multiplier * row.bound
            for literal, weight in terms:
                total[literal] += row.multiplier * weight
            for model in models:
                if model >= proof.fixed.keys():
                    assert sum(w for each, w in terms if each in model) >= row.bound, seed
        assert sum(max(total[each], total[-each]) for each in {*map(abs, total)}) < bound, seed
        assert not any(set(proof.core) <= model for model in models), seed
    assert proofs > 20


def test_a_cut_keeps_every_integer_solution():
    for seed in range(400):
        random, top = Random(seed), Random(seed).choice([9, 10**9])
        rows = []
        for _ in range(random.randint(1, 3)):
            weights = tuple(random.randint(1, top) for _ in range(4))
            literals = tuple(signed(random, range(1, 7), 4))
            rows.append(Row(literals, weights, random.randint(1, sum(weights) // 2)))
        matrix, point = Matrix(rows, np.arange(1, 7)), np.array([random.random() for _ in range(6)])
        multipliers = np.array([random.randint(-top, top) for _ in rows], object)
        cuts = [tableau_cut(matrix, multipliers, random.randint(2, 3 * top), point)]
        cuts = [as_row(cut, matrix.variables) for cut in cuts + knapsack_cuts(matrix, 0, point)]
        for true in product(*[(each, -each) for each in range(1, 7)]):
            holds = [sum(w for x, w in r.terms() if x in true) >= r.bound for r in rows + cuts]
            assert all(holds) or not all(holds[: len(rows)]), seed


def test_the_hybrid_solver_over_many_calls(monkeypatch):
    monkeypatch.setattr(hybrid, "FIRST_CONFLICTS", 1)
    monkeypatch.setattr(hybrid, "_EFFORT_PER_CONFLICT", 10**6)
    for seed in range(100):
        random = Random(seed)
        formula, context, models = program(random)
        solver = hybrid.HybridSolver(keep_models=bool(seed % 2))
        solver.add(formula.literals, formula.num_vars)
        solver.add_gates(formula._gates, formula.num_vars)
        for _ in range(5):
            solver.set_context(context[:1])
            assumed = signed(random, range(1, formula.num_vars + 1), random.randint(0, 2))
            every = {*assumed, *context[:1]}
            if solver.solve(assumed):
                assert every <= literals_of(solver.values()), seed
                assert literals_of(solver.values()) in models, seed
            else:
                core = set(solver.failed_assumptions())
                assert core <= every, seed
                assert not any(core <= model for model in models), seed


def test_two_long_binary_numbers_that_are_equal_have_equal_digits():
    bits = 100
    literals = (*range(1, bits + 1), *range(-bits - 1, -2 * bits - 1, -1))
    weights = tuple(2**place for place in range(bits)) * 2
    gates = [
        LinearGate(2 * bits + 1 + more, literals, weights, 2**bits - 1 + more) for more in (0, 1)
    ]
    formula = Formula._from_flat([2 * bits + 1, 0, -2 * bits - 2, 0], 2 * bits + 2, gates=gates)
    assert search.decide(formula, [70, -70 - bits]).values is None


@pytest.mark.parametrize("short", [False, True])
def test_a_roster(short):
    kb = KnowledgeBase(roster(12, 14, 3, 3, short))
    model = kb.model(timeout=60)
    assert model is None if short else all(entry.sentence.evaluate(model) for entry in kb)


def test_a_large_knapsack_against_dynamic_programming():
    random = Random(1)
    prices = {f"X{number}": random.randint(10, 99) for number in range(80)}
    worth = {name: price + random.randint(0, 20) for name, price in prices.items()}
    most = [0] * 1501
    for name, price in prices.items():
        most[price:] = map(max, most[price:], [each + worth[name] for each in most[:-price]])
    kb = KnowledgeBase(f"atmost(1500, {', '.join(f'{p}*{x}' for x, p in prices.items())})")
    found = kb.maximize(worth, timeout=60)
    assert (found.cost, found.optimal) == (most[-1], True)
    assert kb.maximize(worth).model == found.model


def test_a_stop_inside_branch_and_bound_leaves_a_model_and_a_bound(monkeypatch):
    kb, worth = KnowledgeBase(budget(120)), values(120)
    optimum, calls = kb.maximize(worth, timeout=60).cost, iter(range(3))

    class Stopping(highspy.Highs):
        def run(self):
            if next(calls, None) is None:
                raise OutOfBudgetError("timed out")
            return super().run()

    monkeypatch.setattr(highspy, "Highs", Stopping)
    found = kb.maximize(worth)
    assert not found.optimal
    assert found.cost <= optimum <= found.bound < 1.05 * optimum


def test_an_easy_problem_does_not_import_highs():
    code = (
        "import sys, kb\n"
        "kb.KnowledgeBase('atmost(9, 3*A, 4*B, 5*C, 6*D, 2*E, 7*F, 3*G)').maximize()\n"
        "assert 'highspy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


def test_the_solution_improving_search_ends_at_the_optimum():
    for seed in range(100):
        random = Random(seed)
        formula, _, models = program(random)
        literals = signed(random, range(1, formula.num_vars + 1), 8)
        best = Best({each: random.randint(1, 30) ** random.choice([1, 20]) for each in literals})
        assert Improver(formula, best, UNLIMITED, seed).advance(ENOUGH)
        costs = [sum(best.costs.get(each, 0) for each in model) for model in models]
        assert (best.found and best.found.cost) == min(costs, default=None), seed
