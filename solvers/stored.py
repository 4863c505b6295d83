"""The half of an incremental solver that only remembers, for engines that work elsewhere."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from cnf.formula import Literals
from solvers.budget import UNLIMITED, Budget


class StoredClauses:
    def __init__(self) -> None:
        self.num_vars = 0
        self.blocks: list[Literals] = []
        self.context: list[int] = []

    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = UNLIMITED, unless: int = 0
    ) -> None:
        self.num_vars = max(self.num_vars, num_vars)
        if unless:
            clauses = np.insert(clauses, np.flatnonzero(clauses == 0), unless)
        self.blocks.append(clauses)

    def set_context(self, literals: Iterable[int]) -> None:
        self.context = list(literals)

    def prefer(self, literals: Literals) -> None:
        """A hint, which these engines cannot take."""
