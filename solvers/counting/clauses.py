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
        for clause in budget.paced(map(frozenset, clauses)):
            if not is_tautology(clause):
                self.add(clause)

    def containing(self, literal: int) -> set[Clause]:
        return self._containing[literal]

    def variables(self) -> list[int]:
        return sorted({abs(literal) for literal, found in self._containing.items() if found})

    def add(self, clause: Clause) -> None:
        self._clauses.add(clause)
        for literal in clause:
            self._containing[literal].add(clause)

    def remove(self, clause: Clause) -> None:
        self._clauses.remove(clause)
        for literal in clause:
            self._containing[literal].remove(clause)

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

    def renumbered(self, also: Iterable[int]) -> tuple[Formula, list[int]]:
        """The same clauses with no gaps between their variables, and what each was before.

        The variables in `also` get a number even if they are in no clause.
        """
        variables, flat = sorted({*self.variables(), *also}), array("i")
        numbers = {
            sign * old: sign * new for new, old in enumerate(variables, 1) for sign in (1, -1)
        }
        for clause in self._budget.paced(self._clauses):
            flat.extend(map(numbers.__getitem__, clause))
            flat.append(0)
        return Formula._from_flat(flat, len(variables)), variables


def is_tautology(clause: Clause) -> bool:
    return any(-literal in clause for literal in clause)
