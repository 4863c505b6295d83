from itertools import pairwise
from random import Random

import pytest

from kb import (
    And,
    Constant,
    EntailError,
    Iff,
    LimitError,
    Not,
    Or,
    Symbol,
    normal_form,
    normal_form_steps,
    parse,
)
from tests.oracle import entails, names_in, random_sentence


def is_literal(node):
    return isinstance(node.args[0] if isinstance(node, Not) else node, Symbol)


def is_nnf(node):
    return is_literal(node) or (isinstance(node, And | Or) and all(map(is_nnf, node.args)))


def operands(node, kind):
    return node.args if isinstance(node, kind) else [node]


def is_in(form, node):
    if isinstance(node, Constant) or form == "nnf":
        return isinstance(node, Constant) or is_nnf(node)
    outer, inner = (And, Or) if form == "cnf" else (Or, And)
    return all(is_literal(one) for part in operands(node, outer) for one in operands(part, inner))


@pytest.mark.parametrize("form", ["nnf", "cnf", "dnf"])
def test_each_form_and_each_line_is_equivalent(form):
    random, laws = Random(1), set()
    for turn in range(200):
        given = random_sentence(random, "ABCD", turn % 4)
        result = normal_form(given, form)
        assert is_in(form, result)
        assert entails([], Iff(given, result))
        assert names_in(result) <= names_in(given)
        if turn % 4 < 3 and len(str(given)) < 50:
            lines = normal_form_steps(given, form)
            assert (lines[0].sentence, lines[-1].sentence) == (given, result)
            assert all(entails([], Iff(a.sentence, b.sentence)) for a, b in pairwise(lines))
            laws |= {line.law for line in lines}
    assert laws >= {"eliminate ⇔", "eliminate ⇒", "De Morgan", "double negation"}


def test_the_textbooks_example():
    assert [(str(line), law) for line, law in normal_form_steps("B <=> P | Q", "cnf")[1:]] == [
        ("(B => P | Q) & (P | Q => B)", "eliminate ⇔"),
        ("(~B | P | Q) & (~(P | Q) | B)", "eliminate ⇒"),
        ("(~B | P | Q) & (~P & ~Q | B)", "De Morgan"),
        ("(~B | P | Q) & (~P | B) & (~Q | B)", "distribute ∨ over ∧"),
    ]


@pytest.mark.parametrize(
    ("text", "form"),
    [
        (" | ".join(f"a{n} & b{n}" for n in range(40)), "cnf"),
        (" & ".join(f"(a{n} | b{n})" for n in range(40)), "dnf"),
        (" <=> ".join(f"a{n}" for n in range(60)), "nnf"),
        (f"exactly(30, {', '.join(f'a{n}' for n in range(60))})", "nnf"),
    ],
    ids=["cnf", "dnf", "iff", "count"],
)
def test_a_blow_up_is_refused(text, form):
    with pytest.raises(LimitError, match="too large"):
        normal_form_steps(text, form)


def test_depth_is_no_limit():
    deep = parse("~(A & " * 1000 + "B" + ")" * 1000)
    assert str(normal_form(deep, "cnf")) == "~A | B"
    assert str(normal_form(deep, "nnf")).startswith("~A | A & (~A | A & (")


def test_an_unknown_form():
    with pytest.raises(EntailError, match="nnf, cnf or dnf"):
        normal_form("A", "anf")
