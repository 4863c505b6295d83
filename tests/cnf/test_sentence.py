import copy
import pickle
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnf import FALSE, TRUE, And, AtMost, EntailError, LimitError, Or, Symbol, Xor, parse
from tests.oracle import assignments, holds, names_in, random_sentence
from tests.processes import output_of

A, B, C = map(Symbol, "ABC")


def test_printing_and_parsing_round_trip():
    random = Random(1)
    for _ in range(500):
        sentence = random_sentence(random, ["A", "v", "or", "P[1,2]", "two words", "Größe"])
        again = parse(str(sentence))
        assert again == sentence
        assert hash(again) == hash(sentence)


@given(st.text(min_size=1) | st.text('av1_.,-()[]"\\u{}#/ \n\u0301notr“”', min_size=1))
def test_any_text_is_a_name(name):
    sentence = Symbol(name) | Symbol(name)
    assert parse(str(sentence)) == sentence
    assert str(sentence).isprintable()


@pytest.mark.parametrize(
    "text",
    [
        "A & (B & C)",
        "(A | B) | C",
        "(A => B) => C",
        "A => B => C",
        "A <=> (B <=> C)",
        "~~(A xor B) & C",
        "atmost(0)",
        'Likes(Father(Ann),Bob) | x[-1][2].y | "not(A)" | "1st" | नमस्ते',
    ],
)
def test_prints_only_the_brackets_and_quotes_it_needs(text):
    assert str(parse(text)) == text


def test_evaluate_and_symbols_agree_with_the_oracle():
    random = Random(2)
    for _ in range(100):
        sentence = random_sentence(random, "ABC")
        assert set(sentence.symbols) == names_in(sentence)
        for model in assignments("ABC"):
            assert sentence.evaluate(model) == holds(sentence, model)


def test_operators_build_what_the_parser_builds():
    assert parse("A & B & ~C | A | B") == A & B & ~C | A | B
    assert hash(A & B & C) == hash(And(A, B, C))
    assert A & B != B & A


def test_chains_of_none_or_one():
    assert [And(), Or(), Xor(), And(A)] == [TRUE, FALSE, FALSE, A]


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: bool(A),
        lambda: A & "B",
        lambda: And("A"),
        lambda: Symbol(""),
        lambda: Symbol(3),
        lambda: AtMost(A, B),
        lambda: AtMost(-1, B),
        lambda: A.evaluate({}),
        lambda: parse(None),
    ],
)
def test_misuse_is_our_error(misuse):
    with pytest.raises(EntailError):
        misuse()


def test_is_immutable():
    with pytest.raises(AttributeError):
        A.args = ()


def test_a_pickle_hashes_right_in_another_process():
    script = (
        "import pickle, cnf;"
        f"print(pickle.loads({pickle.dumps(A & ~B)!r}) in {{cnf.parse('A & ~B')}})"
    )
    assert output_of("-c", script, PYTHONHASHSEED="7") == "True\n"


def test_shared_parts_are_visited_once():
    def tower():
        sentence = A
        for _ in range(200):
            sentence = Xor(sentence, Or(sentence, B))
        return sentence

    assert tower() == pickle.loads(pickle.dumps(tower())) == copy.deepcopy(tower())
    assert tower().symbols == ("A", "B")
    with pytest.raises(LimitError):
        str(tower())


def test_the_size_of_a_shared_sentence_does_not_wrap_around():
    sentence = Symbol("A")
    for _ in range(200):
        sentence = And(sentence, ~sentence)
    assert repr(sentence) == "<And of more than 100000 parts>"
    assert sentence.symbols == ("A",)
