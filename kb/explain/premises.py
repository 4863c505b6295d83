"""A small, minimal set of entries that entails a query: a MUS, given the negated query.

No solver is kept from one query to the next, since what it had learnt would choose the premises.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random

import numpy as np

from cnf.encoding.flat import joined
from cnf.encoding.kernel import negation_assumptions
from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.sentence import Not, Sentence
from cnf.support.progress import announce
from kb.engine.engine import Engine
from kb.engine.snapshot import Snapshot
from kb.explain.inequalities import sums_in
from kb.questions.mus import extract_mus
from kb.questions.oracle import Oracle
from solvers.budget import Budget
from solvers.method import Method
from solvers.shortest import ShortestRefutation

# A search finds any reason, not a short one, so a small knowledge base is searched again.
_SEARCHES = 4
_MOST_SEARCHED_AGAIN = 20_000  # entries
_FEW_PREMISES, _TOO_MANY_TO_IMPROVE = 3, 200
_TOO_MANY_WITH_SUMS = 20  # so many come from adding inequalities, which gives the same each time


def premises_of(
    engine: Engine,
    query: Sentence,
    method: Method,
    budget: Budget,
    try_counting: Callable[[list[int]], bool],
) -> Iterator[tuple[list[int], bool]]:
    """Successively smaller lists of indices in the snapshot, each with whether it is minimal.

    If there are sums, `try_counting` gets the first list. If it finds a counting argument, the work
    of minimizing is bounded, and UndecidedError is raised when no minimal list is found within it.
    """
    announce("looking for the premises")
    snapshot = Snapshot.of_engine(engine, budget)

    def minimal(indices: list[int], bounded: bool) -> list[int]:
        entries = [snapshot.entries[index] for index in budget.paced(indices)]
        return [indices[each] for each in extract_mus(entries, Not(query), method, budget, bounded)]

    propagated = _by_propagation(engine, snapshot, query, budget)
    searches = _by_search(snapshot, query, method, budget)
    sufficient = next(searches) if propagated is None else propagated
    yield sufficient, False
    may_count = propagated is None and bool(snapshot.gates or sums_in(query))
    bounded = may_count and try_counting(sufficient)
    best = minimal(sufficient, bounded)
    yield best, True
    if propagated is None and len(snapshot.entries) <= _MOST_SEARCHED_AGAIN:
        too_many = _TOO_MANY_WITH_SUMS if snapshot.gates else _TOO_MANY_TO_IMPROVE
        for _ in range(_SEARCHES - 1):
            if _FEW_PREMISES < len(best) < too_many:
                try:
                    best = min(best, minimal(next(searches), bounded), key=len)
                except UndecidedError:
                    budget.check()
                    return
                yield best, True


class PremiseFinder:
    """Finds premises for many claims with one solver: faster than `premises_of`, but not as few."""

    def __init__(self, engine: Engine, method: Method, budget: Budget) -> None:
        self._engine, self._method, self._budget = engine, method, budget
        self._oracle: Oracle | None = None

    def premises_for(self, claim: Sentence) -> list[Entry]:
        snapshot = Snapshot.of_engine(self._engine, self._budget)
        indices = _by_propagation(self._engine, snapshot, claim, self._budget)
        if indices is None:
            if self._oracle is None:
                self._oracle = Oracle(snapshot, self._method, self._budget, selective=True)
                self._oracle.solver.set_context(self._oracle.selectors)
            self._oracle.satisfiable([self._oracle.switch_for(Not(claim))])
            core = self._oracle.core_entries()
            entries = [snapshot.entries[index] for index in core]
            indices = [
                core[each] for each in extract_mus(entries, Not(claim), self._method, self._budget)
            ]
        return [snapshot.entries[index] for index in indices]


def _by_propagation(
    engine: Engine, snapshot: Snapshot, query: Sentence, budget: Budget
) -> list[int] | None:
    assumption_sets = negation_assumptions(query, snapshot.variables, budget.checker)
    if assumption_sets is None:
        return None
    if ShortestRefutation not in engine.memo:
        pieces = []
        for piece in snapshot.pieces():
            budget.check()
            pieces.append(piece)
        clauses = joined([*(clauses.tobytes() for clauses, _ in pieces), snapshot.definitions])
        owners = np.concatenate([np.zeros(0, np.int32), *(owners for _, owners in pieces)])
        engine.memo[ShortestRefutation] = ShortestRefutation(clauses, snapshot.num_vars), owners
    refutation, owners = engine.memo[ShortestRefutation]
    used: set[int] = set()
    for assumptions in assumption_sets:
        budget.check()
        if set(assumptions).isdisjoint(-literal for literal in assumptions):
            indices = refutation.refute(assumptions, budget)
            if indices is None:
                return None
            used.update(owners[[index for index in indices if index < len(owners)]].tolist())
    return sorted(used)


def _by_search(
    snapshot: Snapshot, query: Sentence, method: Method, budget: Budget
) -> Iterator[list[int]]:
    order, random = None, Random(method.seed)
    while True:
        oracle = Oracle(snapshot, method, budget, selective=True)
        oracle.solver.set_context(order or oracle.selectors)
        if oracle.satisfiable([oracle.switch_for(Not(query))]):
            raise AssertionError("two solvers disagree on an entailed query")
        yield oracle.core_entries()
        order = random.sample(oracle.selectors, len(oracle.selectors))
        method = method._replace(seed=random.randrange(1, 2**31))
