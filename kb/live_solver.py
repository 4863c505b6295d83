"""One CDCL solver kept in step with clauses that come and go.

Clauses are *hard* or *soft*. Soft ones carry a selector variable that the solver assumes, so
they are switched off in an instant. Hard ones are faster to reason with, but only a new solver
can be rid of them. What is told before the first question is hard; what is told later is soft
until it has stood for long.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cnf.circuit import Circuit
from cnf.formula import Literals, whole_clause_chunks
from solvers.budget import Budget
from solvers.cdcl.solver import Solver

MOST_SOFT = 512
# Dead variables and clauses are swept out once they pass these, plus a share of the live ones.
FEWEST_DEAD_VARIABLES = 256
FEWEST_DEAD_BYTES = 2**17


def pack(literals: Iterable[int]) -> bytes:
    return array("i", literals).tobytes()


def unpack(blocks: Iterable[bytes]) -> Literals:
    return np.frombuffer(b"".join(blocks), dtype=np.int32)


def packed_definitions(circuit: Circuit, helpers: Iterable[int]) -> bytes:
    return pack([literal for helper in helpers for literal in circuit.definitions[helper]])


class LiveSolver:
    def __init__(
        self,
        circuit: Circuit,
        hard: Iterable[bytes],
        seed: int,
        options: Mapping[str, Any],
    ) -> None:
        self.settings = (seed, options)
        self.solver = Solver(seed, keep_models=True, **options)
        clauses = unpack([*hard, packed_definitions(circuit, circuit.definitions)])
        self.solver.add(clauses[:0], circuit.num_vars)
        self._unloaded = list(whole_clause_chunks(clauses))[::-1]
        self.dead: list[int] = []  # variables that the solver still has clauses about
        self._circuit = circuit
        self._selectors: dict[int, int] = {}  # by the key of the soft block, oldest first
        self._context_is_stale = False
        self._dead_bytes = 0
        self._size = clauses.nbytes

    def load(self, budget: Budget) -> None:
        """Call before `catch_up`. A timeout keeps what is loaded, so that short ones add up."""
        while self._unloaded:
            self.solver.add(self._unloaded[-1], self._circuit.num_vars)
            self._unloaded.pop()
            if self._unloaded:
                budget.check()

    def is_soft(self, key: int) -> bool:
        return key in self._selectors

    def add_hard(self, clauses: bytes) -> None:
        self._add(clauses, 0)

    def add_guarded(self, clauses: bytes) -> int:
        """Add clauses that count only while the returned selector is assumed."""
        selector = self._circuit.anonymous()
        self._circuit.hold()
        self._add(clauses, -selector)
        return selector

    def add_soft(self, key: int, clauses: bytes) -> None:
        self._selectors[key] = self.add_guarded(clauses)
        self._context_is_stale = True

    def harden_oldest(self) -> None:
        """Keep the context short. Negative keys are temporary, and stay soft."""
        if len(self._selectors) > MOST_SOFT:
            for key in [key for key in self._selectors if key >= 0][: MOST_SOFT // 2]:
                self._settle(self._selectors.pop(key))
            self._context_is_stale = True

    def remove_soft(self, key: int, clauses: bytes) -> None:
        self.remove_guarded(self._selectors.pop(key), clauses)
        self._context_is_stale = True

    def remove_guarded(self, selector: int, clauses: bytes) -> None:
        self._settle(-selector)
        self._dead_bytes += len(clauses)
        self._size -= len(clauses)

    def catch_up(self) -> None:
        """Bring the solver up to date for a call."""
        circuit = self._circuit
        if self._context_is_stale:
            self.solver.set_context(self._selectors.values())
            self._context_is_stale = False
        if (
            len(self.dead) > FEWEST_DEAD_VARIABLES + circuit.num_vars // 8
            or self._dead_bytes > FEWEST_DEAD_BYTES + self._size // 2
        ):
            self.solver.forget(self.dead)
            circuit.recycle(self.dead)
            self.dead, self._dead_bytes = [], 0

    def leave(self) -> list[int]:
        """The variables that are free once this solver is gone."""
        return self.dead + self._circuit.release(self._selectors.values())

    def _add(self, clauses: bytes, unless: int) -> None:
        circuit = self._circuit
        if circuit.new_helpers:
            definitions = packed_definitions(circuit, circuit.new_helpers)
            self.solver.add(unpack([definitions]), circuit.num_vars)
            circuit.new_helpers.clear()
        self.solver.add(unpack([clauses]), circuit.num_vars, unless=unless)
        self._size += len(clauses)

    def _settle(self, literal: int) -> None:
        """Fix a selector for good. It has then done its job."""
        self.solver.add(array("i", (literal, 0)), self._circuit.num_vars)
        self.dead += self._circuit.release([abs(literal)])
