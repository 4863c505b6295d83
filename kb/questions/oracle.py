"""The one question that all others are made of: is this satisfiable under these assumptions?"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cnf.convert import entries_to_cnf
from cnf.entry import Entry
from cnf.formula import Formula, Literals
from cnf.sentence import Sentence
from kb.engine import Engine
from kb.live_solver import packed_definitions, unpack
from solvers.budget import Budget
from solvers.incremental import Method
from solvers.result import Values


@dataclass(frozen=True)
class Snapshot:
    """A knowledge base at one moment. Lazy answers stay true to it while the original changes."""

    entries: Sequence[Entry]  # the told, then the assumed
    blocks: Sequence[bytes]  # each entry's clauses
    definitions: bytes
    variables: Mapping[str, int]
    num_vars: int
    idle_vars: int  # numbers that are neither symbols nor helpers

    @classmethod
    def of_engine(cls, engine: Engine, told: Mapping[int, Entry]) -> Snapshot:
        snapshot: Snapshot | None = engine.memo.get(cls)
        if snapshot is None:
            circuit = engine.circuit
            keyed = {**told, **{-1 - place: entry for place, entry in enumerate(engine.assumed)}}
            snapshot = engine.memo[cls] = cls(
                list(keyed.values()),
                [engine.blocks[key].clauses for key in keyed],
                packed_definitions(circuit, circuit.definitions),
                engine.variables,
                circuit.num_vars,
                circuit.num_vars - len(circuit.variables) - len(circuit.definitions),
            )
        return snapshot

    @classmethod
    def of_entries(cls, entries: Iterable[Entry], budget: Budget) -> Snapshot:
        keyed = dict(enumerate(entries))
        engine = Engine(keyed, ())
        engine.prepare((), budget)
        return cls.of_engine(engine, keyed)

    def formula(self) -> Formula:
        return Formula._from_flat(unpack([*self.blocks, self.definitions]), self.num_vars)


class Oracle:
    """A solver of its own. If `selective`, entry i counts only while `selectors[i]` is assumed."""

    def __init__(
        self, snapshot: Snapshot, method: Method, budget: Budget, selective: bool = False
    ) -> None:
        self.budget = budget
        self.solver = method.incremental()
        self.variables = dict(snapshot.variables)
        first = snapshot.num_vars + 1
        self.selectors = range(first, first + selective * len(snapshot.entries))
        self.num_vars = snapshot.num_vars + len(self.selectors)
        clauses = unpack(snapshot.blocks)
        if selective:
            ends = np.flatnonzero(clauses == 0)
            limits = np.cumsum([len(block) // clauses.itemsize for block in snapshot.blocks])
            clauses = np.insert(clauses, ends, -first - np.searchsorted(limits, ends, side="right"))
        self.solver.add(unpack([snapshot.definitions]), self.num_vars, budget)
        self.solver.add(clauses, self.num_vars, budget)

    def satisfiable(self, assumptions: Iterable[int] = ()) -> bool:
        self.budget.check()
        return self.solver.solve(assumptions, self.budget)

    def add(self, clause: Sequence[int] | Literals) -> None:
        self.solver.add(np.append(clause, 0).astype(np.int32), self.num_vars)

    def new_variable(self) -> int:
        self.num_vars += 1
        self.solver.add(unpack([]), self.num_vars)
        return self.num_vars

    def variable(self, name: str) -> int:
        """A symbol that the knowledge base lacks gets a new, free variable."""
        if name not in self.variables:
            self.variables[name] = self.new_variable()
        return self.variables[name]

    def switch_for(self, sentence: Sentence) -> int:
        """A new variable: while it is assumed, the sentence holds."""
        formula = entries_to_cnf([Entry(sentence)])
        numbers = [0] + [
            self.variable(formula.names[own]) if own in formula.names else self.new_variable()
            for own in range(1, formula.num_vars + 1)
        ]
        renumbered = (
            np.sign(formula.literals) * np.array(numbers, np.int32)[np.abs(formula.literals)]
        )
        switch = self.new_variable()
        self.solver.add(renumbered, self.num_vars, unless=-switch)
        return switch

    def blamed_entries(self) -> list[int]:
        """After a failure: the places of entries that are enough to cause it."""
        blamed = self.solver.failed_assumptions()
        return sorted(
            literal - self.selectors.start for literal in blamed if literal in self.selectors
        )


def true_in(values: Values, literals: Literals) -> Values:
    agrees: Values = values[np.abs(literals) - 1] == (literals > 0)
    return agrees


def as_literals(values: Values, variables: Literals) -> Literals:
    return np.where(values[variables - 1], variables, -variables)
