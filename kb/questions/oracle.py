"""The SAT oracle that the other questions call: is this satisfiable under these assumptions?"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from cnf.encoding.encoder import entries_to_cnf
from cnf.encoding.flat import as_array
from cnf.encoding.kernel import check_for
from cnf.entry import Entry
from cnf.formula import Literals
from cnf.sentence import Sentence
from kb.engine.snapshot import Snapshot
from solvers.budget import Budget, measure_conflicts
from solvers.incremental import Incremental
from solvers.linear.hybrid import HybridSolver
from solvers.method import DEFAULT_METHOD, Method
from solvers.result import Values


class Oracle:
    """A solver of its own. If `selective`, entry i counts only while `selectors[i]` is assumed."""

    def __init__(
        self, snapshot: Snapshot, method: Method, budget: Budget, selective: bool = False
    ) -> None:
        self.budget = budget
        self.solver: Incremental = (
            HybridSolver(method.seed, **method.options)
            if method.solver is DEFAULT_METHOD.solver
            else method.incremental()
        )
        self._known = snapshot.variables
        self._own: dict[str, int] = {}
        first = snapshot.num_vars + 1
        num_selectors = len(snapshot.entries) if selective else 0
        self.selectors = range(first, first + num_selectors)
        self.num_vars = snapshot.num_vars + len(self.selectors)
        self.solver.add(as_array([snapshot.definitions]), self.num_vars, budget)
        self.solver.add_gates(snapshot.gates, self.num_vars, budget)
        for clauses, owners in snapshot.pieces():
            if selective:
                clauses = np.insert(clauses, np.flatnonzero(clauses == 0), -first - owners)
            budget.check()
            self.solver.add(clauses, self.num_vars, budget)

    def satisfiable(self, assumptions: Iterable[int] = ()) -> bool:
        self.budget.check()
        measure_conflicts(self.solver)
        return self.solver.solve(assumptions, self.budget)

    def add(self, clause: Sequence[int] | Literals) -> None:
        self.solver.add(np.append(clause, 0).astype(np.int32), self.num_vars)

    def new_variable(self) -> int:
        self.num_vars += 1
        self.solver.add(as_array([]), self.num_vars)
        return self.num_vars

    def variable(self, name: str) -> int:
        """A symbol that the knowledge base lacks gets a new, free variable."""
        if name not in self._known and name not in self._own:
            self._own[name] = self.new_variable()
        return self._known.get(name) or self._own[name]

    def switch_for(self, sentence: Sentence) -> int:
        """A new variable: while it is assumed, the sentence holds."""
        check = check_for(sentence, self.budget.checker)
        formula = entries_to_cnf([Entry(sentence)], (), check, keep_sums=True)
        numbers = [0] + [
            self.variable(formula.names[own]) if own in formula.names else self.new_variable()
            for own in self.budget.paced(range(1, formula.num_vars + 1))
        ]
        renumbered = (
            np.sign(formula.literals) * np.array(numbers, np.int32)[np.abs(formula.literals)]
        )
        switch = self.new_variable()
        self.solver.add(renumbered, self.num_vars, self.budget, -switch)

        def new_literal(own: int) -> int:
            return numbers[own] if own > 0 else -numbers[-own]

        gates = [gate.renumbered(new_literal) for gate in formula._gates]
        self.solver.add_gates(gates, self.num_vars, self.budget)
        return switch

    def core_entries(self) -> list[int]:
        """After UNSAT: the indices of the entries in the unsatisfiable core."""
        core = self.solver.failed_assumptions()
        return sorted(
            literal - self.selectors.start for literal in core if literal in self.selectors
        )


def true_in(values: Values, literals: Literals) -> Values:
    agrees: Values = values[np.abs(literals) - 1] == (literals > 0)
    return agrees


def as_literals(values: Values, variables: Literals) -> Literals:
    return np.where(values[variables - 1], variables, -variables)
