"""Entries that follow from all the others.

An entry does if each of its clauses does, since auxiliary variables are defined by equivalences
that belong to no entry.

To assume a selector for every other entry would make each test as long as the knowledge base. So
only a *span* of entries has selectors, and the rest are plain clauses. Within the span, all but one
*batch* are the solver's context, which is propagated once. A test then costs its batch, and the
repair of an earlier model.

Where model repair is costly, as on a long chain told in no order, a model is rotated, which settles
many entries at once (Belov, Janota, Lynce and Marques-Silva, 2012).
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from math import inf, isqrt

import numpy as np

from cnf.encoding.flat import as_array
from cnf.entry import Entry
from cnf.support.progress import tracked
from kb.engine.snapshot import Snapshot
from kb.questions.rotation import Rotation
from solvers.budget import Budget
from solvers.cdcl.solver import Solver
from solvers.incremental import Incremental
from solvers.method import DEFAULT_METHOD, Method

SHORTEST_SPAN = 1024
_MOST_SPANS = 32  # each loads all the clauses again
# The cost of the first rotation, for each entry and variable. It runs once finding models has cost
# as much. Later rotations reuse its index, so they run after a tenth of that.
PROPAGATIONS_FOR_A_ROTATION = 300


def redundant(snapshot: Snapshot, method: Method, budget: Budget) -> Iterator[Entry]:
    """Each told entry that follows from all the others."""
    entries = snapshot.entries
    num_told = bisect(entries, False, key=lambda entry: entry.assumed)
    length = max(SHORTEST_SPAN, num_told // _MOST_SPANS + 1)
    rotation: Rotation | None = None
    needed: set[int] = set()
    effort, start = 0.0, None
    due = PROPAGATIONS_FOR_A_ROTATION * (num_told + snapshot.num_vars)
    for index in tracked(range(num_told), "looking for redundant sentences"):
        if index in needed:
            continue
        if start != index - index % length:
            start = index - index % length
            span = _Span(snapshot, range(start, min(start + length, num_told)), method, budget)
        if span.follows(index - start):
            yield entries[index]
        elif (effort := effort + span.effort()) >= due:
            if rotation is None:
                rotation, due = Rotation(snapshot, budget), due // 10
            effort = 0
            needed.update(rotation.rotate(span.solver.values()))


class _Span:
    """A solver in which the entries at `indices` can be switched off, one after the other."""

    def __init__(self, snapshot: Snapshot, indices: range, method: Method, budget: Budget) -> None:
        self._budget = budget
        self.solver = _repairing_solver(method)
        first = snapshot.num_vars + 1
        self._selectors = list(range(first, first + len(indices)))
        self._num_vars = snapshot.num_vars + len(indices)
        self._batch = range(0)
        self._before = 0.0  # propagations, when the last test began
        # Each entry's negated clauses.
        self._negations: list[list[list[int]]] = [[] for _ in indices]
        self.solver.add(as_array([snapshot.definitions]), self._num_vars, budget)
        self.solver.add_gates(snapshot.gates, self._num_vars, budget)
        for clauses, owners in snapshot.pieces():
            budget.check()
            inside = np.flatnonzero((owners >= indices.start) & (owners < indices.stop))
            if len(inside):
                ends, members = np.flatnonzero(clauses == 0), owners[inside] - indices.start
                starts = np.append(0, ends + 1)[inside]
                bounds = zip(members.tolist(), starts.tolist(), ends[inside].tolist(), strict=True)
                for member, start, end in budget.paced(bounds):
                    self._negations[member].append((-clauses[start:end]).tolist())
                clauses = np.insert(clauses, ends[inside], -first - members)
            self.solver.add(clauses, self._num_vars, budget)

    def follows(self, member: int) -> bool:
        """Members are tested in rising order. If it does not follow, the solver has a model."""
        selectors, batch = self._selectors, self._batch
        self._budget.check()
        if member not in batch:
            units = np.array([(each, 0) for each in selectors[batch.start : member]], np.int32)
            batch = self._batch = range(member, member + isqrt(len(selectors)))
            self.solver.add(units.ravel(), self._num_vars, self._budget)
            self.solver.set_context(selectors[batch.stop :])
        others = selectors[batch.start : member] + selectors[member + 1 : batch.stop]
        self._before = self._propagations()
        for negation in self._negations[member]:
            if self.solver.solve(negation + others, self._budget):
                return False
            self._budget.check()
        return True

    def effort(self) -> float:
        """Of the last test. A solver that cannot repair models starts anew each time."""
        return self._propagations() - self._before if isinstance(self.solver, Solver) else inf

    def _propagations(self) -> float:
        return self.solver.stats()["propagations"] if isinstance(self.solver, Solver) else 0


def _repairing_solver(method: Method) -> Incremental:
    if method.solver is DEFAULT_METHOD.solver:
        return Solver(method.seed, keep_models=True, **method.options)
    return method.incremental()
