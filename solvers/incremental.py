"""The interface of an incremental solver."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from cnf.formula import Literals
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED, Budget
from solvers.result import Values


class ClauseSolver(Protocol):
    """See `solvers.cdcl.solver.Solver`."""

    @property
    def num_vars(self) -> int: ...
    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = ..., unless: int = ...
    ) -> None: ...
    def set_context(self, literals: Iterable[int]) -> None: ...
    def prefer(self, literals: Literals) -> None: ...
    def solve(self, assumptions: Iterable[int], budget: Budget = ...) -> bool: ...
    def values(self) -> Values: ...
    def failed_assumptions(self) -> list[int]: ...


class Incremental(ClauseSolver, Protocol):
    """It takes linear gates too."""

    def add_gates(
        self, gates: Iterable[LinearGate], num_vars: int, budget: Budget = ...
    ) -> None: ...


class StoredClauses:
    """Stores the clauses and the context, for an engine that receives them at each call."""

    def __init__(self) -> None:
        self.num_vars = 0
        self.blocks: list[Literals] = []
        self.context: list[int] = []

    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = UNLIMITED, unless: int = 0
    ) -> None:
        import numpy as np

        self.num_vars = max(self.num_vars, num_vars)
        if unless:
            clauses = np.insert(clauses, np.flatnonzero(clauses == 0), unless)
        self.blocks.append(clauses)

    def set_context(self, literals: Iterable[int]) -> None:
        self.context = list(literals)

    def prefer(self, literals: Literals) -> None:
        """A hint, which these engines cannot take."""
