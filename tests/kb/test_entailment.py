"""`ask` agrees with its specification, `kb/entailment.py`, and both agree with truth tables."""

from random import Random

import pytest

from kb import KnowledgeBase, parse
from kb.entailment import entails
from tests.texts import follows, nested_text

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


@pytest.mark.parametrize("depth", [1, 3, 6, 10])
def test_ask_gives_the_verdict_of_lark_sympy_and_dpll(depth):
    random, verdicts = Random(depth), []
    for _ in range(25):
        told = [nested_text(random, depth, most_copying=2) for _ in range(random.randint(0, 3))]
        texts = [each.text for each in told]
        kb = KnowledgeBase(texts)
        for query_depth in (random.randint(0, 2), depth):
            query = nested_text(random, query_depth, most_copying=2)
            verdict = entails(texts, query.text)
            assert verdict == follows(told, query), (texts, query.text)
            assert kb.ask(query.text).entailed == verdict, (texts, query.text)
            assert kb.ask(parse(query.text)).entailed == verdict, (texts, query.text)
            verdicts.append(verdict)
    assert min(verdicts.count(True), verdicts.count(False)) >= 5


@pytest.mark.parametrize("depth", [20, 80])
def test_ask_agrees_with_truth_tables_where_distribution_is_too_large(depth, file):
    random, verdicts = Random(depth), []
    for _ in range(15):
        told = [nested_text(random, depth) for _ in range(3)]
        kb = KnowledgeBase.load(file("\n".join(each.text for each in told)))
        for query in (nested_text(random, 2), nested_text(random, depth)):
            verdicts.append(kb.ask(query.text).entailed)
            assert verdicts[-1] == follows(told, query), query.text
    assert min(verdicts.count(True), verdicts.count(False)) >= 3


def test_the_specification_on_constants_and_an_empty_knowledge_base():
    assert entails([], "true")
    assert entails(["false"], "P")
    assert entails(["P", "~P"], "false")
    assert not entails([], "false")
    assert not entails(["true", "P | ~P"], "P")
