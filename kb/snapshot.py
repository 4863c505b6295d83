"""A knowledge base's entries and clauses, frozen."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from cnf.entry import Entry
from cnf.formula import Formula
from kb.engine import Engine
from kb.live_solver import packed_definitions, unpack
from solvers.budget import Budget


@dataclass(frozen=True)
class Snapshot:
    """A knowledge base at one moment. Lazy answers stay true to it while the original changes."""

    entries: Sequence[Entry]  # the told, then the assumed
    blocks: Sequence[bytes]  # each entry's clauses
    held: Sequence[tuple[int, ...]]  # each entry's variables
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
                [engine.blocks[key].held for key in keyed],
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
