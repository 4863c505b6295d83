"""Bounds the size of sympy's CNF in advance, since sympy cannot be stopped at a timeout."""

from __future__ import annotations

from math import prod

from cnf.rewriting.subsets import overweight
from cnf.sentence import And, Cardinality, Iff, Implies, Not, Or, Sentence, postorder, size_of

MOST_CLAUSES = 64  # of one sentence
_MOST_NODES = 120  # also bounds the depth of sympy's recursion
_MOST_COUNTED = 12  # operands of a cardinality constraint

# Upper bounds on the number of clauses of a sentence, and of its negation.
_Counts = tuple[int, int]


def is_small_for_sympy(sentence: Sentence) -> bool:
    if size_of(sentence) > _MOST_NODES:
        return False
    counts: dict[int, _Counts] = {}
    for node in postorder(sentence):
        if isinstance(node, Cardinality) and len(node.args) > _MOST_COUNTED:
            return False
        plain, negated = _counts(node, [counts[id(arg)] for arg in node.args])
        counts[id(node)] = _clamped(plain), _clamped(negated)
    return counts[id(sentence)][0] <= MOST_CLAUSES


def _clamped(count: int) -> int:
    """At least 1, so that no factor of a product hides the size of another."""
    return min(max(count, 1), MOST_CLAUSES + 1)


def _counts(node: Sentence, operands: list[_Counts]) -> _Counts:
    if not operands:
        return 1, 1
    plain, negated = zip(*operands, strict=True)
    if isinstance(node, Not):
        return negated[0], plain[0]
    if isinstance(node, And):
        return sum(plain), prod(negated)
    if isinstance(node, Or):
        return prod(plain), sum(negated)
    if isinstance(node, Implies):
        return negated[0] * plain[1], plain[0] + negated[1]
    if isinstance(node, Cardinality):
        return _cardinality_counts(node, operands)
    odd, even = operands[0]
    for holds, fails in operands[1:]:
        odd, even = odd * holds + even * fails, odd * fails + even * holds
    return (even, odd) if isinstance(node, Iff) else (odd, even)


def _cardinality_counts(node: Cardinality, operands: list[_Counts]) -> _Counts:
    """It reaches sympy as one disjunction for each minimal set of operands that breaks a bound."""
    fewest, most = node.span
    negations = [(negated, plain) for plain, negated in operands]
    disjunctions = [
        [parts[index] for index in subset]
        for parts, bound in [(operands, sum(node.units) - fewest), (negations, most)]
        for subset in overweight(node.units, bound)
    ]
    return (
        sum(prod(plain for plain, _ in each) for each in disjunctions),
        prod(_clamped(sum(negated for _, negated in each)) for each in disjunctions),
    )
