"""Sentences to and from sympy."""

from random import Random

import pytest
import sympy

from cnf import (
    EntailError,
    from_sympy,
    parse,
    to_cnf,
    to_sympy,
)
from tests.oracle import (
    assignments,
    holds,
    models,
    random_sentence,
)


def test_to_sympy_and_back_keeps_the_meaning():
    random = Random(6)
    for _ in range(60):
        sentence = random_sentence(random, "ESN", depth=2)
        expression = to_sympy(sentence)
        for model in assignments("ESN"):
            values = {sympy.Symbol(name): value for name, value in model.items()}
            assert bool(expression.subs(values)) == holds(sentence, model)
            assert holds(from_sympy(expression), model) == holds(sentence, model)


def test_sympy_has_operators_of_its_own():
    a, b, c = sympy.symbols("a b c")
    assert len(models([from_sympy(sympy.Equivalent(a, b, c))])) == 2
    assert models([from_sympy(sympy.ITE(a, b, c))]) == models([parse("a & b | ~a & c")])
    assert list(to_cnf([a >> b])) == [[-1, 2]]


@pytest.mark.parametrize(
    "expression", [sympy.Symbol("x") > 1, sympy.Dummy("d") | sympy.Dummy("d"), 3, None]
)
def test_what_is_not_logic_is_refused(expression):
    with pytest.raises(EntailError):
        to_cnf(expression)
