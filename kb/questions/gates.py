"""An oracle in which any sentence can be assumed, as one literal."""

from __future__ import annotations

from cnf.encoding.flat import ALWAYS, as_array
from cnf.encoding.kernel import Circuit, check_for, literal_of
from cnf.sentence import Sentence
from kb.engine.snapshot import Snapshot
from kb.questions.oracle import Oracle
from solvers.budget import Budget
from solvers.method import Method


class GatedOracle(Oracle):
    """A subsentence that has been seen before adds no clauses."""

    def __init__(self, snapshot: Snapshot, method: Method, budget: Budget) -> None:
        super().__init__(snapshot, method, budget)
        self._circuit = Circuit.fixed(snapshot.variables, self.num_vars, keep_sums=True)
        self._true = self.new_variable()
        self._literals: dict[Sentence, int] = {}
        self.add([self._true])

    def literal_for(self, sentence: Sentence) -> int:
        """A literal that is equivalent to the sentence."""
        if sentence not in self._literals:
            self._circuit.check = check_for(sentence, self.budget.checker)
            literal = literal_of(self._circuit, sentence)
            self._add_new_definitions()
            is_constant = abs(literal) == ALWAYS
            self._literals[sentence] = literal // ALWAYS * self._true if is_constant else literal
        return self._literals[sentence]

    def new_variable(self) -> int:
        variable = self._circuit.anonymous()
        self._add_new_definitions()
        return variable

    def variable(self, name: str) -> int:
        variable = self._circuit.symbol(name)
        self._add_new_definitions()
        return variable

    def _add_new_definitions(self) -> None:
        circuit = self._circuit
        if self.num_vars < circuit.num_vars:
            self.num_vars = circuit.num_vars
            definitions, gates = circuit.take_new()
            self.solver.add(as_array(definitions), self.num_vars, self.budget)
            self.solver.add_gates(gates, self.num_vars, self.budget)
