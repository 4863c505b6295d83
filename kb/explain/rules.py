"""What one sentence makes of some literals: whether they clash with it, and what else it forces.

A solver takes a hundred kilobytes, and a derivation may have many thousands of premises. So a
small sentence is judged by its truth table, and large ones take turns at a few solvers. Either
way symbols go by their places in the sentence, so that sentences of one shape share the work.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache, partial, reduce
from operator import and_, or_, xor
from typing import NamedTuple

import numpy as np

from cnf.entry import Entry
from cnf.sentence import (
    And,
    Cardinality,
    Constant,
    Iff,
    Implies,
    Not,
    Or,
    Sentence,
    Symbol,
    Xor,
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
_MOST_TABLED_NODES = 300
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
        self._oracle = lru_cache(_MOST_SOLVERS)(partial(_oracle_for, budget))
        self._shapes: dict[Sentence, Sentence] = {}

    def of(self, sentence: Sentence) -> tuple[list[str], Judge]:
        """The sentence's symbols in order of first mention, and its judge."""
        nodes = list(self._budget.paced(postorder(sentence)))
        places: dict[str, int] = {}
        for node in nodes:
            if type(node) is Symbol:
                places.setdefault(node.name, len(places))
        if len(places) <= MOST_TABLED_SYMBOLS and size_of(sentence) <= _MOST_TABLED_NODES:
            return list(places), partial(self._by_table, _table(nodes, places), len(places))
        leaves = [node for node in nodes if type(node) is Symbol]
        numbered = [Symbol(str(places[leaf.name])) for leaf in self._budget.paced(leaves)]
        rows = to_rows(sentence, leaves)
        self._budget.check()
        shape = from_rows(rows, numbered)
        return list(places), partial(self._by_solver, self._shapes.setdefault(shape, shape))

    def _by_solver(self, shape: Sentence, given: Given, among: Places) -> Verdict:
        oracle, variables, places = self._oracle(shape)

        def blamed(but: int = 0) -> Places:
            failed = set(map(abs, oracle.solver.failed_assumptions())) - {but}
            return tuple(sorted(places[variable] for variable in failed))

        literals = [variables[place] if value else -variables[place] for place, value in given]
        if not oracle.satisfiable(literals):
            return Verdict(blamed())
        candidates = np.array([variables[place] for place in among], np.int32)
        # A literal is yielded just after its opposite has failed, so the blame is for that.
        forced = tuple(
            (places[abs(literal)], literal > 0, blamed(but=abs(literal)))
            for literal in forced_literals(oracle, candidates, literals)
        )
        return Verdict(None, forced)


def _oracle_for(budget: Budget, shape: Sentence) -> tuple[Oracle, dict[int, int], dict[int, int]]:
    """With the variable for each place, and the place for each variable."""
    snapshot = Snapshot.of_entries([Entry(shape)], budget)
    variables = {int(name): variable for name, variable in snapshot.variables.items()}
    places = {variable: place for place, variable in variables.items()}
    return Oracle(snapshot, DEFAULT_METHOD, budget), variables, places


def _by_table(table: int, width: int, given: Given, among: Places) -> Verdict:
    columns = _columns(width)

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


@cache
def _columns(width: int) -> list[tuple[int, int]]:
    """For each symbol, the rows where it is false and those where it is true, a bit for a row."""
    every = (1 << 2**width) - 1
    falses = [every // ((1 << 2**place) + 1) for place in range(width)]
    return [(rows, every ^ rows) for rows in falses]


def _table(nodes: list[Sentence], places: dict[str, int]) -> int:
    """The rows where the last node is true. Each node comes after its arguments."""
    columns, every = _columns(len(places)), (1 << 2 ** len(places)) - 1
    tables: dict[int, int] = {}
    for node in nodes:
        if type(node) is Symbol:
            tables[id(node)] = columns[places[node.name]][True]
        else:
            tables[id(node)] = every & _combined(node, [tables[id(arg)] for arg in node.args])
    return tables[id(nodes[-1])]


def _combined(node: Sentence, operands: list[int]) -> int:
    """-1 is every row."""
    if isinstance(node, Implies):
        return ~operands[0] | operands[1]
    if isinstance(node, Not):
        return ~operands[0]
    if isinstance(node, And):
        return reduce(and_, operands)
    if isinstance(node, Or):
        return reduce(or_, operands)
    if isinstance(node, Xor):
        return reduce(xor, operands)
    if isinstance(node, Iff):
        return ~(operands[0] ^ operands[1])
    if isinstance(node, Cardinality):
        exactly = [-1]  # the rows where so many of the operands so far are true
        for rows in operands:
            pairs = zip([*exactly, 0], [0, *exactly], strict=True)
            exactly = [same & ~rows | fewer & rows for same, fewer in pairs]
        fewest, most = node.span
        return reduce(or_, exactly[fewest : most + 1], 0)
    assert isinstance(node, Constant)
    return -node.value
