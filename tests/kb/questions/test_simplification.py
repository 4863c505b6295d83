from random import Random

import pytest
from sympy import simplify_logic

from cnf import from_sympy, to_sympy
from kb import (
    And,
    Iff,
    InconsistentError,
    KnowledgeBase,
    Not,
    Or,
    Symbol,
    UndecidedError,
    equivalent,
    parse,
    simplify,
)
from tests.oracle import (
    assignments,
    entails,
    models,
    names_in,
    random_clause_sentence,
    random_sentence,
)


def literals(sentence):
    return isinstance(sentence, Symbol) + sum(map(literals, sentence.args))


def random_function(random, names):
    rows = [row for row in assignments(names) if random.random() < 0.5]
    return Or(
        And(Symbol(name) if value else ~Symbol(name) for name, value in row.items()) for row in rows
    )


@pytest.mark.slow
def test_it_is_equivalent_and_no_longer_than_the_sentence_or_sympys():
    random = Random(1)
    for turn in range(160):
        names = "ABCDE"[: 2 + turn % 4]
        given = random_sentence(random, names, 3) if turn % 3 else random_function(random, names)
        result = simplify(given)
        assert entails([], Iff(given, result))
        assert names_in(result) <= names_in(given)
        table = Or(
            And(Symbol(n) if v else ~Symbol(n) for n, v in row.items()) for row in models([given])
        )
        peers = [from_sympy(simplify_logic(to_sympy(table), form)) for form in ("cnf", "dnf")]
        assert literals(result) <= min(map(literals, [given, *peers]))


def test_past_the_size_of_a_table():
    random = Random(2)
    for _ in range(25):
        given = random_sentence(random, "ABCDEFGHIJ", 4)
        result = simplify(given)
        assert equivalent(given, result)
        assert literals(result) <= literals(given)


@pytest.mark.filterwarnings("ignore:the knowledge base never mentions")
def test_with_rules():
    random, gained = Random(3), 0
    for _ in range(80):
        told = [random_clause_sentence(random, "ABCDX", 2) for _ in range(3)]
        given = random_sentence(random, "ABCDE", 3)
        if models(told):
            result = KnowledgeBase(told).simplify(given)
            assert entails(told, Iff(given, result))
            assert literals(result) <= literals(given)
            gained += literals(result) < literals(simplify(given))
    assert gained > 20


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("~~A", "A"),
        ("A => B", "A => B"),
        ("A | ~A", "true"),
        ("A & B | ~A & ~B", "A <=> B"),
        ("A & C | A & D | B & C | B & D", "(A | B) & (C | D)"),
        ("(A => B) & (A => C)", "~A | B & C"),
        ("A & (A => B)", "A & B"),
        ("exactly(1, A, B, C, false)", "exactly(1, A, B, C)"),
    ],
)
def test_examples(given, expected):
    assert str(simplify(given)) == expected


def test_a_hundred_symbols():
    x = [Symbol(f"x{n}") for n in range(100)]
    assert literals(simplify(Or(a & b for a in x[:10] for b in x[10:30]))) == 30
    assert (
        literals(simplify(Or(x[n] & x[n + 1] | x[n] & ~x[n + 1] for n in range(0, 100, 2)))) == 50
    )
    assert literals(simplify(And(x[0], (x[n] >> x[n + 1] for n in range(99))))) == 100
    assert simplify(parse(" xor ".join(map(str, x + x[1:])))) == x[0]


def test_depth_is_no_limit():
    sentence = Symbol("A")
    for _ in range(3001):
        sentence = Not(sentence)
    assert simplify(sentence) == parse("~A")


def test_no_answer_is_made_up():
    with pytest.raises(InconsistentError):
        KnowledgeBase("A; ~A").simplify("A")
    with pytest.raises(UndecidedError):
        simplify("A & A", timeout=0)
