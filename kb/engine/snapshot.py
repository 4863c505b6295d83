"""A knowledge base's entries and clauses, frozen."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from operator import itemgetter

from cnf.encoding.circuit import unpack
from cnf.entry import Entry
from cnf.formula import Formula, Literals
from kb.engine.engine import Engine
from kb.engine.store import Store
from solvers.budget import Budget

_BLOCKS_AT_ONCE = 50_000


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
    def of_engine(cls, engine: Engine, budget: Budget) -> Snapshot:
        snapshot: Snapshot | None = engine.memo.get(cls)
        if snapshot is None:
            variables, circuit = engine.in_order(budget).copy(), engine.circuit
            budget.check()
            snapshot = engine.memo[cls] = cls(
                list(budget.paced(engine.entries())),
                list(budget.paced(map(itemgetter(0), engine.all_blocks()))),
                unpack(budget.paced(circuit.definitions.values())).tobytes(),
                variables,
                circuit.num_vars,
                circuit.num_vars - len(variables) - len(circuit.definitions),
            )
        return snapshot

    @classmethod
    def of_entries(cls, entries: Iterable[Entry], budget: Budget) -> Snapshot:
        store = Store()
        store.entries = dict(enumerate(entries))
        engine = Engine(store)
        engine.prepare((), budget)
        return cls.of_engine(engine, budget)

    def pieces(self) -> Iterator[tuple[Literals, Literals]]:
        """The entries' own clauses, some thousands at a time, with each clause's place in `entries`."""
        import numpy as np

        for start in range(0, len(self.blocks), _BLOCKS_AT_ONCE):
            blocks = self.blocks[start : start + _BLOCKS_AT_ONCE]
            clauses = unpack(blocks)
            limits = np.cumsum([len(block) // clauses.itemsize for block in blocks])
            owners = start + np.searchsorted(limits, np.flatnonzero(clauses == 0), side="right")
            yield clauses, owners.astype(np.int32)

    def formula(self) -> Formula:
        return Formula._from_flat(unpack(chain(self.blocks, [self.definitions])), self.num_vars)
