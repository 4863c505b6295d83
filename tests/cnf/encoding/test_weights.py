"""Counts with weights, through everything that takes a sentence."""

import io
import pickle
from fractions import Fraction
from random import Random

import pytest

from cnf import from_sympy, to_cnf, to_sympy
from cnf.encoding import weights
from kb import (
    AtLeast,
    AtMost,
    EntailError,
    Exactly,
    Iff,
    KnowledgeBase,
    LimitError,
    ParseError,
    Symbol,
    normal_form,
    normal_form_steps,
    parse,
    simplify,
    symbols,
    truth_table,
)
from tests.kb.explain.test_why import check
from tests.oracle import assignments, entails, holds, models, random_sentence


def random_weighted(random, depth=1):
    scale = random.choice([1, 1, Fraction(1, 4), Fraction(1, 3), 10**30])
    sizes = [random.choice([0, 1, 2, 3, 5, 8, 13]) * scale for _ in range(random.randint(1, 6))]
    terms = [
        size
        * (
            random_weighted(random, 0)
            if depth and random.random() < 0.1
            else random_sentence(random, "ABCDE", random.choice([0, 0, 1]))
        )
        for size in sizes
    ]
    bound = sum(random.sample(sizes, random.randint(0, len(sizes)))) + random.choice([0, 0, 1])
    count = random.choice([AtMost, AtLeast, Exactly])(bound, terms)
    return random.choice([count, count, ~count, Symbol("A") >> count])


@pytest.mark.parametrize("most", [20_000, 0], ids=["diagram", "adder"])
def test_the_encoding_has_the_same_models(most, monkeypatch):
    monkeypatch.setattr(weights, "MOST_DIAGRAM_NODES", most)
    random = Random(1)
    for _ in range(250):
        sentence = random_weighted(random)
        kb, rows = KnowledgeBase(sentence), models([sentence])
        assert kb.count() == len(rows)
        assert sorted(sorted(each.items()) for each in kb.models()) == [
            sorted(each.items()) for each in rows
        ]


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
def test_they_print_convert_and_are_explained():
    random = Random(2)
    for turn in range(120):
        sentence = random_weighted(random)
        assert parse(str(sentence)) == pickle.loads(pickle.dumps(sentence)) == sentence
        table = truth_table(sentence)
        for row in table:
            model = dict(zip(table.symbols, row, strict=False))
            assert row[-1] == sentence.evaluate(model) == holds(sentence, model)
        others = [simplify(sentence), normal_form(sentence, ["nnf", "cnf", "dnf"][turn % 3])]
        others += [from_sympy(to_sympy(sentence))] if turn % 4 == 0 else []
        assert all(entails([], Iff(sentence, other)) for other in others)
        kb, query = KnowledgeBase([sentence, "fact: A", "~B"]), random_sentence(random, "CDE", 1)
        if explanation := kb.why(query):
            check(explanation, query)
        assert [each.sentence for each in KnowledgeBase.load(io.StringIO(kb.to_dimacs()))] == [
            each.sentence for each in kb
        ]


def test_spelling():
    motor, rack = symbols("Motor Rack")
    assert parse("atmost(1200, 900*Motor, 40 * Rack)") == AtMost(1200, 900 * motor, rack * 40)
    assert (
        str(AtLeast(0.3, 0.1 * ~motor, rack, Fraction(1, 3) * (motor & rack)))
        == "atleast(0.3, 0.1*~Motor, Rack, 1/3*(Motor & Rack))"
    )
    assert parse("exactly(1, [1*A, B])") == parse("exactly(1, A, B)")
    assert str(normal_form_steps("atmost(4, 3*A, 2*B, C)", "cnf")[-1].sentence) == "~A | ~B"
    for wrong in (
        lambda: -1 * motor,
        lambda: float("nan") * motor,
        lambda: motor * rack,
        lambda: motor & 2 * rack,
    ):
        with pytest.raises(EntailError):
            wrong()


@pytest.mark.parametrize(
    "text", ["atmost(3, -2*A)", "atmost(3, A*2)", "atmost(3, 2*A & B)", "atmost(3, 2 A)"]
)
def test_advice(text):
    with pytest.raises(ParseError, match="weights are written"):
        parse(text)


def test_prices_in_the_thousands_stay_small():
    random = Random(3)
    terms = [random.randint(100, 9999) * Symbol(f"x{n}") for n in range(300)]
    assert to_cnf(AtMost(400_000, terms)).num_vars < 300 * 19 * 5
    with pytest.raises(LimitError, match="past the limit"):
        to_cnf(
            AtMost(
                2**2008, [(2**2000 + random.getrandbits(2000)) * each.sentence for each in terms]
            )
        )


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("sum(P) < 12", lambda b, c, d: 2 + 3 * b + 7.5 * c - 4 * d < 12),
        ("sum(P, C) >= 4", lambda b, c, d: 7.5 * c - 4 * d >= 4),
        ("B.P + C.P <= 3.5 | !B", lambda b, c, d: 3 * b + 7.5 * c <= 3.5 or not b),
        ("B.P - 2 * (C.P - 1) != -10", lambda b, c, d: 3 * b - 2 * (7.5 * c - 1) != -10),
        ("!B.P / 3 > -D.P", lambda b, c, d: not b > 4 * d),
        ("B.P * C.P == 22.5", lambda b, c, d: b and c),
        ("B.P > -1", lambda b, c, d: True),
    ],
)
def test_arithmetic_in_uvl(text, meaning):
    tree = "features\n A {P 2}\n  optional\n   B {P 3}\n   C {P 7.5}\n    optional\n     D {P -4}\n"
    kb = KnowledgeBase.load(io.StringIO(f"{tree}constraints\n {text}"))
    rows = [row for row in assignments("BCD") if row["C"] >= row["D"] and meaning(*row.values())]
    assert sorted(tuple(each.values()) for each in kb.models(["B", "C", "D"])) == [
        tuple(row.values()) for row in rows
    ]
