"""A store as clauses, and the solver that holds them.

The engine is a cache of the store, and all that alters it goes through `change`. A timeout falls
only between whole steps, so the work done so far is kept.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, compress, count, islice
from operator import is_not, itemgetter
from typing import Any, TypeVar

from cnf.encoding.encoder import encode
from cnf.encoding.flat import AssumptionSets, as_array, flatten
from cnf.encoding.kernel import Circuit, check_for, encode_into
from cnf.entry import Entry
from cnf.formats.lazy_entries import LazyClauses
from cnf.formats.review import review_beside
from cnf.formula import Formula, Literals
from cnf.rewriting.junctions import disjuncts
from cnf.sentence import And, Not, Sentence, Symbol
from cnf.support.progress import announce
from kb.engine.blocks import Block, DimacsBlock, renumbered, split_dimacs_blocks
from kb.engine.incremental import IncrementalSolver, can_be_retractable
from kb.engine.literals import leading_literals
from kb.engine.store import Addition, LazyEntry, Store, Stored, sentence_of
from kb.engine.symbols import SymbolTable
from kb.fields import EngineFields
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.method import Method

Value = TypeVar("Value")

_RELEASED_BETWEEN_CHECKS = 10_000


class Engine(EngineFields):
    def __init__(self, store: Store) -> None:
        self.store = store
        self.circuit = Circuit(keep_sums=True)
        # By key, in the store's order. A DimacsBlock is under the key of its first entry.
        self.blocks: dict[int, Block] = {}
        self.assumed: list[Entry] = []
        # An assumed literal of a known symbol is not encoded, and does not hold its variable: the
        # solver assumes it as it is. Any other assumed entry has 0 here, and a block at its index.
        self._assumed_literals: list[int] = []
        self._assumed_blocks: dict[int, Block] = {}
        self.is_valid = True
        self.prepared_for: Sequence[Entry] | None = None  # the assumptions; None after a change
        # Caches, cleared when the sentences change.
        self.is_consistent: bool | None = None
        self.memo: dict[object, Any] = {}
        self.told_memo: dict[object, Any] = {}  # not cleared when only the assumptions change
        self._backlog = store.keys()[::-1]
        self._declarations: dict[int, Block] = {}
        self._renumbered: dict[LazyEntry, bytes] = {}
        self._pending_release: list[int] = []  # variables of removed blocks
        self._query_block: tuple[Block, int] | None = None  # with its selector
        self.incremental: IncrementalSolver | None = None
        self.table: SymbolTable | None = None  # `variables`, while it is up to date
        self._shared_variables: dict[str, int] | None = (
            None  # the dict under the latest SymbolTable
        )
        self._is_in_order = True

    def change(self, step: Callable[..., Value], *arguments: Any) -> Value:
        """Run a step. Any exception but a timeout leaves the engine invalid, to be rebuilt."""
        self.prepared_for, self.is_valid = None, False
        try:
            value = step(*arguments)
        except OutOfBudgetError:
            self.is_valid = True
            raise
        self.is_valid = True
        return value

    def prepare(self, assumed: Sequence[Entry], budget: Budget) -> None:
        """Call before any other use."""
        self.change(self._catch_up, assumed, budget)
        self.prepared_for = assumed

    def prepare_with_literals(self, assumed: Sequence[Entry], literals: list[int]) -> None:
        """As `prepare`, where `assumed` adds only these literals to what it is prepared for."""
        self.change(self._extend_assumed, assumed, literals)
        self.prepared_for = assumed

    def remove_query(self, budget: Budget) -> None:
        """Remove the last query's temporary clauses."""
        if self._query_block:
            self.change(self._release_unused, budget)

    def add(self, addition: Addition) -> None:
        self.change(self._add, addition)

    def remove(self, keyed: Mapping[int, Entry]) -> None:
        self.change(self._remove, keyed)

    @property
    def variables(self) -> SymbolTable:
        """The variable of each symbol. It is a snapshot, which later changes leave alone."""
        if self.table is None:
            self._shared_variables = self.circuit.variables
            self.table = SymbolTable(self._shared_variables)
        return self.table

    def in_order(self, budget: Budget) -> SymbolTable:
        """`variables` in order of first mention, whatever has been retracted or assumed before."""
        self.remove_query(budget)
        if not self._is_in_order:
            told = self._declarations | self.blocks
            blocks = chain(map(told.__getitem__, sorted(told)), self._assumed_blocks.values())
            held = dict.fromkeys(budget.paced(chain.from_iterable(map(itemgetter(1), blocks))))
            name_of = self.circuit.name_of
            variables = {name: each for each in budget.paced(held) if (name := name_of(each))}
            self.circuit.variables, self.table, self._is_in_order = variables, None, True
        return self.variables

    def all_blocks(self) -> Iterator[Block]:
        assumed = (
            (flatten((literal, 0)), ()) if literal else self._assumed_blocks[index]
            for index, literal in enumerate(self._assumed_literals)
        )
        return chain(self.blocks.values(), assumed)

    def caught_up_solver(self, budget: Budget, method: Method) -> IncrementalSolver:
        incremental = self._incremental_solver(budget, method)
        incremental.load(budget)
        self.change(incremental.catch_up)
        return incremental

    def formula_with(self, assumptions: list[int], budget: Budget) -> Formula:
        """The incremental solver's problem under these assumptions, as one formula."""
        extra = [flatten([each for literal in assumptions for each in (literal, 0)])]
        if self._query_block and self._query_block[1] in assumptions:
            extra.append(self._query_block[0][0])
        return self._formula(extra, budget)

    def _formula(self, extra: list[bytes], budget: Budget) -> Formula:
        own = map(itemgetter(0), self.all_blocks())
        clauses = as_array(budget.paced(chain(own, extra, self.circuit.definitions.values())))
        gates = list(self.circuit.linear_gates.values())
        return Formula._from_flat(clauses, self.circuit.num_vars, gates=gates)

    def forced(self, candidates: Literals, budget: Budget) -> list[int]:
        """Of these literals, those that hold in every model. Call after finding a model."""
        assert self.incremental
        solver = self.incremental.solver
        announce("symbols decided", lambda: solver.variables_done, solver.num_vars)
        return solver.forced(candidates, budget)

    def add_negation(
        self, query: Sentence, budget: Budget, method: Method
    ) -> tuple[AssumptionSets, dict[str, int]]:
        """Add the negated query as clauses. Returns its assumptions and the query-only symbols."""
        self.remove_query(budget)
        literals, rest, known = [], [], self.circuit.variables
        for part, positive in budget.paced(
            disjuncts(query, True, check_for(query, budget.checker))
        ):
            variable = known.get(part.name) if type(part) is Symbol else None
            if variable is None:
                rest.append(Not(part) if positive else part)
            else:
                literals.append(-variable if positive else variable)
        incremental = self._incremental_solver(budget, method)
        _, selector = self.change(self._add_query, And(*rest), incremental, budget)
        return [[*literals, selector]], self._query_only_symbols()

    def refutation(self, query: Sentence, budget: Budget) -> tuple[Formula, dict[str, int]]:
        """KB ∧ ¬query for a one-shot solver, and the query-only symbols."""
        self.remove_query(budget)
        block, _ = self.change(self._add_query, Not(query), None, budget)
        return self._formula([block[0]], budget), self._query_only_symbols()

    def _query_only_symbols(self) -> dict[str, int]:
        """They are the newest symbols in the circuit."""
        variables = self.circuit.variables
        newest = islice(reversed(variables.items()), len(variables) - len(self.variables))
        return dict(list(newest)[::-1])

    def _incremental_solver(self, budget: Budget, method: Method) -> IncrementalSolver:
        incremental = self.incremental
        if not incremental or incremental.method != method or incremental.solver.is_broken:
            self.remove_query(budget)
            incremental = self.change(self._start_solver, method)
        incremental.method = method
        return incremental

    # The steps of `change`.

    def _catch_up(self, assumed: Sequence[Entry], budget: Budget) -> None:
        differences = compress(count(), map(is_not, self.assumed, assumed))
        self._keep_assumed(next(differences, len(assumed)))
        self._release_unused(budget)
        if self._backlog:
            self._encode_keys(self._backlog, self.store.declared, self.store.entries, budget)
        while (index := len(self.assumed)) < len(assumed):
            literals = leading_literals(assumed, index, self.circuit.variables)
            if not literals:
                if budget.is_limited:
                    budget.check()
                block = self._add_block(-1 - index, assumed[index].sentence, budget)
                self._assumed_blocks[index] = block
            self._extend_assumed(assumed, literals or [0])

    def _extend_assumed(self, assumed: Sequence[Entry], literals: list[int]) -> None:
        """Take one more of these entries for each literal."""
        start = len(self.assumed)
        self.assumed += assumed[start : start + len(literals)]
        self._assumed_literals += literals
        if self.incremental:
            self.incremental.assume(self._assumed_literals)
        self._clear_caches()

    def _keep_assumed(self, number: int) -> None:
        """Remove all assumed entries but the first so many."""
        if number >= len(self.assumed):
            return
        blocks = self._assumed_blocks
        while blocks and next(reversed(blocks)) >= number:
            index, block = blocks.popitem()
            self._remove_block(-1 - index, block)
        del self.assumed[number:], self._assumed_literals[number:]
        if self.incremental:
            self.incremental.assume(self._assumed_literals)
        self.is_consistent, self.memo = None, {}

    def _release_unused(self, budget: Budget) -> None:
        circuit, incremental, pending = self.circuit, self.incremental, self._pending_release
        if self._query_block:
            (clauses, held), selector = self._query_block
            if incremental and selector:
                incremental.remove_guarded(selector, clauses)
            self._query_block = None
            pending += held
        pending += circuit.hold()  # from an encoding that a timeout cut short
        circuit.new_auxiliaries.clear()
        while pending:
            dead = circuit.release(pending[-_RELEASED_BETWEEN_CHECKS:])
            del pending[-_RELEASED_BETWEEN_CHECKS:]
            (incremental.retire if incremental else circuit.recycle)(dead)
            if pending:
                budget.check()
        circuit.is_shared = False
        self._recount_symbols()

    def _add(self, addition: Addition) -> None:
        self.told_memo.clear()
        known = self.circuit.variables
        before = len(known)
        is_dimacs = isinstance(addition.document.lazy, LazyClauses)
        if is_dimacs or not can_be_retractable(len(addition.entries)):
            self._drop_solver()
        keys = [*addition.declared, *addition.entries]
        keys.reverse()
        self._encode_keys(keys, addition.declared, addition.entries, UNLIMITED)
        if self.incremental:
            self.incremental.make_oldest_permanent()
        self._is_in_order &= not self.assumed
        new = list(islice(reversed(known), len(known) - before))[::-1]
        review_beside(addition.document, new, known, self.store.lookalikes)
        self.store.add(addition)

    def _encode_keys(
        self,
        keys: list[int],
        declared: Mapping[int, Sequence[str]],
        entries: Mapping[int, Stored],
        budget: Budget,
    ) -> None:
        """Encode the keys from the last to the first, and pop each once it is done."""
        total = len(keys)
        if total > 1:
            announce("converting sentences", lambda: total - len(keys), total)
        while keys:
            if budget.is_limited:
                budget.check()
            key = keys[-1]
            stored = entries.get(key)
            if stored is None:
                self._declare(key, declared[key])
            elif isinstance(stored, LazyEntry) and isinstance(stored.lazy, LazyClauses):
                self._add_lazy_clauses(keys, stored, stored.lazy)
            elif isinstance(stored, LazyEntry) and not self.incremental and not budget.is_limited:
                self._encode_lazy_lines(keys, stored)
                continue
            else:
                self.blocks[key] = self._add_block(key, sentence_of(key, stored), budget)
            keys.pop()

    def _encode_lazy_lines(self, keys: list[int], stored: LazyEntry) -> None:
        circuit, blocks, read, first = self.circuit, self.blocks, stored.lazy.sentence, stored.first
        end, circuit.check = first + len(stored.lazy), None
        while keys and keys[-1] < end:
            key = keys.pop()
            blocks[key] = encode_into(circuit, read(key - first)), circuit.hold()
        self._clear_caches()

    def _add_lazy_clauses(self, keys: list[int], stored: LazyEntry, lazy: LazyClauses) -> None:
        """As one block, unless some have been retracted. Their symbols are declared already."""
        if stored not in self._renumbered:
            self._renumbered[stored] = renumbered(lazy, self.circuit.variables)
        key, size, clauses = keys[-1], len(lazy), self._renumbered[stored]
        if key == stored.first and len(keys) >= size and keys[-size] == key + size - 1:
            self.blocks[key] = DimacsBlock(self._renumbered.pop(stored)), ()
            del keys[len(keys) - size + 1 :]
        else:
            self.blocks[key] = clauses[lazy.span(key - stored.first)], ()
        self._clear_caches()

    def _remove(self, keyed: Mapping[int, Entry]) -> None:
        self.told_memo.clear()
        if any(self._assumed_literals):
            self._keep_assumed(0)  # Their symbols may go, so `prepare` adds them anew.
        if any(key not in self.blocks or type(self.blocks[key][0]) is DimacsBlock for key in keyed):
            self.blocks = split_dimacs_blocks(self.blocks, self.store.entries)
        for key in keyed:
            self._remove_block(key, self.blocks.pop(key))
        self._is_in_order = False
        self.store.remove(keyed)

    def _add_query(
        self, negation: Sentence, incremental: IncrementalSolver | None, budget: Budget
    ) -> tuple[Block, int]:
        self.table = self.variables  # without the query-only symbols
        block = self._encode(negation, budget)
        self._query_block = block, incremental.add_guarded(block[0]) if incremental else 0
        return self._query_block

    def _start_solver(self, method: Method) -> IncrementalSolver:
        self._drop_solver()
        incremental = self.incremental = IncrementalSolver(
            self.circuit, list(map(itemgetter(0), self.blocks.values())), method
        )
        for index, (clauses, _) in self._assumed_blocks.items():
            incremental.add_retractable(-1 - index, clauses)
        incremental.assume(self._assumed_literals)
        return incremental

    def _declare(self, key: int, names: Sequence[str]) -> None:
        self.circuit.check = None
        self.circuit.declare(names)
        self._declarations[key] = b"", self.circuit.hold()
        if self.incremental:
            self.incremental.is_behind = True
        self._clear_caches()

    def _add_block(self, key: int, sentence: Sentence, budget: Budget) -> Block:
        """Assumed entries have the keys -1, -2, and so on."""
        block = self._encode(sentence, budget)
        if self.incremental:
            self.incremental.add_retractable(key, block[0])
        self._clear_caches()
        return block

    def _remove_block(self, key: int, block: Block) -> None:
        if self.incremental and self.incremental.is_retractable(key):
            self.incremental.remove_retractable(key, block[0])
        else:
            self._drop_solver()
        self._pending_release += block[1]
        self.circuit.is_shared = self.circuit.variables is self._shared_variables
        self.is_consistent, self.memo = None, {}

    def _encode(self, sentence: Sentence, budget: Budget) -> Block:
        return encode(self.circuit, sentence, budget.checker), self.circuit.hold()

    def _clear_caches(self) -> None:
        self.is_consistent = None
        self.memo.clear()
        self._recount_symbols()

    def _recount_symbols(self) -> None:
        """Between two calls symbols are only added or only removed, so the count shows a change."""
        if self.table is not None and len(self.table) != len(self.circuit.variables):
            self.table = None

    def _drop_solver(self) -> None:
        incremental, self.incremental = self.incremental, None
        if incremental:
            self.circuit.recycle(incremental.close())
