"""The incremental solver: one CDCL solver that is kept up to date with the sentences.

Retractable clauses carry a selector variable that the solver assumes, so they can be switched off
at once. Permanent clauses are faster to reason with, but removing one takes a new solver. Sentences
told before the first question are permanent. Later ones are retractable until there are too many.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import partial

from cnf.encoding.flat import LITERAL_BYTES, flatten, joined
from cnf.encoding.kernel import Circuit
from cnf.formula import whole_clause_chunks
from kb.engine.interrupts import at_once
from kb.fields import IncrementalFields
from solvers.budget import Budget
from solvers.cdcl.solver import Solver
from solvers.method import Method

MOST_RETRACTABLE = 512
MOST_CONFLICTS = 5_000  # in one search, before a solver that may simplify takes over
# Dead variables and clauses are deleted once they exceed these, plus a share of those in use.
FEWEST_DEAD_VARIABLES = 256
FEWEST_DEAD_BYTES = 2**17
_LITERALS_BETWEEN_CHECKS = 50_000
_BLOCKS_AT_ONCE = 20_000
_LITERALS_FOR_A_CALL = 100  # what a call of `add` costs by itself
_LITERALS_FOR_A_TERM = 20  # what a term of a gate costs


def can_be_retractable(entries: int) -> bool:
    """Whether so many new entries are added to the solver. More call for a new solver."""
    return entries <= MOST_RETRACTABLE


class IncrementalSolver(IncrementalFields):
    """Clauses wait in a queue, so that only `load` takes long, and it has a budget."""

    def __init__(self, circuit: Circuit, permanent: list[bytes], method: Method) -> None:
        self.method = method
        self.solver = Solver(method.seed, keep_models=True, **method.options)
        self.most_conflicts = MOST_CONFLICTS
        self.is_behind = True  # `load` and `catch_up` are due
        self._circuit = circuit
        self._unloaded: deque[tuple[Sequence[bytes], int]] = deque()
        self._unloaded_gates = deque(circuit.linear_gates.values())
        self._dead: list[int] = []  # variables that the solver still has clauses about
        self._selectors: dict[int, int] = {}  # by the key of the retractable block, oldest first
        self._literals: Sequence[int] = ()
        self._context_is_stale = False
        self._dead_bytes = 0
        self._size = 0
        self._enqueue(permanent)
        self._enqueue(list(circuit.definitions.values()))
        circuit.new_auxiliaries.clear()

    def load(self, budget: Budget) -> None:
        """Safe to stop anywhere, since clauses and gates that are added twice do no harm."""
        unloaded, work = self._unloaded, 0
        if self.solver.num_vars < self._circuit.num_vars:
            self.solver.add(b"", self._circuit.num_vars, budget)
        while self._unloaded_gates:
            if work > _LITERALS_BETWEEN_CHECKS:
                budget.check()
                work = 0
            self.solver.add_gates([self._unloaded_gates[0]], self._circuit.num_vars)
            work += _LITERALS_FOR_A_TERM * len(self._unloaded_gates.popleft().literals)
        while unloaded:
            if work > _LITERALS_BETWEEN_CHECKS:
                budget.check()
                work = 0
            buffers, unless = unloaded[0]
            clauses = buffers[0] if len(buffers) == 1 else joined(buffers)
            if len(clauses) > 2 * _LITERALS_BETWEEN_CHECKS * LITERAL_BYTES:
                literals = memoryview(clauses).cast("i")
                clauses, *rest = map(bytes, whole_clause_chunks(literals, _LITERALS_BETWEEN_CHECKS))
                parts = [([piece], unless) for piece in [*reversed(rest), clauses]]
                at_once(unloaded.popleft, partial(unloaded.extendleft, parts))
            self.solver.add(clauses, self._circuit.num_vars, unless=unless)
            unloaded.popleft()
            self._size += len(clauses)
            work += len(clauses) // LITERAL_BYTES + _LITERALS_FOR_A_CALL

    def is_retractable(self, key: int) -> bool:
        return key in self._selectors

    def add_guarded(self, clauses: bytes) -> int:
        """Add clauses that count only while the returned selector is assumed."""
        circuit = self._circuit
        selector = circuit.anonymous()
        circuit.hold()
        definitions, gates = circuit.take_new()
        self._enqueue(definitions)
        self._unloaded_gates += gates
        self._enqueue([clauses], -selector)
        return selector

    def add_retractable(self, key: int, clauses: bytes) -> None:
        self._selectors[key] = self.add_guarded(clauses)
        self._context_is_stale = True

    def assume(self, literals: Sequence[int]) -> None:
        """Assume these from now on, in place of the last ones. Zeros among them are skipped."""
        self._literals = literals
        self._context_is_stale = self.is_behind = True

    def make_oldest_permanent(self) -> None:
        """Limit the number of assumed selectors. Negative keys are assumptions, and are skipped."""
        if len(self._selectors) > MOST_RETRACTABLE:
            for key in [key for key in self._selectors if key >= 0][: MOST_RETRACTABLE // 2]:
                self._fix(self._selectors.pop(key))
            self._context_is_stale = True

    def remove_retractable(self, key: int, clauses: bytes) -> None:
        self.remove_guarded(self._selectors.pop(key), clauses)
        self._context_is_stale = True

    def remove_guarded(self, selector: int, clauses: bytes) -> None:
        self._fix(-selector)
        self._dead_bytes += len(clauses)
        self._size -= len(clauses)

    def retire(self, dead: list[int]) -> None:
        """Take variables that no sentence holds. `catch_up` recycles them in bulk."""
        self._dead += dead
        self.is_behind = True

    def catch_up(self) -> None:
        """Call after `load`, to make the solver ready for a search."""
        circuit = self._circuit
        if self._context_is_stale:
            self.solver.set_context([*self._selectors.values(), *filter(None, self._literals)])
            self._context_is_stale = False
        if (
            len(self._dead) > FEWEST_DEAD_VARIABLES + circuit.num_vars // 8
            or self._dead_bytes > FEWEST_DEAD_BYTES + self._size // 2
        ):
            self.solver.forget(self._dead)
            circuit.recycle(self._dead)
            self._dead, self._dead_bytes = [], 0
        self.is_behind = False

    def close(self) -> list[int]:
        """The variables that are free once this solver is gone."""
        return self._dead + self._circuit.release(self._selectors.values())

    def _enqueue(self, buffers: Sequence[bytes], unless: int = 0) -> None:
        for start in range(0, len(buffers), _BLOCKS_AT_ONCE):
            self._unloaded.append((buffers[start : start + _BLOCKS_AT_ONCE], unless))
        self.is_behind = True

    def _fix(self, literal: int) -> None:
        """Assign a selector permanently, and release its variable."""
        self._enqueue([flatten((literal, 0))])
        self._dead += self._circuit.release([abs(literal)])
