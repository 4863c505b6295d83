"""Compiles the sentence of a schema to a closure that builds it for the current binding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from cnf import sentence as tree
from cnf.errors import shorten
from cnf.grounding.context import Context
from cnf.grounding.expressions import Code, Expressions, constant
from cnf.grounding.symbols import Symbols
from cnf.grounding.syntax import Node, parse_tree
from cnf.grounding.values import index_text
from cnf.parsing.grammar import CALLS, COUNTERS
from cnf.parsing.signs import Fault
from cnf.sentence import Sentence
from cnf.support.node import make

_CONNECTIVES: dict[str, type[Sentence]] = {
    "negation": tree.Not,
    "conjunction": tree.And,
    "disjunction": tree.Or,
    "parity": tree.Xor,
    "implies": tree.Implies,
    "iff": tree.Iff,
}
_GATHERED: dict[str, Callable[..., Sentence]] = {
    **dict.fromkeys(("all", "and", "FOR", "FORALL"), tree.And),
    **dict.fromkeys(("any", "or", "EXISTS"), tree.Or),
    "xor": tree.Xor,
}


class Sentences:
    """The method `_kind` compiles a node of that kind."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.expressions = Expressions(context)
        self.symbols = Symbols(context, self.expressions)
        # For one evaluation of what has been compiled: its size without its generators, and
        # lower bounds on what those add.
        self.size = self.least_generated = self.least_tried = 0

    def compile(self, node: Node) -> Code:
        self.size += 1
        if node.kind in _CONNECTIVES:
            return _connective(_CONNECTIVES[node.kind], self._all(node.parts))
        code: Code = getattr(self, f"_{node.kind}")(*node.parts)
        return code

    def _all(self, nodes: Sequence[Node]) -> list[Code]:
        return list(map(self.compile, nodes))

    def _name(self, token: Node) -> Code:
        return self.symbols.compile(token)

    def _true(self) -> Code:
        return constant(tree.TRUE)

    def _false(self) -> Code:
        return constant(tree.FALSE)

    def _backward(self, *parts: Node) -> Code:
        codes = self._all(parts)
        return lambda: reduce(
            lambda conclusion, premise: tree.Implies(premise, conclusion),
            [code() for code in codes],
        )

    def _nand(self, *parts: Node) -> Code:
        return _connective(tree.Not, [_connective(tree.And, self._all(parts))])

    def _nor(self, *parts: Node) -> Code:
        return _connective(tree.Not, [_connective(tree.Or, self._all(parts))])

    def _rule(self, head: Node, body: Node) -> Code:
        if head.kind == "absent":
            return _connective(tree.Not, [self.compile(body)])
        return _connective(tree.Implies, self._all([body, head]))

    def _clause(self, head: Node, *body: Node) -> Code:
        premise = _connective(tree.And, self._all(body))
        return _connective(tree.Implies, [premise, self.compile(head)])

    def _sequent(self, premises: Node, conclusion: Node) -> Code:
        if premises.kind == "absent":
            return self.compile(conclusion)
        return _connective(tree.Implies, self._all([premises, conclusion]))

    def _call(self, word: Node, *parts: Node) -> Code:
        kind = CALLS[word.text.casefold()]
        if kind in (tree.Implies, tree.Iff) and len(parts) != 2:
            raise Fault(f"{word.text} takes two sentences, not {len(parts)}", word.offset)
        return _connective(kind, self._all(parts))

    def _quantifier(self, word: Node, clauses: Node, body: Node) -> Code:
        join, operands = _GATHERED[word.kind], self._generator(body, clauses)
        return lambda: join(*operands())

    _each = _quantifier

    def _gathered(self, word: Node, generated: Node) -> Code:
        if not (join := _GATHERED.get(word.text.casefold())):
            raise Fault(f"{word.text} takes two sentences, not a generator", word.offset)
        operands = self._generator(*generated.parts[::2])
        return lambda: join(*operands())

    def _generator(self, body: Node, clauses: Node) -> Code:
        """Code for the list of the body's instances."""
        outer = self.size, self.least_generated, self.least_tried
        self.size = self.least_generated = self.least_tried = 0
        loop = self.expressions.loop(clauses.parts)
        code = self.compile(body)
        loop.close()
        size, context, offset = self.size, self._context, clauses.offset
        generated = loop.least_bindings * (size + self.least_generated)
        tried = loop.least_tried + loop.least_bindings * self.least_tried
        self.size, self.least_generated = outer[0], outer[1] + generated
        self.least_tried = outer[2] + tried

        def operands() -> list[Any]:
            context.foresee(tried, generated, offset)
            loop.look_ahead(size)
            found = []
            for _ in loop.run():
                context.spend(0, size, offset)
                found.append(code())
            return found

        return operands

    def _weighted(self, token: Node, operand: Node) -> Code:
        written = parse_tree(token.text.rstrip()[:-1], "value", token.offset)
        weight_of, fail = self.expressions.number(written), self.expressions.failure(token)
        code = self.compile(operand)

        def weighted() -> tree.Weighted:
            if (weight := weight_of()) < 0:
                raise fail(f"a weight cannot be negative, and this one is {index_text(weight)}")
            return tree.Weighted(weight, code())

        return weighted

    def _cardinality(self, word: Node, written: Node, *terms: Node) -> Code:
        kind = COUNTERS[word.text.casefold()]
        bound_of, fail = self.expressions.number(written), self.expressions.failure(written)
        listed = list(terms[:-3] if terms and terms[-1].kind == "clauses" else terms)
        first_free = len(self._context.free_indices)
        codes, generated = self._all(listed), constant(())
        if len(listed) < len(terms):
            body, _, clauses = terms[-3:]
            _refuse_outside(self._context.free_indices[first_free:], clauses)
            generated = self._generator(body, clauses)
            listed.append(body)
        has_weights = any(term.kind == "weighted" for term in listed)

        def cardinality() -> Sentence:
            bound, operands = bound_of(), [*(code() for code in codes), *generated()]
            if type(bound) is not int:
                if not has_weights:
                    raise fail(f"a count without weights is whole, unlike {index_text(bound)}")
                if tree.Weighted not in map(type, operands):
                    operands = [tree.Weighted(1, each) for each in operands]
            if bound < 0 or not operands:
                # No sum is negative, so a negative bound compares with any sum as with 0.
                holds = {tree.AtMost: bound >= 0, tree.AtLeast: bound <= 0}.get(kind, bound == 0)
                return tree.TRUE if holds else tree.FALSE
            return kind(bound, *operands)

        return cardinality


def _refuse_outside(words: list[Node], clauses: Node) -> None:
    bindings = (clause for clause in clauses.parts if clause.kind == "binding")
    variables = {token.text for binding in bindings for token in binding.parts[:-1]}
    for word in words:
        if word.text in variables:
            raise Fault(
                f"for binds {shorten(word.text)} only in the one term before it", word.offset
            )


def _connective(kind: type[Sentence], codes: list[Code]) -> Code:
    """The common numbers of operands are written out, since this is the innermost loop."""
    if len(codes) == 1:
        (only,) = codes
        return (lambda: make(kind, None, (only(),))) if kind is tree.Not else only
    if len(codes) == 2:
        first, second = codes
        return lambda: make(kind, None, (first(), second()))
    return lambda: make(kind, None, tuple([code() for code in codes]))
