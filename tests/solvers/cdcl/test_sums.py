"""Linear gates in the solver, against truth tables and against their clauses in PySAT."""

import pickle
from array import array
from collections import Counter
from itertools import product
from random import Random

import numpy as np
import pytest

from cnf.encoding.linear import as_clauses
from cnf.formula import Formula
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED, OutOfBudgetError
from solvers.catalog import find_solver
from solvers.cdcl.solver import Solver
from solvers.method import choose_method
from solvers.result import Status
from solvers.running import solve_within

HURRIED = {"restart_interval": 1, "reduce_interval": 3, "inprocess_interval": 2}


def signed(random, variables, count):
    return [each * random.choice((1, -1)) for each in random.sample(variables, count)]


def random_gate(random, output, variables, most=7):
    literals = signed(random, variables, random.randint(2, min(most, len(variables))))
    scale = random.choice((0, 1, 1, 2**59, 2**62, 2**64, 2**130))
    weights = [
        scale * random.randint(0, 9) + random.randint(1, 1 + 2 * bool(scale)) for _ in literals
    ]
    some = sum(weight for weight in weights if random.random() < 0.5) + random.randint(-1, 1)
    return LinearGate(output, tuple(literals), tuple(weights), min(max(some, 1), sum(weights)))


def flat(clauses):
    return array("i", [each for clause in clauses for each in (*clause, 0)])


def true_literals(values):
    return {index if value else -index for index, value in enumerate(values, 1)}


def extended(model, gate):
    weight = sum(w for each, w in zip(gate.literals, gate.weights, strict=True) if each in model)
    return model | {gate.output if weight >= gate.bound else -gate.output}


def play(random, solver, size, steps):
    """Random calls, each checked against the list of all models."""
    models = [true_literals(row) for row in product((False, True), repeat=size)]
    variables, context = list(range(1, size + 1)), []
    solver.add(np.zeros(0, np.int32), size)
    for _ in range(steps):
        choice = random.random()
        if choice < 0.25:
            gate = random_gate(random, len(variables) + 1, variables)
            variables.append(gate.output)
            solver.add_gates([gate], gate.output)
            models = [extended(model, gate) for model in models]
        elif choice < 0.4:
            clause = signed(random, variables, random.choice((1, 2, 2, 3, 3, 3)))
            solver.add(np.array(flat([clause]), np.int32), len(variables))
            models = [model for model in models if not model.isdisjoint(clause)]
        elif choice < 0.45:
            context = signed(random, variables, random.randint(0, 2))
            solver.set_context(context)
        else:
            query = signed(random, variables, random.randint(0, 4))
            fitting = [model for model in models if model.issuperset(context + query)]
            assert solver.solve(query) == bool(fitting)
            if fitting:
                assert true_literals(solver.values()) in fitting
            else:
                core = set(solver.failed_assumptions())
                assert core <= {*context, *query}
                assert not any(core <= model for model in models)
    return models, context


@pytest.mark.parametrize("keep_models", [False, True])
@pytest.mark.parametrize("options", [{}, HURRIED])
def test_random_calls_agree_with_the_truth_table(keep_models, options):
    for seed in range(150):
        solver = Solver(seed, keep_models=keep_models, **options)
        models, context = play(Random(seed), solver, 8, 60)
        every = [each for v in range(1, solver.num_vars + 1) for each in (v, -v)]
        fitting = [model for model in models if model.issuperset(context)]
        if keep_models and fitting:
            assert solver.solve([])
            assert set(solver.forced(array("i", every))) == set.intersection(*fitting)
        solver.set_context([])
        for core in solver.cores(every[::2]):
            assert not any(model.issuperset(core) for model in models)
        for first, *others in solver.exclusions(every):
            assert all(model.isdisjoint(others) for model in models if first in model)


@pytest.mark.parametrize(("name", "seeds"), [("dpll", 20), ("pysat:glucose4", 3)])
def test_solvers_of_clauses_take_gates(name, seeds):
    for seed in range(seeds):
        play(Random(seed), choose_method(name, 0, {}).incremental(), 5, 40)


def hard_formula(random, size, count):
    inputs = list(range(1, size + 1))
    gates = []
    for output in range(size + 1, size + count + 1):
        literals = signed(random, inputs, 9)
        weights = [random.randint(1, 1 + 5 * (output % 2)) for _ in literals]
        gates.append(LinearGate(output, tuple(literals), tuple(weights), sum(weights) // 2))
    clauses = [[gate.output, *signed(random, inputs, random.randint(0, 1))] for gate in gates]
    # These variables are in no gate, so they can be eliminated.
    spare = list(range(size + count + 1, size + count + 21))
    clauses += [signed(random, inputs + spare, 3) for _ in range(size)]
    return Formula._from_flat(flat(clauses), spare[-1], gates=gates)


def test_searches_with_inprocessing_agree_with_pysat():
    from pysat.solvers import Glucose4

    verdicts, eliminated = set(), 0
    for seed in range(30):
        formula = hard_formula(Random(seed), 40, 40 + seed)
        with Glucose4(bootstrap_with=list(as_clauses(formula))) as reference:
            expected = reference.solve()
        solver = Solver(seed, one_shot=True, **HURRIED)
        solver.add(formula.literals, formula.num_vars)
        solver.add_gates(formula._gates, formula.num_vars)
        assert solver.solve([]) == expected
        eliminated += solver.stats()["eliminated_variables"]
        result = solve_within(formula, find_solver("cdcl"), UNLIMITED, seed, HURRIED)
        assert (result.status is Status.SAT) == expected
        verdicts.add(expected)
    assert verdicts == {False, True}
    assert eliminated


@pytest.mark.parametrize("scale", [1, 2**70])
def test_repairs_of_kept_models_agree_with_pysat(scale):
    from pysat.solvers import Glucose4

    totals = Counter()
    for seed in range(8):
        random = Random(seed)
        formula = hard_formula(random, 50, 40)
        # What is added to the weights is too little to change a gate, but it is not rounded away.
        gates = [
            gate._replace(
                weights=tuple(
                    each * scale + random.randint(0, scale // 10) for each in gate.weights
                ),
                bound=gate.bound * scale,
            )
            for gate in formula._gates
        ]
        solver = Solver(seed, keep_models=True, **HURRIED)
        solver.add(formula.literals, formula.num_vars)
        solver.add_gates(gates, formula.num_vars)
        with Glucose4(bootstrap_with=list(as_clauses(formula))) as reference:
            for _ in range(100):
                query = signed(random, range(1, 91), random.randint(1, 6))
                if solver.solve(query):
                    model = true_literals(solver.values())
                    assert model.issuperset(query)
                    assert reference.solve(list(model))
                else:
                    assert not reference.solve(solver.failed_assumptions())
        totals.update(solver.stats())
    assert all(totals[each] for each in ("nudged_models", "repaired_models", "vivified_clauses"))


def test_a_search_goes_on_after_each_stop():
    class Spent:
        def check(self):
            raise OutOfBudgetError("stopped")

    stops = 0
    for seed in range(4):
        formula = hard_formula(Random(seed), 90, 110)
        plain, stopped = Solver(), Solver(keep_models=True, inprocess_interval=20)
        for solver in (plain, stopped):
            solver.add(formula.literals, formula.num_vars)
            solver.add_gates(formula._gates, formula.num_vars)
        found = None
        while found is None:
            try:
                found = stopped.solve([], Spent())
            except OutOfBudgetError:
                stops += 1
        assert found == plain.solve([])
    assert stops


def test_forgotten_outputs_can_be_defined_anew():
    for seed in range(60):
        random, inputs = Random(seed), list(range(1, 7))
        solver = Solver(seed, keep_models=True)
        lasting, fact = random_gate(random, 7, inputs), signed(random, inputs, 1)
        solver.add_gates([lasting], 9)
        solver.add(flat([fact]), 9)
        rows = [extended(true_literals(row), lasting) for row in product((False, True), repeat=6)]
        for _ in range(6):
            gates = [random_gate(random, output, list(range(1, output))) for output in (8, 9)]
            solver.add_gates(gates, 9)
            models = [extended(extended(row, gates[0]), gates[1]) for row in rows if fact[0] in row]
            for _ in range(8):
                query = signed(random, range(1, 10), 3)
                assert solver.solve(query) == any(model.issuperset(query) for model in models)
            solver.forget([8, 9])


def test_a_gate_propagates_in_both_directions():
    solver = Solver()
    solver.add_gates([LinearGate(5, (1, 2, 3, 4), (5, 3, 1, 1), 8)], 5)
    for query, core in [([5, -3, -2], {5, -2}), ([-5, 3, 1, 2], {-5, 1, 2})]:
        assert not solver.solve(query)
        assert set(solver.failed_assumptions()) == core
    assert solver.stats()["decisions"] == 0


@pytest.mark.parametrize(
    "gate",
    [
        (3, (1, -1), (1, 1), 1),
        (1, (1, 2), (1, 1), 1),
        (4, (1, 2), (1, 1), 1),
        (3, (1, 2), (1, 1), 3),
    ],
)
def test_a_malformed_gate_is_refused(gate):
    with pytest.raises(ValueError, match="gate"):
        Solver().add_gates([LinearGate(*gate)], 3)


def test_gates_survive_pickling():
    formula = hard_formula(Random(0), 10, 2)
    assert pickle.loads(pickle.dumps(formula))._gates == formula._gates
