"""What `why` calls its premises, steps and laws."""

import json
import re
import warnings

import pytest

from kb import KnowledgeBase
from tests.oracle import EXAMPLES


def test_premises_keep_their_positions(entail):
    assert "(from P2, P3: modus ponens)" in entail("why", "X, P, P->Q |- Q").out
    assert "(from P2, P3: modus ponens)" in entail("why", "X, P, P->Q |- ~Q").out
    assert "(from P2, P3: modus ponens)" in entail(stdin="X\nP\nP -> Q\nwhy Q").out
    found = json.loads(entail("why", "X, P, P->Q |- Q", "--json").out)
    assert [(each["number"], each["name"]) for each in found["premises"]] == [(1, "P2"), (2, "P3")]


def test_inline_numbers_are_read(entail):
    assert "(from P2, P5: modus tollens)" in entail("why", "2. P -> Q, 5. ~Q |- ~P").out
    assert "number none" in entail("why", "P -> Q, 5. ~Q |- ~P").err


def test_an_argument_that_needs_the_knowledge_base_says_so(entail):
    out = entail(stdin="Q\nwhy P |- Q").out
    assert "not valid by itself" in out
    assert "K1. Q" in out
    assert "not valid by itself" not in entail(stdin="Q\nwhy P, P -> Q |- Q").out


def test_every_step_is_found_by_its_number():
    found = KnowledgeBase.load(EXAMPLES / "sudoku.kb").why("Cell[5,5,2]").opposite
    shown = set(map(int, re.findall(r" (\d+)\. ", str(found))))
    assert shown == {step.number for step in found.steps}


@pytest.mark.parametrize(
    ("sentence", "law"),
    [
        ("~(P & Q) <-> ~P | ~Q", "De Morgan"),
        ("P & true <-> P", "identity"),
        ("P | true <-> true", "domination"),
        ("(P -> Q) <-> (~Q -> ~P)", "contraposition"),
    ],
)
def test_an_instance_of_a_law_is_named(entail, sentence, law):
    assert f"an instance of a law: {law}\n" in entail("why", sentence).out


def test_a_conditional_with_a_false_antecedent_is_derived_by_named_rules():
    steps = KnowledgeBase("(P -> ~R) <-> ~(Q -> ~P)").why("P").steps
    assert [str(step.sentence) for step in steps if not step.name] == ["~P => false"]
    assert "material implication" in [step.name for step in steps]


@pytest.mark.parametrize("query", ["P -> Q, ~Q |- ~P", "P | ~P"])
def test_an_empty_knowledge_base_gives_no_warning(query):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert KnowledgeBase().why(query)


def test_premises_in_place_of_a_file_get_a_hint(entail):
    assert "put |- between" in entail("why", "P->Q, ~Q", "~P").err


def test_the_empty_clause_follows_the_notation(entail):
    out = entail("why", "P, P->Q |- Q", "--method", "resolution", "--notation", "textbook").out
    assert "5. ⊥" in out
