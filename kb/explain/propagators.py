"""Propagation over one sentence: whether some literals conflict with it, and what they force.

A solver takes a hundred kilobytes, and a derivation may have many thousands of premises. So a
sentence with few symbols uses its truth table, and those with more share a small cache of solvers.
Symbols are replaced by their indices in the sentence, so sentences that differ only in their
symbols share the work. Only a sentence that takes as much memory as a solver gets its own.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial, reduce
from operator import and_
from typing import NamedTuple

import numpy as np

from cnf.entry import Entry
from cnf.rewriting.rows import columns_of, true_rows
from cnf.sentence import (
    Sentence,
    Symbol,
    from_rows,
    postorder,
    size_of,
    to_rows,
)
from kb.engine.snapshot import Snapshot
from kb.questions.backbone import forced_literals
from kb.questions.oracle import Oracle
from solvers.budget import Budget
from solvers.method import DEFAULT_METHOD

MOST_TABLED_SYMBOLS = 12
_LARGEST_SHARED = 300  # nodes
_MOST_SOLVERS = 256
_MOST_CACHED_RESULTS = 4096

Given = tuple[tuple[int, bool], ...]  # the index of each symbol, with its value
Indices = tuple[int, ...]


class Propagation(NamedTuple):
    conflict: Indices | None  # the given symbols that make the sentence false, if they do
    forced: tuple[tuple[int, bool, Indices], ...] = ()  # each with the given symbols that force it


# Takes the given literals, and the symbols to test for being forced.
Propagator = Callable[[Given, Indices], Propagation]


class Propagators:
    """Makes the propagators of one derivation, and holds their caches."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._by_table = lru_cache(_MOST_CACHED_RESULTS)(_by_table)
        self._solver_for = lru_cache(_MOST_SOLVERS)(partial(_SolverPropagator, budget=budget))
        self._patterns: dict[Sentence, Sentence] = {}

    def of(self, sentence: Sentence) -> tuple[list[str], Propagator]:
        """The sentence's symbols, in the order of their indices, and its propagator."""
        if size_of(sentence) > _LARGEST_SHARED:
            own = _SolverPropagator(sentence, self._budget)
            return own.names, own.propagate
        nodes = list(postorder(sentence))
        indices: dict[str, int] = {}
        for node in nodes:
            if type(node) is Symbol:
                indices.setdefault(node.name, len(indices))
        if len(indices) <= MOST_TABLED_SYMBOLS:
            return list(indices), partial(
                self._by_table, true_rows(nodes, indices)[id(sentence)], len(indices)
            )
        leaves = [node for node in nodes if type(node) is Symbol]
        numbered = [Symbol(str(indices[leaf.name])) for leaf in leaves]
        pattern = from_rows(to_rows(sentence, leaves), numbered)
        pattern = self._patterns.setdefault(pattern, pattern)
        names = list(indices)
        order = [names[int(number)] for number in self._solver_for(pattern).names]
        return order, partial(self._by_pattern, pattern)

    def _by_pattern(self, pattern: Sentence, given: Given, among: Indices) -> Propagation:
        return self._solver_for(pattern).propagate(given, among)


class _SolverPropagator:
    """One sentence, in a solver."""

    def __init__(self, sentence: Sentence, budget: Budget) -> None:
        snapshot = Snapshot.of_entries([Entry(sentence)], budget)
        self._oracle = Oracle(snapshot, DEFAULT_METHOD, budget)
        self.names = list(snapshot.variables)
        self._variables = list(snapshot.variables.values())
        self._indices = {variable: index for index, variable in enumerate(self._variables)}

    def propagate(self, given: Given, among: Indices) -> Propagation:
        variables = self._variables
        literals = [variables[index] if value else -variables[index] for index, value in given]
        if not self._oracle.satisfiable(literals):
            return Propagation(self._core())
        candidates = np.array([variables[index] for index in among], np.int32)
        # A literal is yielded just after its negation is refuted, so the core is its reason.
        forced = tuple(
            (self._indices[abs(literal)], literal > 0, self._core(without=abs(literal)))
            for literal in forced_literals(self._oracle, candidates, literals)
        )
        return Propagation(None, forced)

    def _core(self, without: int = 0) -> Indices:
        failed = set(map(abs, self._oracle.solver.failed_assumptions())) - {without}
        return tuple(sorted(self._indices[variable] for variable in failed))


def _by_table(table: int, width: int, given: Given, among: Indices) -> Propagation:
    columns = columns_of(width)

    def agreeing(rows: int, literals: Given) -> int:
        return reduce(and_, (columns[index][value] for index, value in literals), rows)

    def core(rows: int) -> Indices:
        """A minimal part of what is given that rules out all of these rows."""
        needed = given
        for literal in reversed(given):
            rest = tuple(each for each in needed if each != literal)
            if not agreeing(rows, rest):
                needed = rest
        return tuple(index for index, _ in needed)

    left = agreeing(table, given)
    if not left:
        return Propagation(core(table))
    forced = tuple(
        (index, value, core(table & columns[index][not value]))
        for index in among
        for value in (False, True)
        if not left & columns[index][not value]
    )
    return Propagation(None, forced)
