"""Minimal sets of entries whose retraction restores consistency, smallest first.

A repair takes an entry from every conflict. So try a smallest set that does that for the
conflicts known so far: it is a repair, or what is left shows another conflict (Reiter, 1987).
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from itertools import filterfalse

from cnf.encoding.cardinality import span_clauses
from cnf.encoding.kernel import Circuit
from cnf.encoding.packing import tidy, unpack
from cnf.entry import Entry
from cnf.formula import Formula
from cnf.progress import announce
from cnf.sentence import And
from kb.engine.snapshot import Snapshot
from kb.questions.minimal import FEWEST_ROTATED, minimal_clash, shrink
from kb.questions.oracle import Oracle
from solvers.budget import Budget, measure_conflicts
from solvers.cdcl.solver import Solver
from solvers.method import Method


def repairs(snapshot: Snapshot, method: Method, budget: Budget) -> Iterator[list[Entry]]:
    oracle = Oracle(snapshot, method, budget, selective=True)
    selectors, entries = oracle.selectors, snapshot.entries
    num_told = bisect(entries, False, key=lambda entry: entry.assumed)
    told, assumed = selectors[:num_told], selectors[num_told:]

    def conflict_without(retracted: set[int]) -> list[int] | None:
        if oracle.satisfiable([*assumed, *filterfalse(retracted.__contains__, budget.paced(told))]):
            return None
        blamed = [oracle.selectors[place] for place in oracle.blamed_entries()]
        suspects = [each for each in blamed if each in told]
        if len(suspects) < FEWEST_ROTATED:
            return shrink(oracle, suspects, assumed)
        given = And(*(entry.sentence for entry in entries[num_told:]))
        listed = [entries[each - selectors.start] for each in budget.paced(suspects)]
        return [suspects[place] for place in minimal_clash(listed, given, method, budget)]

    hitting = _HittingSets(budget)
    announce("seeking a repair of at least", lambda: max(1, hitting.size))
    while (candidate := hitting.smallest()) is not None:
        retracted, disjoint = set(candidate), 0
        while (conflict := conflict_without(retracted)) is not None:
            if not conflict:
                return  # The assumptions clash by themselves.
            hitting.require_one_of(conflict)
            retracted.update(conflict)
            disjoint += 1
        if disjoint:
            hitting.size = max(hitting.size, disjoint)
        else:
            yield [entries[selector - selectors.start] for selector in sorted(candidate)]
            hitting.forbid_all_of(candidate)


class _HittingSets:
    def __init__(self, budget: Budget) -> None:
        self.size = 0  # no set that is left is smaller
        self._budget = budget
        self._variables: dict[int, int] = {}  # by member
        self._clauses: list[list[int]] = []
        self._solver = Solver()
        self._built_for: tuple[int, int] | None = None

    def require_one_of(self, members: list[int]) -> None:
        numbers = self._variables
        self._add([numbers.setdefault(member, len(numbers) + 1) for member in members])

    def forbid_all_of(self, members: list[int]) -> None:
        self._add([-self._variables[member] for member in members])

    def smallest(self) -> list[int] | None:
        while True:
            self._budget.check()
            if self._built_for != (len(self._variables), self.size):
                self._build()
            measure_conflicts(self._solver)
            if self._solver.solve([len(self._variables) + 1], self._budget):
                holds = self._solver.model().holds
                return [member for member, variable in self._variables.items() if holds(variable)]
            if not self._solver.solve([], self._budget):
                return None
            self.size += 1

    def _add(self, clause: list[int]) -> None:
        self._clauses.append(clause)
        if self._built_for == (len(self._variables), self.size):
            self._solver.add(Formula([clause]).literals, len(self._variables))

    def _build(self) -> None:
        """The variable after the members switches on the bound."""
        circuit = Circuit()
        *members, switch = (circuit.anonymous() for _ in range(len(self._variables) + 1))
        bound = (tidy([-switch, *each]) for each in span_clauses(circuit, members, 0, self.size))
        own = Formula([*self._clauses, *filter(None, bound)]).literals.tobytes()
        self._solver = Solver()
        self._solver.add(unpack([own, *circuit.definitions.values()]), circuit.num_vars)
        self._built_for = (len(members), self.size)
