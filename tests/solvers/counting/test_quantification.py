from itertools import islice
from random import Random

import numpy as np
import pytest

from cnf import Formula
from kb import KnowledgeBase
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.counting import (
    compilation,
    compile_formula,
    compile_support,
    definability,
    groups,
    quantification,
)
from solvers.counting.definability import defined_variables, independent_support
from solvers.counting.elimination import Eliminator
from tests.oracle import random_clauses
from tests.solvers.counting.test_counting import and_gate, random_circuit, xor_gate

SIZE = 13
ROUNDS = 80
TABLE = np.arange(2**SIZE)[:, None] >> np.arange(SIZE) & 1 == 1

SETTINGS = {
    "default": {},
    "every step": {"EASY_ENUMERATION": 0, "EASY_WIDTH": 0},
    "no elimination": {"EASY_ENUMERATION": 0, "MOST_TICKS": 0},
    "cut short": {"EASY_ENUMERATION": 0, "EASY_WIDTH": 0, "MOST_TICKS": 900},
}


def count_projection(formula, shown, budget):
    compiled = compile_support(formula, shown, budget)
    return compiled.with_weights({}, budget).total([], budget) if compiled else 0


def holding(rows, literal):
    return rows[:, abs(literal) - 1] == (literal > 0)


def models(clauses):
    rows = TABLE
    for clause in clauses:
        rows = rows[np.any([holding(rows, each) for each in clause], axis=0)]
    return rows


def projected(clauses, shown):
    """A row for each projected model, in which the other variables are false."""
    return TABLE[np.unique(models(clauses) @ [(v + 1 in shown) << v for v in range(SIZE)])]


def cases(seed):
    random = Random(seed)
    for _ in range(ROUNDS):
        inputs = random.randint(3, 8)
        loose = random_clauses(random, SIZE, random.randint(5, 45), (2, 3, 3, 3, 4, 7))
        clauses = random.choice([loose, *[random_circuit(random, inputs, SIZE)] * 2])
        shown = random.sample(range(1, SIZE + 1), random.randint(0, SIZE - 1))
        yield random, clauses, random.choice([shown, sorted({*shown[:3], *range(2, inputs + 1)})])


@pytest.mark.parametrize("setting", SETTINGS)
def test_every_question_agrees_with_the_truth_table(setting, monkeypatch):
    for name, value in SETTINGS[setting].items():
        monkeypatch.setattr(quantification, name, value)
    if setting != "default":
        monkeypatch.setattr(compilation, "PLAIN_EFFORT", 0)
    if setting == "cut short":
        monkeypatch.setattr(definability, "MOST_WORK", 60)
        monkeypatch.setattr(groups, "SMALLEST_GROUP", 6)
    for random, clauses, shown in cases(setting):
        formula, variables = Formula(clauses, SIZE), np.array(shown, np.int32)
        rows = projected(clauses, shown)
        assert count_projection(formula, variables, UNLIMITED) == len(rows), (clauses, shown)
        compiled = compile_formula(formula, variables, False, UNLIMITED)
        if compiled is None:
            assert not len(rows)
            continue
        weights = {sign * each: random.randint(1, 5) for each in shown for sign in (1, -1)}
        row_weights = np.ones(len(rows), np.int64)
        for literal, weight in weights.items():
            row_weights[holding(rows, literal)] *= weight
        counter = compiled.with_weights(weights, UNLIMITED)
        assert counter.total([], UNLIMITED) == row_weights.sum(), (clauses, shown)
        given = [random.choice([each, -each]) for each in shown[:2]]
        fits = np.all([np.ones(len(rows), bool), *(holding(rows, each) for each in given)], axis=0)
        assert counter.total(given, UNLIMITED) == row_weights[fits].sum()
        distinct, indices = counter.marginals(variables, UNLIMITED)
        expected = [row_weights[holding(rows, each)].sum() for each in shown]
        assert [distinct[index] for index in indices] == expected
        drawn = counter.sample(variables, 5, random, UNLIMITED).tolist()
        assert {*map(tuple, drawn)} <= {*map(tuple, rows[:, variables - 1].tolist())}


@pytest.mark.parametrize("reach", [0, 10, 1000])
def test_each_step_of_elimination_keeps_the_projection(reach):
    for random, clauses, shown in cases(reach):
        clauses = [{*each} for each in clauses if len({*map(abs, each)}) == len({*each})]
        expected = projected(clauses, shown)
        if not len(expected):
            continue
        hidden = [each for each in range(1, SIZE + 1) if each not in shown]
        eliminator = Eliminator(Formula(clauses, SIZE).literals, SIZE, UNLIMITED)
        eliminator.reach, eliminator.most_ticks = reach, 10**9
        for step in random.choices(["vivify", "block", "eliminate"], k=4):
            if step == "vivify":
                eliminator.vivify()
            elif step == "block":
                eliminator.remove_blocked(hidden)
            else:
                eliminator.eliminate(hidden[:: random.randint(1, 3)], random.choice([0, 9]))
            left = Formula._from_flat(eliminator.clauses(), SIZE)
            assert np.array_equal(projected(left, shown), expected), (clauses, shown, step)


def test_definability_is_exact_on_small_formulas():
    for _, clauses, shown in islice(cases(1), 30):
        formula, size = Formula(clauses, SIZE), len(projected(clauses, shown))
        hidden = [each for each in range(1, SIZE + 1) if each not in shown]
        expected = [each for each in hidden if len(projected(clauses, [*shown, each])) == size]
        assert defined_variables(formula, shown, hidden, UNLIMITED) == expected
        support = independent_support(formula, shown, UNLIMITED)
        assert len(projected(clauses, support)) == size
        assert all(len(projected(clauses, {*support} - {each})) < size for each in support)


def test_the_outputs_of_a_wide_circuit_add_no_model():
    random, clauses = Random(0), []
    for output in range(61, 500):
        wires = random.sample(range(1, output), 2)
        clauses += xor_gate(output, *wires) if output % 2 else and_gate(output, wires)
    shown = np.array([*range(1, 61), *range(460, 500)], np.int32)
    assert count_projection(Formula(clauses), shown, UNLIMITED) == 2**60


def test_questions_after_a_count_still_see_every_shown_symbol(monkeypatch):
    monkeypatch.setattr(quantification, "EASY_ENUMERATION", 0)
    monkeypatch.setattr(compilation, "PLAIN_EFFORT", 0)
    for _, clauses, shown in islice(cases(2), 40):
        rows, names = projected(clauses, shown), [f"x{each}" for each in shown]
        if not (len(rows) and shown):
            continue
        clauses = [*clauses, *([each, -each] for each in shown)]
        kb = KnowledgeBase([" | ".join(f"{'~' * (x < 0)}x{abs(x)}" for x in c) for c in clauses])
        expected = [holding(rows, each).sum() for each in shown]
        assert kb.count(names) == len(rows)
        with kb.assuming(names[-1]):
            assert kb.count(names) == expected[-1]
        assert list(kb.marginals(names).values()) == expected


def test_timeout():
    formula = Formula(random_clauses(Random(4), 2000, 5000))
    with pytest.raises(OutOfBudgetError):
        count_projection(formula, np.arange(1, 1000, dtype=np.int32), Budget(0.3))
