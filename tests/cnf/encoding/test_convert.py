from math import comb
from random import Random

import pytest
from pysat.solvers import Minisat22

from cnf import (
    And,
    AtLeast,
    AtMost,
    Exactly,
    Iff,
    LimitError,
    Not,
    Or,
    Symbol,
    parse,
    to_cnf,
)
from cnf.encoding import cardinality, templates
from cnf.encoding.expand import expand
from cnf.encoding.kernel import Circuit
from kb.entailment import to_clauses
from tests.marks import needs_fast_paths
from tests.oracle import (
    EXAMPLES,
    ROOT,
    models,
    names_in,
    random_clause_sentence,
    random_sentence,
)
from tests.processes import output_of


def projected_models(formula):
    """Every model that MiniSat finds, with its auxiliary variables, cut down to the symbols."""
    mention_all = [[variable, -variable] for variable in range(1, formula.num_vars + 1)]
    if [] in list(formula):
        return []
    with Minisat22(bootstrap_with=[*formula, *mention_all]) as solver:
        found = list(solver.enum_models()) if formula.num_vars else [[]]
    return [{name: model[var - 1] > 0 for var, name in formula.names.items()} for model in found]


def rows(found):
    return sorted(sorted(model.items()) for model in found)


@pytest.mark.parametrize("depth", [1, 2, 3, 4])
def test_conversion_keeps_the_models_one_for_one(depth):
    random = Random(depth)
    for _ in range(150):
        sentences = [random_sentence(random, depth=depth) for _ in range(random.randint(1, 2))]
        assert rows(projected_models(to_cnf(sentences))) == rows(models(sentences)), sentences


@pytest.mark.parametrize("size", [1, 2, 3, 5, 8, 9])
@pytest.mark.parametrize("kind", [AtMost, AtLeast, Exactly])
def test_every_bound_counts_right_plain_negated_and_nested(kind, size):
    symbols = [Symbol(f"x{index}") for index in range(size)]
    for bound in range(size + 2):
        count = kind(bound, *symbols)
        for sentence in (count, Not(count), Iff(Symbol("G"), count), Or(Symbol("G"), count)):
            assert rows(projected_models(to_cnf(sentence))) == rows(models([sentence]))


@pytest.mark.parametrize(("size", "bound"), [(70, 1), (70, 69), (30, 2), (17, 3), (13, 6)])
def test_wide_counts(size, bound):
    symbols = [Symbol(f"x{index}") for index in range(size)]
    assert len(projected_models(to_cnf(Exactly(bound, *symbols)))) == comb(size, bound)
    assert len(projected_models(to_cnf(AtMost(1, *symbols)))) == size + 1


def test_a_count_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="has a limit of"):
        to_cnf(Exactly(20_000, *[Symbol(f"x{index}") for index in range(40_000)]))


@needs_fast_paths
def test_a_shape_is_converted_once_and_a_clause_never(monkeypatch):
    asked, real = [], templates.flat_template
    monkeypatch.setattr(templates, "flat_template", lambda each: asked.append(each) or real(each))
    to_cnf("A | ~B; A & B => C | D; (A | B) & ~(C & D)")
    assert asked == []
    # No other test has this shape.
    wide, dual = " | ".join("BCDEFGHIJK"), " & ".join("BCDEFGHIJK")
    formula = to_cnf(f"({wide}) <=> A; ~({dual}) <=> ~X")
    assert asked == ["XA..........).)"]
    assert formula.num_vars == len(formula.names)


def test_a_copied_clause_is_what_sympy_makes_of_it():
    random = Random(7)
    for _ in range(200):
        clause = random_clause_sentence(random, "ABCDEFGH", random.randint(1, 8))
        formula = to_cnf(clause)
        expected = {frozenset(each) for each in to_clauses(clause)}
        # sympy keeps a tautology, and the encoder drops it.
        expected = {each for each in expected if len(dict(each)) == len(each)}
        named = {frozenset((formula.names[abs(n)], n > 0) for n in each) for each in formula}
        assert named == expected, clause


def test_size_stays_linear():
    def size(width):
        guard = " | ".join(f"g{index}" for index in range(width))
        pairs = " | ".join(f"a{index} & b{index}" for index in range(width))
        everything = " & ".join(f"c{index}" for index in range(width))
        return len(to_cnf(f"{pairs}; {guard} | {everything}; {pairs} <=> {everything}").literals)

    assert size(1000) < 11 * size(100)


def test_numbering_does_not_depend_on_the_hash_seed():
    told = "(A xor B xor C) & (D <=> A & ~B | C) | E => (A <=> B)"
    command = ["-m", "kb", "dimacs", EXAMPLES / "bicycle.kb", "--tell", told]
    assert output_of(*command, PYTHONHASHSEED="1") == output_of(*command, PYTHONHASHSEED="2")


def test_expansion_is_equivalent_and_has_only_clauses():
    random = Random(5)
    for _ in range(200):
        sentence = random_sentence(random, "ABCD")
        clauses = expand(sentence)
        assert models(clauses, "ABCD") == models([sentence], "ABCD")
        assert names_in(*clauses) <= names_in(sentence)
        assert not set(str(And(*clauses))) & set("=x,")


def test_expansion_has_a_limit():
    with pytest.raises(LimitError):
        expand(parse(" | ".join(f"a{index} & b{index}" for index in range(30))))


@pytest.mark.parametrize(
    ("bound", "widest"),
    [(3, 444_444), (63, 81_632), (1023, 33_057), (8191, 20_408), (8888, 17_777)],
)
def test_the_limit_on_counting_is_the_documented_one(bound, widest, monkeypatch):
    monkeypatch.setattr(cardinality, "_sort", lambda circuit, literals, keep: literals)
    cardinality.span_literal(Circuit.fixed({}, widest), list(range(1, widest + 1)), bound, 10**9)
    with pytest.raises(LimitError, match=f"limit of {widest:,} sentences"):
        cardinality.span_literal(Circuit(), list(range(1, widest + 2)), bound, 10**9)
    assert f"{widest:,}" in (ROOT / "docs/reference/limits.md").read_text("utf-8")
