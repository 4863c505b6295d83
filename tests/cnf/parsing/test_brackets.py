"""Square brackets and braces group as round brackets do."""

import random

import pytest

from cnf import ParseError, parse
from kb import EntailWarning, KnowledgeBase, truth_table


def texts(chance, depth):
    """One sentence with round brackets, and with any kind."""
    if not depth:
        return (chance.choice(["P", "Q", "Pit[1,2]", "true"]),) * 2
    (a, b), (c, d) = texts(chance, depth - 1), texts(chance, chance.randrange(depth))
    form = chance.choice(
        ["{} & {}", "{} v {}", "~{} -> {}", "{} <-> ¬{}", "atmost(1, {}, {})", "Or({}, {})"]
    )
    opening, closing = chance.choice(["()", "[]", "{}"])
    return f"({form.format(a, c)})", opening + form.format(b, d) + closing


@pytest.mark.parametrize("seed", range(40))
def test_any_kind_of_bracket_gives_the_same_sentence(seed):
    usual, mixed = texts(random.Random(seed), 4)
    assert parse(mixed) == parse(usual)
    assert [entry.sentence for entry in KnowledgeBase(f"Z\n{mixed}")][1] == parse(usual)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("And([A])", "A"),
        ("Or([A, B])", "A | B"),
        ("exactly(1, [A])", "exactly(1, A)"),
        ("exactly(1, {A, B})", "exactly(1, A, B)"),
        ("atmost(2, [3*A])", "atmost(2, 3*A)"),
        ("{A} |- B", "A => B"),
        ("{A, B} |- C", "A & B => C"),
    ],
)
def test_lists_and_indices_keep_their_meaning(text, meaning):
    assert parse(text) == parse(meaning)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("[P & Q)", "[ is closed by ], not by )"),
        ("P & [Q | R", "never closed"),
        ("P & Q]", "closes nothing"),
        ("[P] [Q]", "an operator is missing"),
        ("A v[B & C]", "put a space between v and ["),
        ("not[B & C]", "put a space between not and ["),
        ("{p, ~q}", "write p | ~q for the clause, or p & ~q for the premises"),
        ("{{p, q}, {~p}}", "write (p | q) & ~p"),
        ("SHIFT=17 => USB", '"SHIFT=17"'),
        ("USB => colour=red", "\"colour=red\"; for 'if and only if', write <=>"),
        ("P=Q", "write <=> for"),
    ],
)
def test_advice(text, advice):
    with pytest.raises(ParseError) as error:
        parse(text)
    assert advice in error.value.message


def test_a_connective_before_an_index_keeps_its_meaning_and_warns():
    with pytest.warns(EntailWarning, match="write ~P for the connective"):
        assert parse("not[P]") == parse('"not[P]"')


def test_a_heading_in_square_brackets_warns():
    with pytest.warns(EntailWarning, match=r"\[rules\] is read as a fact"):
        KnowledgeBase("[rules]\nA => B")


def test_braces_around_one_premise_do_not_make_a_list():
    assert str(truth_table("{A | B} & C, D |- C")) == str(truth_table("(A | B) & C, D |- C"))
    assert str(truth_table("{A & B} |- A")) == str(truth_table("A & B |- A"))
