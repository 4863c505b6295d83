"""The backbone under changing assumptions."""

from random import Random

import pytest

from kb import KnowledgeBase, parse
from tests.oracle import (
    models,
    random_clause_sentence,
)


@pytest.mark.filterwarnings("ignore::cnf.errors.UnknownSymbolWarning")
def test_the_backbone_as_assumptions_come_and_go():
    random = Random(3)
    for _ in range(40):
        told = [random_clause_sentence(random, "ABCDEF", 2) for _ in range(5)]
        kb, chosen = KnowledgeBase(told), []
        for _ in range(12):
            literal = parse(random.choice(["", "~"]) + random.choice("ABCDEFG"))
            chosen = [each for each in chosen if random.random() < 0.7] + [
                literal
            ] * random.randint(0, 1)
            if random.random() < 0.2:
                kb.retract(next(iter(kb)))
                told = [*told[1:], random_clause_sentence(random, "ABCDEF", 2)]
                kb.tell(told[-1])
            if rows := models(told + chosen):
                with kb.assuming(chosen):
                    assert kb.backbone() == {
                        name: value
                        for name, value in rows[0].items()
                        if all(row[name] == value for row in rows)
                    }
