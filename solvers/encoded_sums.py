"""Lets a solver that knows only clauses take linear gates."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

import numpy as np

from cnf.encoding.linear import as_clauses
from cnf.formula import Formula, Literals
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED, Budget
from solvers.incremental import ClauseSolver
from solvers.result import Values


class EncodedSums:
    """An `Incremental` that hides the auxiliary variables of the gates' encoding.

    The caller may add variables later, so the inner solver has its own numbering.
    """

    def __init__(self, inner: ClauseSolver) -> None:
        self._inner = inner
        self._numbers = array("i", [0])  # the inner variable for each of the caller's, rising

    @property
    def num_vars(self) -> int:
        return len(self._numbers) - 1

    def add(
        self, clauses: Literals, num_vars: int, budget: Budget = UNLIMITED, unless: int = 0
    ) -> None:
        first, count = self._inner.num_vars + 1, max(num_vars - self.num_vars, 0)
        self._numbers.extend(range(first, first + count))
        self._inner.add(self._all_inward(clauses), first + count - 1, budget, self._inward(unless))

    def add_gates(
        self, gates: Iterable[LinearGate], num_vars: int, budget: Budget = UNLIMITED
    ) -> None:
        self.add(np.zeros(0, np.int32), num_vars, budget)
        renumbered = [gate.renumbered(self._inward) for gate in gates]
        if renumbered:
            formula = Formula._from_flat([], self._inner.num_vars, gates=renumbered)
            encoded = as_clauses(formula, budget.checker)
            self._inner.add(encoded.literals, encoded.num_vars, budget)

    def set_context(self, literals: Iterable[int]) -> None:
        self._inner.set_context(map(self._inward, literals))

    def prefer(self, literals: Literals) -> None:
        self._inner.prefer(self._all_inward(literals[np.abs(literals) <= self.num_vars]))

    def solve(self, assumptions: Iterable[int], budget: Budget = UNLIMITED) -> bool:
        return self._inner.solve(list(map(self._inward, assumptions)), budget)

    def values(self) -> Values:
        return self._inner.values()[np.array(self._numbers[1:], np.intp) - 1]

    def failed_assumptions(self) -> list[int]:
        core = np.array(self._inner.failed_assumptions(), np.int32)
        outer: list[int] = (np.sign(core) * np.searchsorted(self._numbers, np.abs(core))).tolist()
        return outer

    def _inward(self, literal: int) -> int:
        return self._numbers[literal] if literal >= 0 else -self._numbers[-literal]

    def _all_inward(self, literals: Literals) -> Literals:
        if self._numbers[-1] == self.num_vars:
            return literals
        return np.sign(literals) * np.frombuffer(self._numbers, np.int32)[np.abs(literals)]
