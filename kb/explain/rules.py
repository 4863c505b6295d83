"""What one sentence makes of some literals: whether they clash with it, and what else it forces.

A solver takes a hundred kilobytes, and a derivation may have many thousands of premises. So a
sentence with few symbols is judged by its truth table, and those with more take turns at a few
solvers. Symbols go by their places in the sentence, so that sentences of one shape share the
work. Only a sentence that is as heavy as a solver gets one of its own.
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
_LARGEST_SHAPE = 300  # nodes
_MOST_SOLVERS = 256
_MOST_KEPT_VERDICTS = 4096

Given = tuple[tuple[int, bool], ...]  # symbols by their places, with their values
Places = tuple[int, ...]


class Verdict(NamedTuple):
    clash: Places | None  # the given symbols that make the sentence false, if they do
    forced: tuple[tuple[int, bool, Places], ...] = ()  # each with the given symbols that force it


# Takes what is given, and the symbols of which to say whether they are forced.
Judge = Callable[[Given, Places], Verdict]


class Judges:
    """Makes the judges of one derivation, and holds what they share."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._by_table = lru_cache(_MOST_KEPT_VERDICTS)(_by_table)
        self._solved = lru_cache(_MOST_SOLVERS)(partial(_Solved, budget=budget))
        self._shapes: dict[Sentence, Sentence] = {}

    def of(self, sentence: Sentence) -> tuple[list[str], Judge]:
        """The sentence's symbols, each at its place, and its judge."""
        if size_of(sentence) > _LARGEST_SHAPE:
            solved = _Solved(sentence, self._budget)
            return solved.names, solved.judge
        nodes = list(postorder(sentence))
        places: dict[str, int] = {}
        for node in nodes:
            if type(node) is Symbol:
                places.setdefault(node.name, len(places))
        if len(places) <= MOST_TABLED_SYMBOLS:
            return list(places), partial(
                self._by_table, true_rows(nodes, places)[id(sentence)], len(places)
            )
        leaves = [node for node in nodes if type(node) is Symbol]
        numbered = [Symbol(str(places[leaf.name])) for leaf in leaves]
        shape = from_rows(to_rows(sentence, leaves), numbered)
        shape, names = self._shapes.setdefault(shape, shape), list(places)
        order = [names[int(number)] for number in self._solved(shape).names]
        return order, partial(self._by_shape, shape)

    def _by_shape(self, shape: Sentence, given: Given, among: Places) -> Verdict:
        return self._solved(shape).judge(given, among)


class _Solved:
    """One sentence, in a solver."""

    def __init__(self, sentence: Sentence, budget: Budget) -> None:
        snapshot = Snapshot.of_entries([Entry(sentence)], budget)
        self._oracle = Oracle(snapshot, DEFAULT_METHOD, budget)
        self.names = list(snapshot.variables)
        self._variables = list(snapshot.variables.values())
        self._places = {variable: place for place, variable in enumerate(self._variables)}

    def judge(self, given: Given, among: Places) -> Verdict:
        variables = self._variables
        literals = [variables[place] if value else -variables[place] for place, value in given]
        if not self._oracle.satisfiable(literals):
            return Verdict(self._blamed())
        candidates = np.array([variables[place] for place in among], np.int32)
        # A literal is yielded just after its opposite has failed, so the blame is for that.
        forced = tuple(
            (self._places[abs(literal)], literal > 0, self._blamed(but=abs(literal)))
            for literal in forced_literals(self._oracle, candidates, literals)
        )
        return Verdict(None, forced)

    def _blamed(self, but: int = 0) -> Places:
        failed = set(map(abs, self._oracle.solver.failed_assumptions())) - {but}
        return tuple(sorted(self._places[variable] for variable in failed))


def _by_table(table: int, width: int, given: Given, among: Places) -> Verdict:
    columns = columns_of(width)

    def agreeing(rows: int, literals: Given) -> int:
        return reduce(and_, (columns[place][value] for place, value in literals), rows)

    def blamed(rows: int) -> Places:
        """A minimal part of what is given that rules out all of these rows."""
        needed = given
        for literal in reversed(given):
            rest = tuple(each for each in needed if each != literal)
            if not agreeing(rows, rest):
                needed = rest
        return tuple(place for place, _ in needed)

    left = agreeing(table, given)
    if not left:
        return Verdict(blamed(table))
    forced = tuple(
        (place, value, blamed(table & columns[place][not value]))
        for place in among
        for value in (False, True)
        if not left & columns[place][not value]
    )
    return Verdict(None, forced)
