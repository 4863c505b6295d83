"""A knowledge base as clauses, and the one question put to them: is there a model where a
sentence is false?

The engine is a cache of the store. `is_whole` is false while it changes; one that an interrupt
leaves that way is thrown away and made again.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from cnf.circuit import Circuit
from cnf.encoder import encode
from cnf.entry import Entry
from cnf.formula import Formula
from cnf.junctions import Signed, disjuncts
from cnf.sentence import And, Not, Sentence, Symbol
from kb.answer import NO_SYMBOLS, NamedModel
from kb.denials import denials_of
from kb.live_solver import MOST_SOFT, LiveSolver, pack, packed_definitions, unpack
from kb.shortcut import Shortcut
from solvers.budget import Budget


class Block(NamedTuple):
    """One sentence's own clauses, and the variables that it keeps alive."""

    clauses: bytes
    held: tuple[int, ...]


class Engine:
    def __init__(self, entries: Mapping[int, Entry], declared: Iterable[str]) -> None:
        self.circuit = Circuit()
        self.blocks: dict[int, Block] = {}  # by the entry's key; assumed entries have -1, -2, ...
        self.assumed: Sequence[Entry] = ()
        self.memo: dict[object, Any] = {}  # what is known until the sentences next change
        self.is_whole = True
        self.plain_query: Sentence | None = None  # the last that had only known symbols
        self.shortcut: Shortcut | None = None
        self._backlog = list(entries.items())[::-1]
        self._live: LiveSolver | None = None
        self._variables: dict[str, int] | None = None
        self._passing: tuple[Block, int] | None = None  # the last query's clauses and selector
        self.declare(declared)

    def prepare(self, assumed: Sequence[Entry], budget: Budget) -> None:
        """Call before any other use. A timeout keeps the work done so far."""
        if self._passing:
            self._drop_query()
        while self._backlog:
            budget.check()
            self.is_whole = False
            self.add(dict([self._backlog.pop()]))
        if assumed is not self.assumed:
            self._assume(assumed)

    @property
    def variables(self) -> Mapping[str, int]:
        """The variable of each symbol. It is a snapshot, which later changes leave alone."""
        if self._variables is None:
            self._variables = self.circuit.variables.copy()
        return self._variables

    def declare(self, names: Iterable[str]) -> None:
        self._begin_change()
        for name in names:
            self.circuit.symbol(name)
        self.circuit.hold()
        self._variables = None
        if self._live:
            self._live.add_hard(b"")
        self.is_whole = True

    def add(self, entries: Mapping[int, Entry]) -> None:
        self._begin_change()
        if len(entries) > MOST_SOFT:
            self._drop_solver()
        symbols_before = len(self.circuit.variables)
        for key, entry in entries.items():
            self.blocks[key] = block = self._encode(entry.sentence)
            if self._live:
                self._live.add_soft(key, block.clauses)
        if self._live:
            self._live.harden_oldest()
        if len(self.circuit.variables) != symbols_before:
            self._variables = None
        self.is_whole = True

    def remove(self, keys: Iterable[int]) -> None:
        self._begin_change()
        symbols_before = len(self.circuit.variables)
        for key in keys:
            block = self.blocks.pop(key)
            if self._live and self._live.is_soft(key):
                self._live.remove_soft(key, block.clauses)
            else:
                self._drop_solver()
            self._release(block)
        if len(self.circuit.variables) != symbols_before:
            self._variables = None
        self.is_whole = True

    def live(self, budget: Budget, seed: int, options: Mapping[str, Any]) -> LiveSolver:
        """The solver that lasts across queries, up to date."""
        if self._passing:
            self._drop_query()
        live = self._live
        if live is None or live.settings != (seed, options) or live.solver.is_broken:
            self.is_whole = False
            self._drop_solver()
            self.is_whole = True
            hard = [block.clauses for key, block in self.blocks.items() if key >= 0]
            live = LiveSolver(self.circuit, hard, seed, options)
            self.is_whole = False
            self._live = live
            self.circuit.new_helpers.clear()
            for key in range(-1, -1 - len(self.assumed), -1):
                live.add_soft(key, self.blocks[key].clauses)
            self.is_whole = True
        live.load(budget)
        self.is_whole = False
        live.catch_up()
        self.is_whole = True
        return live

    def falsify(
        self, query: Sentence, budget: Budget, seed: int, options: Mapping[str, Any]
    ) -> NamedModel | None:
        """A model in which the query is false, or None if there is none."""
        live, variables = self.live(budget, seed, options), self.variables
        denials, extra = denials_of(query, variables), NO_SYMBOLS
        if denials is None:
            assumptions, extra = self._deny_with_clauses(query, live)
            denials = [assumptions]
        else:
            self.plain_query = query
        for place, denial in enumerate(denials):
            if place:
                budget.check()
            if live.solver.solve(denial, budget):
                return NamedModel(live.solver.model(), variables, extra)
        return None

    def open_shortcut(self) -> None:
        """Call once the sentences are known to be consistent, after `falsify`."""
        if self._live and self._live.settings == (0, {}):
            self.shortcut = Shortcut(self._live.solver, self.variables)

    def _deny_with_clauses(
        self, query: Sentence, live: LiveSolver
    ) -> tuple[list[int], Mapping[str, int]]:
        """The assumptions that make the query false, and the symbols that only it has."""
        variables = self.variables
        assumptions, rest = [], []
        for part, positive in disjuncts(query):
            variable = variables.get(part._detail) if type(part) is Symbol else None
            if variable is None:
                rest.append((part, positive))
            else:
                assumptions.append(-variable if positive else variable)
        if not rest:
            return assumptions, NO_SYMBOLS
        selector, extra = self._deny(rest, live)
        return [*assumptions, selector], extra

    def refutation(self, query: Sentence) -> tuple[Formula, Mapping[str, int], Mapping[str, int]]:
        """KB and not query, for a solver that starts afresh; and the variables of their symbols."""
        if self._passing:
            self._drop_query()
        variables = self.variables
        _, extra = self._deny([(query, True)], self._live)
        assert self._passing
        blocks = [block.clauses for block in (*self.blocks.values(), self._passing[0])]
        blocks.append(packed_definitions(self.circuit, self.circuit.definitions))
        return Formula._from_flat(unpack(blocks), self.circuit.num_vars), variables, extra

    def _deny(self, parts: list[Signed], live: LiveSolver | None) -> tuple[int, dict[str, int]]:
        """Encode for one query that all these are false. Returns the selector and new symbols."""
        self.is_whole = False
        known = self.variables
        block = self._encode(And(*[Not(part) if positive else part for part, positive in parts]))
        self._passing = block, live.add_guarded(block.clauses) if live else 0
        names = ((self.circuit.name_of(variable), variable) for variable in sorted(block.held))
        extra = {name: variable for name, variable in names if name and name not in known}
        self.is_whole = True
        return self._passing[1], extra

    def _drop_query(self) -> None:
        assert self._passing
        self.is_whole = False
        (block, selector), self._passing = self._passing, None
        if self._live:
            self._live.remove_guarded(selector, block.clauses)
        self._release(block)
        self.is_whole = True

    def _assume(self, assumed: Sequence[Entry]) -> None:
        shared = 0
        for old, new in zip(self.assumed, assumed, strict=False):
            if old is not new:
                break
            shared += 1
        try:
            self.remove([-1 - place for place in range(shared, len(self.assumed))])
            self.add({-1 - place: assumed[place] for place in range(shared, len(assumed))})
            self.assumed = assumed
        finally:
            self.is_whole = self.assumed is assumed

    def _begin_change(self) -> None:
        self.is_whole = False
        self.memo.clear()
        self.plain_query = self.shortcut = None

    def _encode(self, sentence: Sentence) -> Block:
        block = Block(pack(encode(self.circuit, sentence)), self.circuit.hold())
        if not self._live:
            self.circuit.new_helpers.clear()
        return block

    def _release(self, block: Block) -> None:
        dead = self.circuit.release(block.held)
        if self._live:
            self._live.dead += dead
        else:
            self.circuit.recycle(dead)

    def _drop_solver(self) -> None:
        live, self._live, self.shortcut = self._live, None, None
        if live:
            self.circuit.recycle(live.leave())
