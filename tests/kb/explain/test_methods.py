"""Resolution and chaining."""

import json
from random import Random

import pytest

from cnf.errors import ArgumentError, LimitError
from kb import FALSE, And, KnowledgeBase, Not, Or, Symbol, parse
from kb.explain import resolution
from solvers.generators import random_ksat
from tests.oracle import as_text, entails, pigeonhole, random_sentence

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")

TEXTBOOK = "P => Q; L & M => P; B & L => M; A & P => L; A & B => L; A; B"


def literals(clause):
    return set() if clause == FALSE else set(clause.args if isinstance(clause, Or) else [clause])


def check_refutation(explanation, query):
    cited = {earlier.number for step in explanation.steps for earlier in step.steps}
    assert cited == set(range(1, len(explanation.steps)))
    assert explanation.steps[-1].sentence == FALSE
    for step in explanation.steps:
        if step.rule == "resolution":
            one, other = (literals(parent.sentence) for parent in step.steps)
            one, other = (one, other) if step.pivot in one else (other, one)
            assert step.pivot in one
            assert ~step.pivot in other
            assert literals(step.sentence) == (one - {step.pivot}) | (other - {~step.pivot})
        else:
            source = step.premises[0].sentence if step.rule == "clause" else Not(query)
            assert entails([source], step.sentence)


def refuse(_):
    raise LimitError


@pytest.mark.parametrize("has_cnf", [True, False])
def test_each_resolvent_is_one_and_each_clause_is_used(has_cnf, monkeypatch):
    if not has_cnf:
        monkeypatch.setattr(resolution, "clauses_of", refuse)
    random, proved = Random(1), 0
    for turn in range(150):
        told = [random_sentence(random, "ABCDE", 2) for _ in range(turn % 5)]
        told = told if turn % 3 else as_text(random_ksat(7, 34, seed=turn))
        query = random_sentence(random, "ABC" if turn % 3 else ["x1", "x2"], 1)
        if explanation := KnowledgeBase(told).why(query, method="resolution"):
            check_refutation(explanation, query)
            proved += 1
    assert proved > 40


def test_pigeons_by_resolution(monkeypatch):
    kb = KnowledgeBase(as_text(pigeonhole(4)))
    explanation = kb.why("false", method="resolution")
    check_refutation(explanation, FALSE)
    assert json.loads(explanation.to_json())["steps"][-1]["pivot"].startswith("x")
    monkeypatch.setattr(resolution, "MOST_LITERALS", 100)
    assert "too long to show" in kb.why("false", method="resolution").cut_short


@pytest.mark.parametrize("method", ["forward", "backward"])
def test_chaining_agrees_with_the_truth_table(method):
    random, names = Random(2), [Symbol(name) for name in "ABCDEF"]
    for _ in range(400):
        told = [
            And(random.sample(names, random.choice([0, 1, 1, 2, 2])))
            >> random.choice([*names * 5, FALSE, names[0] & names[1]])
            for _ in range(random.randint(0, 12))
        ]
        query = And(random.sample(names, random.randint(1, 2)))
        explanation = KnowledgeBase(told).why(query, method=method)
        assert bool(explanation) == entails(told, query)
        assert str(explanation).startswith(str(explanation.answer))
        if explanation:
            premises = [entry.sentence for entry in explanation.premises]
            assert explanation.steps[-1].sentence == query
            assert explanation.minimal != any(
                entails(premises[:n] + premises[n + 1 :], query) for n in range(len(premises))
            )
        for step in explanation.steps:
            assert entails([each.sentence for each in step.premises + step.steps], step.sentence)


def test_the_textbooks_agenda_and_goal_tree():
    kb = KnowledgeBase(TEXTBOOK)
    assert [str(pop.symbol) for pop in kb.why("Q", method="forward").agenda[1:]] == list("ABLMPQ")
    assert str(kb.why("L", method="backward")).splitlines()[1:9] == [
        "  goals:",
        "    L, by A & P => L: fails",
        "      A: a fact",
        "      P, by L & M => P: fails",
        "        L: fails, since it is a goal already",
        "    L, by A & B => L",
        "      A: a fact",
        "      B: a fact",
    ]


@pytest.mark.parametrize("method", ["forward", "backward"])
def test_long_chains_and_dense_cycles(method):
    chain = KnowledgeBase([*(f"x{n} => x{n + 1}" for n in reversed(range(3000))), "x0"])
    assert len(chain.why("x3000", method=method).steps) == 3000
    cycles = KnowledgeBase([f"x{a} => x{b}" for a in range(40) for b in range(40)])
    explanation = cycles.why("x0", method=method)
    assert (explanation.entailed, len(explanation.goals) <= 3200) == (False, True)


@pytest.mark.parametrize("method", ["forward", "backward"])
def test_what_chaining_refuses(method, file):
    kb = KnowledgeBase.load(file("A\neither: A => B | C"))
    with pytest.raises(ArgumentError, match=r"either: A => B \| C \(.*:2\) is not Horn"):
        kb.why("A", method=method)
    with pytest.raises(ArgumentError, match="proves a symbol"):
        KnowledgeBase("A").why(parse("A | B"), method=method)
    with pytest.raises(ArgumentError, match="resolution, forward, backward, dpll"):
        kb.why("A", method="tableau")
