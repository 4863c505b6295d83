"""`why(method="dpll")`: the clauses, and the search on them."""

import json
import pickle
import shutil
import subprocess
from itertools import product
from random import Random

import pytest

from kb import KnowledgeBase, Not, parse
from kb.entailment import to_clauses
from kb.explain import cnf_size, dpll
from solvers.budget import OutOfBudgetError
from solvers.generators import random_ksat
from tests.oracle import as_text, entails, holds, random_sentence

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

CASES = ["A | B", "A => C", "B => C", "C & A => D", "C & B => D"]
SQUARE = ["A | B", "A | ~B", "~A | B", "~A | ~B | Q"]


def replay(run):
    """Checks each step against the rules of DPLL. Returns the last trail, or None for UNSAT."""
    clauses = [set(clause.literals) for clause in run.clauses]
    trail, decisions, failed = [], [], False  # a decision is (trail index, is a second try)
    for kind, literal, depth, number in run.steps:
        assert failed == (kind == "backtrack")
        false = {-each for each in trail}
        left = [clause - false for clause in clauses if clause.isdisjoint(trail)]
        failed = kind == "conflict"
        if kind == "conflict":
            assert clauses[number - 1] <= false
        elif kind == "unit":
            assert clauses[number - 1] - false == {literal}
        elif kind == "pure":
            assert {literal, -literal} & set().union(*left) == {literal}
        elif kind == "decision":
            assert min(map(len, left)) > 1
            decisions.append((len(trail), False))
        else:
            while decisions[-1][1]:
                decisions.pop()
            start, _ = decisions.pop()
            assert trail[start] == -literal
            del trail[start:]
            decisions.append((start, True))
        assert depth == len(decisions)
        if not failed:
            assert abs(literal) not in map(abs, trail)
            trail.append(literal)
    if failed:
        assert all(is_second for _, is_second in decisions)
        return None
    assert all(clause.intersection(trail) for clause in clauses)
    return trail


def check_equivalence(run, sentences):
    from pysat.solvers import Minisat22

    names = [variable.name for variable in run.variables if variable.name is not None]
    with Minisat22() as solver:
        for clause in run.clauses:
            solver.add_clause(list(clause.literals))
        for values in product([False, True], repeat=len(names)):
            row = dict(zip(names, values, strict=True))
            literals = [number if value else -number for number, value in enumerate(values, 1)]
            assert solver.solve(literals) == all(holds(each, row) for each in sentences)


@pytest.mark.parametrize("most_by_sympy", [cnf_size.MOST_CLAUSES, 2], ids=["sympy", "auxiliary"])
def test_the_tree_is_a_dpll_run_on_clauses_equivalent_to_the_question(most_by_sympy, monkeypatch):
    pytest.importorskip("pysat")
    monkeypatch.setattr(cnf_size, "MOST_CLAUSES", most_by_sympy)
    random, kinds, verdicts = Random(5), set(), set()
    for turn in range(120):
        told = [random_sentence(random, "ABCDE", turn % 3 + 1) for _ in range(turn % 4)]
        kb = KnowledgeBase(told if turn % 5 else as_text(random_ksat(6, 28, seed=turn)))
        told = [entry.sentence for entry in kb]
        query = random_sentence(random, "ABCDE" if turn % 5 else "A", 2)
        explanation = kb.why(query, method="dpll")
        run = explanation.dpll
        assert explanation.entailed == entails(told, query) == (replay(run) is None)
        shown = [entry.sentence for entry in explanation.premises] if run.left_out else told
        check_equivalence(run, [*shown, Not(query)])
        if explanation.entailed:
            assert entails([entry.sentence for entry in explanation.steps[-1].premises], query)
        else:
            model = explanation.counterexample
            assert run.model.items() <= model.items()
            assert all(holds(each, model) for each in [*told, Not(query)])
        texts = list(map(run.literal_text, range(1, len(run.variables) + 1)))
        assert len(set(texts)) == len(texts)
        for clause in run.clauses:
            text = " | ".join(map(run.literal_text, clause.literals)) or "false"
            if not any(mark in text for mark in ("...", "part ", "#")):
                origin = [clause.entry.sentence if clause.entry else Not(query)]
                assert entails([] if clause.defines else origin, parse(text))
        kinds.update(step.kind for step in run.steps)
        verdicts.add(explanation.entailed)
    assert len(kinds) == 5
    assert verdicts == {True, False}


def test_the_bound_on_sympys_cnf_holds(monkeypatch):
    monkeypatch.setattr(cnf_size, "MOST_CLAUSES", 8)
    random = Random(2)
    sentences = [random_sentence(random, "ABCDEFGHIJKL", 2) for _ in range(300)]
    small = list(filter(cnf_size.is_small_for_sympy, sentences))
    assert 50 < len(small) < 300
    assert max(len(to_clauses(each)) for each in small) <= 8


def test_an_exponential_cnf_gives_way_to_auxiliary_variables():
    kb = KnowledgeBase([" | ".join(f"A{n} & B{n}" for n in range(30))])
    text = str(kb.why(" | ".join(f"A{n}" for n in range(30)), method="dpll"))
    assert "auxiliary variables" in text
    assert "from the definition of (A7 & B7)" in text


def test_a_large_knowledge_base_shows_its_premises_only():
    kb = KnowledgeBase([*CASES, *(f"X{n} => X{n + 1}" for n in range(600))])
    explanation = kb.why("D", method="dpll")
    assert (len(explanation.dpll.clauses), explanation.dpll.left_out) == (6, 600)
    assert "without 600 other sentences" in str(explanation)
    explanation = kb.why("A", method="dpll")
    assert (explanation.entailed, explanation.dpll) == (False, None)
    assert "too many clauses" in str(explanation)
    assert "too many clauses" in str(kb.why("~D", method="dpll"))


def test_a_long_search_is_cut_and_it_says_so(monkeypatch):
    monkeypatch.setattr(dpll, "MOST_STEPS", 3)
    explanation = KnowledgeBase(SQUARE).why("Q", method="dpll")
    assert explanation.entailed
    assert str(explanation).endswith("only its first 3 steps are shown")


@pytest.mark.parametrize("query", ["Q", "~A | ~B", "Z"])
def test_a_timeout_in_the_search_keeps_the_verdict(query, monkeypatch):
    def out_of_time(*_):
        raise OutOfBudgetError("timed out")

    monkeypatch.setattr(dpll, "solve_within", out_of_time)
    explanation = KnowledgeBase(SQUARE).why(query, method="dpll")
    assert explanation.entailed == (query == "Q")
    assert "timed out" in str(explanation)


def test_an_assumption_gives_clauses_too():
    kb = KnowledgeBase(["P => Q"])
    with kb.assuming("P"):
        assert "from P   (assumed)" in str(kb.why("Q", method="dpll"))
    assert str(kb.why("Q", method="dpll")).endswith("so Q is not entailed")


def test_every_rendering_has_the_search():
    explanation = KnowledgeBase([*SQUARE, '"<b>" | A']).why("Q", method="dpll")
    assert str(pickle.loads(pickle.dumps(explanation))) == str(explanation)
    steps = json.loads(explanation.to_json())["dpll"]["steps"]
    assert "backtrack" in [step["kind"] for step in steps]
    dot, html = explanation.to_dot(), explanation._repr_html_()
    assert "<b>" not in html
    assert all(step["text"] in dot for step in steps if step["kind"] != "pure")
    assert "backtrack, try" in html
    assert "branch0 -> branch1;\n  branch0 -> branch2;" in dot
    if shutil.which("dot"):
        subprocess.run(["dot", "-Tsvg"], input=dot, text=True, check=True, capture_output=True)
