import copy
import pickle
from collections.abc import Iterable
from random import Random

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnf import (
    FALSE,
    TRUE,
    And,
    AtMost,
    EntailError,
    Exactly,
    LimitError,
    Or,
    Symbol,
    Xor,
    parse,
    symbols,
)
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


def test_operators_and_iterables():
    p, q, r = symbols("P, Q R")
    assert [p >> q, p ^ q ^ r] == [parse("P => Q"), parse("P xor Q xor R")]
    assert And([p, q]) == And(p, iter([q])) == parse("P & Q")
    assert Exactly(1, (each for each in (p, q)), r) == parse("exactly(1, P, Q, R)")
    assert (And([]), Or(()), Or({p})) == (parse("true"), parse("false"), p)
    for wrong in ("PQ", ["P"], {p: True}, [[p]]):
        with pytest.raises(TypeError, match="takes sentences"):
            And(wrong)
    with pytest.raises(TypeError, match="takes sentences"):
        p & [q]


def test_indexing():
    pit = Symbol("Pit")
    assert pit[1, 2] == pit[(1, 2),] == pit[numpy.int64(1), "2"] == parse("Pit[1,2]")
    assert pit[-1][Symbol("a")] == parse("Pit[-1][a]")
    assert not isinstance(pit, Iterable)
    assert numpy.array([pit, pit]).shape == (2,)
    with pytest.raises(TypeError):
        list(pit)
    for wrong in (slice(2), 1.5, True, "1,2", (), ""):
        with pytest.raises(EntailError):
            pit[wrong]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("P,", ["P"]),
        ('Pit[1, 2] "two words"', ["Pit[1,2]", "two words"]),
        ("x:2 y1:3", ["x0", "x1", "y1", "y2"]),
        ("a:c", ["a", "b", "c"]),
        (["any text"], ["any text"]),
    ],
)
def test_symbols(text, names):
    assert symbols(text) == tuple(map(Symbol, names))


def test_latex():
    assert parse("~Pit[1,2] & α => my_rule | atmost(1, P, true)")._repr_latex_() == (
        r"$\neg \mathit{Pit}_{1,2} \land {\alpha} \Rightarrow \mathit{my\_rule} \lor "
        r"\mathrm{atmost}(1, P, \top)$"
    )
