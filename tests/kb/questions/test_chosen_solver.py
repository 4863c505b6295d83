from itertools import combinations
from random import Random

import pytest

import solvers.dpll
from kb import KnowledgeBase

CLASH, RULES = "A; A => B; ~B; C", "A => B; B => C; A => C; A | D"
QUESTIONS = {
    "ask": lambda **how: KnowledgeBase(RULES).ask("A => C", **how),
    "ask_many": lambda **how: list(KnowledgeBase(RULES).ask_many(["C"], **how)),
    "decide": lambda **how: KnowledgeBase(RULES).decide("C", **how),
    "why": lambda **how: KnowledgeBase(RULES).why("C | D", **how),
    "model": lambda **how: KnowledgeBase(RULES).model(**how),
    "models": lambda **how: list(KnowledgeBase(RULES).models(**how)),
    "simplify": lambda **how: KnowledgeBase(RULES).simplify("A & B", **how),
    "backbone": lambda **how: KnowledgeBase(RULES).backbone(**how),
    "redundant": lambda **how: list(KnowledgeBase(RULES).redundant(**how)),
    "abduce": lambda **how: list(KnowledgeBase(RULES).abduce("C", **how)),
    "diff": lambda **how: KnowledgeBase(RULES).diff(KnowledgeBase("A"), **how),
    "conflict": lambda **how: KnowledgeBase(CLASH).conflict(**how),
    "conflicts": lambda **how: list(KnowledgeBase(CLASH).conflicts(**how)),
    "repairs": lambda **how: list(KnowledgeBase(CLASH).repairs(**how)),
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_dpll_runs(monkeypatch, question):
    runs, search = [], solvers.dpll.Search
    monkeypatch.setattr(solvers.dpll, "Search", lambda *given: runs.append(1) or search(*given))
    QUESTIONS[question](solver="dpll")
    assert runs


@pytest.mark.parametrize(("solver", "rounds"), [("dpll", 40), ("pysat:g4", 4), ("portfolio", 2)])
def test_repairs_agree_with_a_truth_table(solver, rounds):
    if solver.startswith("pysat"):
        pytest.importorskip("pysat")
    random = Random(0)
    rows = [{name: bool(row >> bit & 1) for bit, name in enumerate("ABC")} for row in range(8)]
    for _ in range(rounds):
        kb, costs = KnowledgeBase(), {f"r{n}": random.randint(1, 4) for n in range(8)}
        for label in costs:
            names = random.sample("ABC", random.randint(1, 2))
            kb.tell(" | ".join(random.choice(["", "~"]) + name for name in names), label=label)
        false = {frozenset(e.label for e in kb if not e.sentence.evaluate(row)) for row in rows}
        minimal = {each for each in false if not any(other < each for other in false)}
        found = [
            frozenset(e.label for e in each) for each in kb.repairs(costs=costs, solver=solver)
        ]
        assert (set(found), len(found)) == (minimal, len(minimal))
        totals = [sum(map(costs.get, each)) for each in found]
        assert all(a <= b for a, b in combinations(totals, 2))
