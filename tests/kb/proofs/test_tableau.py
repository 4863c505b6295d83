"""Truth trees are held to truth tables: the verdict, and every rule that was applied."""

import random

import pytest

from kb import AtLeast, AtMost, Exactly, Not, Symbol, UndecidedError, Xor, parse
from kb.proofs.tableau import expand, tableau_proof
from solvers.budget import Budget
from tests import oracle

MODELS = list(oracle.assignments("PQRS"))


def random_sentence(rng, depth):
    if rng.random() < 0.8:
        return oracle.random_sentence(rng, "PQRS", depth)
    terms = [rng.choice([0, 0.5, 1, 2]) * oracle.random_sentence(rng, "PQRS", 1) for _ in range(3)]
    return rng.choice([AtMost, AtLeast, Exactly])(rng.randint(0, 3), terms)


def holds(sentences, model):
    return all(oracle.holds(each, model) for each in sentences)


def paths(tree):
    above = []
    for branch in tree:
        above[branch.depth :] = [branch]
        yield branch, {line.number: line.sentence for each in above for line in each.lines}


def test_a_sentence_is_true_just_when_one_of_its_branches_is():
    rng = random.Random(1)
    for _ in range(300):
        sentence = random_sentence(rng, 2)
        sentence = rng.choice([sentence, Not(sentence)])
        if expansion := expand(sentence):
            for model in MODELS:
                assert holds([sentence], model) == any(holds(each, model) for each in expansion[1])


def test_trees_agree_with_truth_tables():
    rng, verdicts = random.Random(2), set()
    for _ in range(200):
        *premises, conclusion = [random_sentence(rng, 2) for _ in range(rng.randint(1, 4))]
        proof, start = tableau_proof(premises, conclusion), [*premises, Not(conclusion)]
        verdicts.add(proof.valid)
        assert proof.valid == (not any(holds(start, model) for model in MODELS))
        assert proof.valid == all(each.end in ("fork", "closed") for each in proof.tableau)
        assert proof.valid or holds(start, proof.counterexample)
        assert [line.sentence for line in proof.tableau[0].lines[: len(start)]] == start
        for branch, path in paths(proof.tableau):
            for line in branch.lines:
                if line.source is not None:
                    rule, cases = expand(path[line.source])
                    assert line.source < line.number
                    assert line.rule == rule
                    assert any(line.sentence in case for case in cases)
            if branch.end == "closed":
                assert not any(holds(map(path.get, branch.closed_by), each) for each in MODELS)
    assert verdicts == {True, False}


def test_rules_that_do_not_fork_come_first_and_then_a_fork_that_closes():
    premises = [parse("A | B"), parse("P => Q"), parse("P & R")]
    trunk, left, right = tableau_proof(premises, parse("Q")).tableau
    assert [line.source for line in trunk.lines] == [None, None, None, None, 3, 3]
    assert (left.closed_by, right.closed_by) == ((5, 7), (4, 8))


def test_a_branch_closes_on_any_sentence_and_its_negation():
    [trunk] = tableau_proof([parse("P <=> Q")], parse("P <=> Q")).tableau
    assert trunk.closed_by == (1, 2)


def test_a_tree_past_the_limit_is_refused():
    names = [Symbol(f"P{index}") for index in range(12)]
    assert tableau_proof([Xor(names)], Xor(names[::-1])) is None


def test_a_spent_budget_stops_the_search():
    with pytest.raises(UndecidedError):
        tableau_proof([parse("P | Q")], parse("P"), Budget(0))
