"""Enumerates the minimal unsatisfiable subsets (MUSes) of the entries."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from cnf.entry import Entry
from cnf.sentence import TRUE
from kb.engine.snapshot import Snapshot
from kb.questions.mus import extract_mus
from kb.questions.oracle import Oracle
from solvers.budget import Budget
from solvers.method import DEFAULT_METHOD, Method


def conflicts(snapshot: Snapshot, method: Method, budget: Budget) -> Iterator[list[Entry]]:
    return reduced_cores(
        snapshot, method, budget, lambda core: extract_mus(core, TRUE, method, budget)
    )


def reduced_cores(
    snapshot: Snapshot, method: Method, budget: Budget, reduce: Callable[[list[Entry]], list[int]]
) -> Iterator[list[Entry]]:
    """MARCO (Liffiton et al., 2016): a second solver maps the subsets not yet explored.

    `reduce` gives the positions of an unsatisfiable subset of a core.
    """
    entries = snapshot.entries
    oracle = Oracle(snapshot, method, budget, selective=True)
    unexplored = Oracle(Snapshot.of_entries([], budget), DEFAULT_METHOD, budget)
    unexplored.num_vars = len(entries)
    everything = np.arange(1, len(entries) + 1, dtype=np.int32)
    chosen = np.ones(len(entries), np.bool_)
    while True:
        if oracle.satisfiable((np.flatnonzero(chosen) + oracle.selectors.start).tolist()):
            unexplored.add(everything[~chosen])
        else:
            core = oracle.core_entries()
            needed = reduce([entries[index] for index in core])
            indices = [core[index] for index in needed]
            yield [entries[index] for index in indices]
            unexplored.add(-everything[indices])
        unexplored.solver.prefer(everything)
        if not unexplored.satisfiable():
            return
        chosen = unexplored.solver.values()
