"""The textbook's equivalences. Each rewrites the top of a sentence, or returns None."""

from __future__ import annotations

from itertools import product
from math import prod

from cnf.rewriting.junctions import joined, negated
from cnf.rewriting.size_limits import check_clauses, check_nodes
from cnf.rewriting.subsets import overweight
from cnf.sentence import (
    FALSE,
    TRUE,
    And,
    Cardinality,
    Constant,
    Iff,
    Implies,
    Not,
    Or,
    Sentence,
    Xor,
    size_of,
)

DUAL: dict[type, type[And | Or]] = {And: Or, Or: And}


def eliminate_count(node: Sentence) -> Sentence | None:
    """One clause for each minimal set of operands that cannot all be true, or all be false."""
    if not isinstance(node, Cardinality):
        return None
    (fewest, most), units, args = node.span, node.units, node.args
    enough = [Or(args[at] for at in each) for each in overweight(units, sum(units) - fewest)]
    return And(enough, (Or(Not(args[at]) for at in each) for each in overweight(units, most)))


def eliminate_xor(node: Sentence) -> Sentence | None:
    return _parity(node.args) if type(node) is Xor else None


def _parity(args: tuple[Sentence, ...]) -> Sentence:
    """Splits the operands in halves, since each level of the result writes them twice."""
    if len(args) == 1:
        return args[0]
    left, right = _parity(args[: len(args) // 2]), _parity(args[len(args) // 2 :])
    return And(Or(left, right), Or(Not(left), Not(right)))


def eliminate_iff(node: Sentence) -> Sentence | None:
    return And(Implies(*node.args), Implies(*node.args[::-1])) if type(node) is Iff else None


def eliminate_implies(node: Sentence) -> Sentence | None:
    return Or(Not(node.args[0]), node.args[1]) if type(node) is Implies else None


def double_negation(node: Sentence) -> Sentence | None:
    return node.args[0].args[0] if type(node) is type(node.args[0]) is Not else None


def de_morgan(node: Sentence) -> Sentence | None:
    inner = node.args[0]
    if type(node) is Not and type(inner) in DUAL:
        return DUAL[type(inner)](map(Not, inner.args))
    return None


def constants(node: Sentence) -> Sentence | None:
    if not any(type(arg) is Constant for arg in node.args):
        return None
    if isinstance(node, And | Or):
        return joined(type(node), node.args)
    return Constant(node.args[0] == FALSE) if type(node) is Not else None


def idempotence(node: Sentence) -> Sentence | None:
    if isinstance(node, And | Or) and len(distinct := dict.fromkeys(node.args)) < len(node.args):
        return type(node)(*distinct)
    return None


def complement(node: Sentence) -> Sentence | None:
    if type(node) in DUAL and not set(node.args).isdisjoint(map(negated, node.args)):
        return FALSE if type(node) is And else TRUE
    return None


def distribute(inner: type[And | Or], node: Sentence) -> Sentence | None:
    """Moves `inner` inside its dual."""
    outer = DUAL[inner]
    if type(node) is not inner or not any(type(arg) is outer for arg in node.args):
        return None
    choices = [arg.args if type(arg) is outer else (arg,) for arg in node.args]
    clauses = prod(map(len, choices))
    check_clauses(clauses)
    check_nodes(sum(clauses // len(each) * sum(map(size_of, each)) for each in choices))
    return outer(map(inner, product(*choices)))


def associativity(node: Sentence) -> Sentence | None:
    if isinstance(node, And | Or) and type(node) in map(type, node.args):
        return type(node)(*(arg.args if type(arg) is type(node) else arg for arg in node.args))
    return None
