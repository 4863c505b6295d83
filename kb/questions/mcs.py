"""Minimal sets of entries whose retraction restores consistency, cheapest first."""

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
    """`kept` and `costs` go by place. Costs are positive, so the cheapest repair is minimal, and
    it stays so when those that contain an earlier one are ruled out."""
    entries, costs, first = snapshot.entries, costs or {}, snapshot.num_vars + 1
    num_told = bisect(entries, False, key=lambda entry: entry.assumed)
    pieces = [as_array([snapshot.definitions])]
    for clauses, owners in snapshot.pieces():
        budget.check()
        may_go = (owners < num_told) & ~np.isin(owners, list(kept))
        pieces.append(
            np.insert(clauses, np.flatnonzero(clauses == 0)[may_go], first + owners[may_go])
        )
    scale = common_denominator(costs.values())
    places = [place for place in budget.paced(range(num_told)) if place not in kept]
    best = Best({first + place: int(costs.get(place, 1) * scale) for place in budget.paced(places)})
    formula = Formula._from_flat(np.concatenate(pieces), snapshot.num_vars + num_told)
    search = Oll(formula, best, budget, method, hardening=False)
    while search.run():
        assert best.found
        is_gone = best.found.values[first - 1 : first - 1 + num_told]
        gone = [place for place in np.flatnonzero(is_gone).tolist() if place not in kept]
        yield [entries[place] for place in gone]
        search.require([-first - place for place in gone])
