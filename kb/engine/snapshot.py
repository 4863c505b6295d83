"""A knowledge base's entries and clauses, frozen."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any

from cnf.encoding.flat import as_array, joined
from cnf.entry import Entry
from cnf.formats.lazy_entries import LazyClauses
from cnf.formula import Formula, Literals, whole_clause_chunks
from cnf.linear import LinearGate
from kb.engine.blocks import DimacsBlock
from kb.engine.engine import Engine
from kb.engine.store import LazyEntry, Store, Stored, entry_of
from solvers.budget import Budget

_BLOCKS_AT_ONCE = 50_000
_LITERALS_AT_ONCE = 500_000


class Entries(Sequence[Entry]):
    """An engine's entries at one moment, the told and then the assumed. Each is made on demand."""

    def __init__(self, keys: list[int], stored: list[Stored]) -> None:
        self._keys, self._kept = keys, stored

    @classmethod
    def of(cls, engine: Engine) -> Entries:
        entries: Entries | None = engine.memo.get(cls)
        if entries is None:
            told, assumed = engine.store.entries, engine.assumed
            keys = [*told, *[-1] * len(assumed)]
            entries = engine.memo[cls] = cls(keys, [*told.values(), *assumed])
        return entries

    def only(self, indices: list[int]) -> Entries:
        return Entries([self._keys[at] for at in indices], [self._kept[at] for at in indices])

    def __len__(self) -> int:
        return len(self._kept)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(map(entry_of, self._keys[index], self._kept[index]))
        return entry_of(self._keys[index], self._kept[index])

    def __iter__(self) -> Iterator[Entry]:
        return map(entry_of, self._keys, self._kept)

    def is_bare_clause(self, index: int) -> bool:
        """Whether the entry is a DIMACS clause, which the user did not write as a sentence."""
        stored = self._kept[index]
        return isinstance(stored, LazyEntry) and isinstance(stored.lazy, LazyClauses)


@dataclass(frozen=True, eq=False, repr=False)
class Snapshot:
    """A knowledge base at one moment. Lazy answers stay true to it while the original changes."""

    entries: Sequence[Entry]  # the told, then the assumed
    blocks: Sequence[bytes]  # each entry's clauses, or a DimacsBlock of many entries
    definitions: bytes
    variables: Mapping[str, int]
    num_vars: int
    gates: Sequence[LinearGate] = ()  # they define auxiliary variables, as `definitions` do

    @classmethod
    def of_engine(cls, engine: Engine, budget: Budget) -> Snapshot:
        snapshot: Snapshot | None = engine.memo.get(cls)
        if snapshot is None:
            budget.check()
            variables, circuit = engine.in_order(budget).copy(), engine.circuit
            budget.check()
            snapshot = engine.memo[cls] = cls(
                Entries.of(engine),
                list(budget.paced(map(itemgetter(0), engine.all_blocks()))),
                joined(budget.paced(circuit.definitions.values())),
                variables,
                circuit.num_vars,
                tuple(circuit.linear_gates.values()),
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
        """The entries' own clauses, some thousands at a time, and each one's index in `entries`."""
        import numpy as np

        index = 0
        for kind, group in groupby(self.blocks, type):
            while blocks := list(islice(group, _BLOCKS_AT_ONCE)):
                if kind is DimacsBlock:
                    for clauses in whole_clause_chunks(as_array(blocks), _LITERALS_AT_ONCE):
                        number = len(clauses) - int(np.count_nonzero(clauses))
                        yield clauses, np.arange(index, index + number, dtype=np.int32)
                        index += number
                else:
                    clauses = as_array(blocks)
                    limits = np.cumsum([len(block) // clauses.itemsize for block in blocks])
                    owners = np.searchsorted(limits, np.flatnonzero(clauses == 0), side="right")
                    yield clauses, (index + owners).astype(np.int32)
                    index += len(blocks)

    def formula(self) -> Formula:
        clauses = as_array(chain(self.blocks, [self.definitions]))
        return Formula._from_flat(clauses, self.num_vars, gates=self.gates)
