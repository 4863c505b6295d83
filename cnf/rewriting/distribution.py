"""Conjunctive normal form by the textbook's distribution of | over &, with no new symbols."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import groupby

from cnf.rewriting.junctions import Signed, conjuncts, disjuncts, is_conjunction, signed
from cnf.rewriting.size_limits import ExpansionError, check_clauses
from cnf.rewriting.subsets import overweight
from cnf.sentence import Cardinality, Constant, Iff, Sentence, Symbol, Xor
from cnf.support.limits import MAX_EXPANDED_CLAUSES

Clauses = list[list[int]]

_MOST_LITERALS = 200 * MAX_EXPANDED_CLAUSES
_PRODUCT_SLACK = 4  # Before subsumption, a product may have this many times the clause limit.


class Distribution:
    """Converts bottom-up, with a limit on the literals that it writes in all."""

    def __init__(self, variables: Mapping[str, int]) -> None:
        self._variables = variables
        self._done: dict[tuple[int, bool], Clauses] = {}
        self._budget = _MOST_LITERALS

    def run(self, sentence: Sentence) -> Clauses:
        root = signed(sentence)
        pending = [(root, False)]
        while pending:
            (node, positive), is_ready = pending.pop()
            if (id(node), positive) in self._done:
                continue
            if is_ready:
                self._done[id(node), positive] = self._clauses(node, positive)
            else:
                pending.append(((node, positive), True))
                pending += [(part, False) for part in _needed(node, positive)]
        return self._of(*root)

    def _of(self, node: Sentence, positive: bool) -> Clauses:
        node, positive = signed(node, positive)
        return self._done[id(node), positive]

    def _clauses(self, node: Sentence, positive: bool) -> Clauses:
        if isinstance(node, Symbol):
            variable = self._variables[node.name]
            return [[variable if positive else -variable]]
        if isinstance(node, Constant):
            return [] if node.value == positive else [[]]
        if isinstance(node, Xor | Iff):
            return self._parity(node.args, odd=isinstance(node, Xor) == positive)
        if isinstance(node, Cardinality):
            return self._count(node, positive)
        join = self._all if is_conjunction(node, positive) else self._any
        return join(self._of(*part) for part in _needed(node, positive))

    def _parity(self, args: tuple[Sentence, ...], odd: bool) -> Clauses:
        is_odd, is_even = self._of(args[0], True), self._of(args[0], False)
        for arg in args[1:]:
            holds, fails = self._of(arg, True), self._of(arg, False)
            is_odd, is_even = (
                self._all((self._any((is_odd, holds)), self._any((is_even, fails)))),
                self._all((self._any((is_even, holds)), self._any((fails, is_odd)))),
            )
        return is_odd if odd else is_even

    def _count(self, node: Cardinality, positive: bool) -> Clauses:
        fewest, most = node.span
        size = sum(node.units)
        if positive:
            return self._all(
                (self._at_most(node, most, True), self._at_most(node, size - fewest, False))
            )
        return self._any(
            (self._at_most(node, fewest - 1, True), self._at_most(node, size - most - 1, False))
        )

    def _at_most(self, node: Cardinality, most: int, value: bool) -> Clauses:
        """Clauses that say: the operands with this truth value weigh at most `most` in all."""
        return self._all(
            self._any(self._of(node.args[index], not value) for index in subset)
            for subset in overweight(node.units, most)
        )

    def _all(self, parts: Iterable[Clauses]) -> Clauses:
        clauses: Clauses = []
        for part in parts:
            clauses += part
            check_clauses(len(clauses))
        return clauses

    def _any(self, parts: Iterable[Clauses]) -> Clauses:
        run: list[int] = []  # Single clauses are joined first, since each product makes a copy.
        clauses: Clauses = [[]]
        for part in parts:
            if len(part) == 1:
                run += part[0]
            else:
                clauses, run = self._product(self._product(clauses, [run]), part), []
        return self._product(clauses, [run])

    def _product(self, left: Clauses, right: Clauses) -> Clauses:
        check_clauses(len(left) * len(right) // _PRODUCT_SLACK)
        self._budget -= len(right) * sum(map(len, left)) + len(left) * sum(map(len, right))
        if self._budget < 0:
            raise ExpansionError(is_too_long=True)
        joined = (dict.fromkeys(first + second) for first in left for second in right)
        clauses = unabsorbed(list(each) for each in joined if not any(-one in each for one in each))
        check_clauses(len(clauses))
        return clauses


def _needed(node: Sentence, positive: bool) -> list[Signed]:
    if isinstance(node, Xor | Iff | Cardinality) or not node.args:
        return [signed(arg, sign) for arg in node.args for sign in (True, False)]
    return (conjuncts if is_conjunction(node, positive) else disjuncts)(node, positive)


def unabsorbed(clauses: Iterable[list[int]]) -> Clauses:
    """The clauses in their order, without duplicates and without those that another subsumes."""
    kept: dict[frozenset[int], list[int]] = {}
    for clause in clauses:
        kept.setdefault(frozenset(clause), clause)
    if len(kept) < 2:
        return list(kept.values())
    if frozenset() in kept:
        return [[]]
    shorter: dict[int, list[frozenset[int]]] = defaultdict(list)  # indexed by one literal each
    for _, group in groupby(sorted(kept, key=len), len):
        same_length = list(group)
        for literals in same_length:
            if shorter and any(any(map(literals.issuperset, shorter[one])) for one in literals):
                del kept[literals]
        for literals in filter(kept.__contains__, same_length):
            shorter[min(literals, key=lambda one: len(shorter[one]))].append(literals)
    return list(kept.values())
