"""Names that a textbook would read as something else keep their meaning, and draw a warning."""

import warnings
from itertools import permutations

import pytest

from kb import KnowledgeBase, Symbol, equivalent, satisfiable, truth_table, valid

AMBIGUOUS = [
    (["A·B => C", "A"], "write A & B for 'and'"),
    (["p.q", "q"], "write p & q for 'and'"),
    (["Rain·Cold", "Rain", "Cold"], "write Rain & Cold for 'and'"),
    (["A\u0305", "A"], "write ~A for 'not'"),
    (["Ā | B", "A"], "write ~A for 'not'"),
    (["x\u03041", "x1"], "write ~x1 for 'not'"),
    (["A\u0305B", "B"], "write ~A & B for 'and'"),
    (["A·B\u0305", "A"], "write A & ~B for 'and'"),
    (["PvQ", "Q"], "write P | Q for 'or'"),
    (["T", "p | q"], "write true for the constant"),
    (["p => F", "rain"], "write false for the constant"),
    (["exactly(1, Q[1..4])"], "any(Q[i] for i in 1..4)"),
    (["Pit[2,1...3]"], "any(Pit[2,i] for i in 1..3)"),
    (["Man(x) => Mortal(x)", "Man(Socrates)"], "forall x in {Socrates, ...}:"),
    (["Likes(Ann, y)", "Likes(Ann,Bob)"], "y is no variable"),
    (["man(X)", "man(socrates)"], "X is no variable"),
    (["Pit[i,j]", "Pit[1,2]"], "i is no variable"),
]
ORDINARY = [
    "pkg.v2 => pkg",
    "a.b",
    "Māori | Maori",
    "col·lecció",
    "P & Q => T",
    "Axis(x) | Axis(y) | Axis(z)",
    "Cell[1,x] xor Cell[1,o]",
    "Size(S) | Size(X) | Size(XL)",
    "Key[n] | Key[enter]",
    "Man(x) => Mortal(Socrates)",
    '"A·B" & A & "T" & "Q[1..4]"',
]


def said(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    return [str(each.message) for each in caught]


@pytest.mark.parametrize(("lines", "advice"), AMBIGUOUS)
def test_it_warns_once_in_any_order_and_not_after_saving(lines, advice, file):
    if "Rain" not in lines:
        for order in permutations(lines):
            kb = KnowledgeBase()
            assert [advice in each for line in order for each in said(lambda: kb.tell(line))] == [  # noqa: B023
                True
            ]
    kb, path = KnowledgeBase(), file("\n".join(["up | down", *lines, "left | right"]))
    assert [advice in each for each in said(lambda: kb.tell_file(path))] == [True]
    for name in ("saved.kb", "saved.csv", "saved.cnf"):
        kb.save(saved := path.with_name(name))
        assert KnowledgeBase.load(saved).symbols == kb.symbols


@pytest.mark.parametrize(("lines", "advice"), AMBIGUOUS)
def test_a_question_without_a_knowledge_base_warns_too(lines, advice):
    for question in (satisfiable, truth_table, lambda *each: valid(" & ".join(each))):
        assert [advice in each for each in said(lambda: question(*lines))] == [True]  # noqa: B023


@pytest.mark.parametrize("text", ORDINARY)
def test_ordinary_names_draw_no_warning(text):
    assert said(lambda: (KnowledgeBase(text), valid(text))) == []


def test_all_the_texts_of_a_question_count():
    assert "write true" in said(lambda: equivalent("p | ~p", "T"))[0]
    assert said(lambda: truth_table("P", "Q", "T")) == said(lambda: satisfiable("P, T")) == []


def test_a_symbol_that_a_program_made_is_exact():
    assert said(lambda: KnowledgeBase([Symbol("T") | Symbol("p"), Symbol("Q[1..4]")])) == []


@pytest.mark.parametrize(
    ("told", "query", "advice"),
    [
        ("p | q", "p => T", "did you mean true?"),
        ("A & B", "A·B", "did you mean A & B?"),
        ("A & B", "B\u0305", "did you mean ~B?"),
        ("Q[1] & Q[4]", "Q[1..4]", "not as a range"),
        ("Man(x) => Mortal(x)", "Mortal(Socrates)", "x is no variable"),
        ("Mortal(Socrates)", "Mortal(x)", "x is no variable"),
    ],
)
def test_a_query_gets_the_same_advice(told, query, advice):
    assert [advice in each for each in said(lambda: KnowledgeBase(told).ask(query))] == [True]
