"""The clauses of a satisfiable formula while they are simplified."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable

from cnf.formula import Formula
from solvers.budget import Budget, measure

Clause = frozenset[int]

_SUBSUMPTION_CANDIDATES = 1000


class ClauseSet:
    """Holds no tautology and no clause twice."""

    def __init__(self, clauses: Iterable[Iterable[int]], budget: Budget) -> None:
        self._budget = budget
        self._clauses: set[Clause] = set()
        self._containing: defaultdict[int, set[Clause]] = defaultdict(set)
        measure("clauses to simplify", self._clauses.__len__)
        for clause in map(frozenset, clauses):
            budget.check()
            if not is_tautology(clause):
                self.add(clause)

    def containing(self, literal: int) -> set[Clause]:
        return self._containing[literal]

    def variables(self) -> list[int]:
        return sorted({abs(literal) for literal, found in self._containing.items() if found})

    def add(self, clause: Clause) -> None:
        self._budget.check()
        self._clauses.add(clause)
        for literal in clause:
            self._containing[literal].add(clause)

    def remove(self, clause: Clause) -> None:
        self._budget.check()
        self._clauses.remove(clause)
        for literal in clause:
            self._containing[literal].remove(clause)

    def propagate(self, implied: Iterable[int]) -> int:
        """Fix these literals and every unit that follows. Returns how many were fixed."""
        pending = [*implied, *(min(clause) for clause in self._clauses if len(clause) == 1)]
        fixed = set()
        while pending:
            literal = pending.pop()
            fixed.add(literal)
            for clause in list(self.containing(literal)):
                self.remove(clause)
            for clause in list(self.containing(-literal)):
                self.remove(clause)
                self.add(rest := clause - {-literal})
                if len(rest) == 1:
                    pending.extend(rest)
        return len(fixed)

    def drop_subsumed(self) -> None:
        for clause in list(self._clauses):
            if clause in self._clauses:
                self.drop_subsumed_by(clause)

    def drop_subsumed_by(self, clause: Clause) -> None:
        self._budget.check()
        candidates = min(map(self.containing, clause), key=len)
        if len(candidates) <= _SUBSUMPTION_CANDIDATES:
            for longer in [other for other in candidates if clause < other]:
                self.remove(longer)

    def renumbered(self) -> Formula:
        """The same clauses, with no gaps between their variables."""
        numbers: dict[int, int] = {}
        flat = array("i")
        for clause in self._clauses:
            self._budget.check()
            for literal in clause:
                number = numbers.setdefault(abs(literal), len(numbers) + 1)
                flat.append(number if literal > 0 else -number)
            flat.append(0)
        return Formula._from_flat(flat, len(numbers))


def is_tautology(clause: Clause) -> bool:
    return any(-literal in clause for literal in clause)
