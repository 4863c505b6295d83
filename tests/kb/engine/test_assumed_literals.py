"""Assumed literals, which skip parsing and encoding, against truth tables."""

from random import Random

import pytest

from cnf.coercion.convert import as_document
from kb import KnowledgeBase, Symbol, UnknownSymbolWarning, parse
from kb.engine.literal_entries import LiteralEntries
from tests.oracle import entails, models, random_sentence


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
def test_nested_assumptions_while_rules_come_and_go():
    def play(kb, random, told, assumed, depth):
        for _ in range(3):
            step = random.random()
            if step < 0.2:
                told.append(random_sentence(random, "ABCDEF", 2))
                kb.tell(told[-1])
            elif step < 0.4 and told:
                gone = random.choice(told)
                kb.retract(gone)
                told[:] = [each for each in told if each != gone]
            elif depth:
                row = {name: random.random() < 0.5 for name in random.sample("ABCDEF", 2)}
                texts = [name if value else f"~{name}" for name, value in row.items()]
                new = list(map(parse, texts))
                extra = [random_sentence(random, "ABCDEF", 1)] * (step > 0.85)
                with kb.assuming(*extra, random.choice([row, texts, new])):
                    play(kb, random, told, assumed + extra + new, depth - 1)
            query, every = random_sentence(random, "ABCDEF", 1), told + assumed
            assert kb.ask(query).entailed == entails(every, query)
            assert set(kb.symbols) == {name for each in every for name in each.symbols}
            assert len(list(kb.models())) == len(list(models(every, list(kb.symbols))))

    for seed in range(12):
        random = Random(seed)
        told = [random_sentence(random, "ABCDE", 2) for _ in range(2)]
        play(KnowledgeBase(told), random, told, [], 2)


@pytest.mark.parametrize(
    "items",
    [[{"A": True, "B": 0}], ["A", "~B", "!A"], [~Symbol("A"), {"B": 1}], ["true"], ["~true"]],
)
def test_the_fast_path_gives_the_same_sentences(items):
    entries = LiteralEntries()
    for _ in range(2):
        found = entries.of(items, {"A": 1, "B": 2, "true": 3}, False)
        expected = [each.sentence for each in as_document(items).entries]
        if expected[0].symbols:
            assert [each.sentence for each in found[0]] == expected
        else:
            assert found is None


def test_a_retracted_symbol_is_unknown_again():
    kb = KnowledgeBase("A; B")
    with kb.assuming("A"):
        pass
    kb.retract("A")
    with pytest.warns(UnknownSymbolWarning), kb.assuming("A"):
        assert kb.ask("A")


def test_a_mapping_follows_a_symbol_to_its_new_variable():
    kb = KnowledgeBase("A | B; C | D")
    with kb.assuming({"A": False}):
        assert kb.ask("B")
    kb.retract("A | B")
    kb.tell("E | F")
    kb.tell("G | A")
    with kb.assuming({"A": False}):
        assert kb.ask("G")
        assert not kb.ask("E | ~G")
