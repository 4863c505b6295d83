"""Minimal correction sets (MCSes): the entries to retract for consistency, cheapest first."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator, Mapping, Set
from fractions import Fraction

import numpy as np

from cnf.encoding.flat import as_array
from cnf.entry import Entry
from cnf.formula import Formula
from cnf.text.numbers import common_denominator
from kb.engine.snapshot import Snapshot
from solvers.budget import Budget
from solvers.maxsat.best import Best
from solvers.maxsat.oll import Oll
from solvers.method import Method


def repairs(
    snapshot: Snapshot,
    method: Method,
    budget: Budget,
    kept: Set[int] = frozenset(),
    costs: Mapping[int, int | Fraction] | None = None,
) -> Iterator[list[Entry]]:
    """`kept` and `costs` name entries by index. Costs are positive, so the cheapest repair is
    minimal. That still holds after the supersets of earlier repairs are blocked."""
    entries = snapshot.entries
    costs = costs or {}
    first = snapshot.num_vars + 1  # entry i is relaxed by the variable first + i
    num_told = bisect(entries, False, key=lambda entry: entry.assumed)
    pieces = [as_array([snapshot.definitions])]
    for clauses, owners in snapshot.pieces():
        budget.check()
        is_soft = (owners < num_told) & ~np.isin(owners, list(kept))
        pieces.append(
            np.insert(clauses, np.flatnonzero(clauses == 0)[is_soft], first + owners[is_soft])
        )
    scale = common_denominator(costs.values())
    soft = [index for index in budget.paced(range(num_told)) if index not in kept]
    best = Best({first + index: int(costs.get(index, 1) * scale) for index in budget.paced(soft)})
    formula = Formula._from_flat(
        np.concatenate(pieces), snapshot.num_vars + num_told, gates=snapshot.gates
    )
    search = Oll(formula, best, budget, method, hardening=False)
    while search.run():
        assert best.found
        is_relaxed = best.found.values[first - 1 : first - 1 + num_told]
        mcs = [index for index in np.flatnonzero(is_relaxed).tolist() if index not in kept]
        yield [entries[index] for index in mcs]
        search.require([-first - index for index in mcs])
