"""A knowledge base that only answers, made from clauses. No sentence is parsed or encoded again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cnf.encoding.flat import joined
from cnf.encoding.kernel import Circuit, Neighbours
from cnf.linear import LinearGate
from kb.engine.engine import Engine
from kb.engine.session import Session
from kb.engine.snapshot import Snapshot
from kb.engine.store import Store
from kb.questions.relevance import mentions
from solvers.budget import Budget


class Blueprint(NamedTuple):
    clauses: bytes
    variables: Mapping[str, int]
    num_vars: int
    mentions: bytes  # which variables share a sentence; only `relevance` asks
    gates: Sequence[LinearGate]

    @classmethod
    def of(cls, engine: Engine, budget: Budget, with_relevance: bool) -> Blueprint:
        snapshot = Snapshot.of_engine(engine, budget)
        clauses = joined([*snapshot.blocks, snapshot.definitions])
        together = joined(mentions(engine)) if with_relevance else b""
        return cls(clauses, snapshot.variables, snapshot.num_vars, together, snapshot.gates)


class Replica(Session):
    """It numbers the symbols as the original does, and leaves the warnings to it."""

    def __init__(self, blueprint: Blueprint) -> None:
        super().__init__(Store())
        self.variables = blueprint.variables
        ambiguities: list[object] = []
        self.ambiguities = ambiguities  # queries that may need a warning
        self.warn = lambda query, *_: ambiguities.append(query)
        self._blueprint = blueprint

    def _new_engine(self) -> Engine:
        clauses, variables, num_vars, together, gates = self._blueprint
        engine = Engine(self.store)
        engine.circuit = Circuit.fixed(variables, num_vars, keep_sums=True)
        engine.circuit.linear_gates.update({gate.output: gate for gate in gates})
        engine.blocks = {0: (clauses, ())}
        engine.memo[Neighbours] = Neighbours(together)
        return engine
