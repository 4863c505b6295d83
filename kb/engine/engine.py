"""A store as clauses, and the solver that holds them.

The engine is a cache of the store, and all that alters it goes through `change`. A timeout falls
only between whole steps, so the work done so far is kept.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice
from operator import itemgetter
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
from kb.engine import incremental
from kb.engine.blocks import Block, DimacsBlock, renumbered, split_runs
from kb.engine.incremental import IncrementalSolver
from kb.engine.store import Addition, Kept, LazyEntry, Store, sentence_of
from kb.engine.symbols import SymbolTable
from kb.fields import EngineFields
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.method import Method

Value = TypeVar("Value")

_RELEASED_BETWEEN_CHECKS = 10_000


class Engine(EngineFields):
    def __init__(self, store: Store) -> None:
        self.store = store
        self.circuit = Circuit()
        self.blocks: dict[
            int, Block
        ] = {}  # by key, in the store's order; a DimacsBlock has its first key
        self.assumed: list[tuple[Entry, Block]] = []
        self.is_whole = True
        self.prepared_for: Sequence[Entry] | None = None  # the assumptions, until the next change
        # What is known until the sentences next change.
        self.is_consistent: bool | None = None
        self.memo: dict[object, Any] = {}
        self.told_memo: dict[object, Any] = {}  # the same, whatever is assumed
        self._backlog = store.keys()[::-1]
        self._declarations: dict[int, Block] = {}
        self._renumbered: dict[LazyEntry, bytes] = {}
        self._litter: list[int] = []  # variables that were held, and are yet to be released
        self._passing: tuple[Block, int] | None = None  # the last query's clauses and selector
        self.live: IncrementalSolver | None = None
        self.table: SymbolTable | None = None  # `variables`, while it is up to date
        self._lent: dict[str, int] | None = None  # the dict under the latest SymbolTable
        self._is_in_order = True

    def change(self, step: Callable[..., Value], *arguments: Any) -> Value:
        """Whatever stops the step, but for a timeout, leaves the engine to be thrown away."""
        self.prepared_for, self.is_whole = None, False
        try:
            value = step(*arguments)
        except OutOfBudgetError:
            self.is_whole = True
            raise
        self.is_whole = True
        return value

    def prepare(self, assumed: Sequence[Entry], budget: Budget) -> None:
        """Call before any other use."""
        self.change(self._catch_up, assumed, budget)
        self.prepared_for = assumed

    def settle(self, budget: Budget) -> None:
        """Be rid of the last query."""
        if self._passing:
            self.change(self._clear_up, budget)

    def add(self, addition: Addition) -> None:
        self.change(self._add, addition)

    def remove(self, keyed: Mapping[int, Entry]) -> None:
        self.change(self._remove, keyed)

    @property
    def variables(self) -> SymbolTable:
        """The variable of each symbol. It is a snapshot, which later changes leave alone."""
        if self.table is None:
            self._lent = self.circuit.variables
            self.table = SymbolTable(self._lent)
        return self.table

    def in_order(self, budget: Budget) -> SymbolTable:
        """`variables` in order of first mention, whatever has been retracted or assumed before."""
        self.settle(budget)
        if not self._is_in_order:
            told = self._declarations | self.blocks
            blocks = chain(map(told.__getitem__, sorted(told)), map(itemgetter(1), self.assumed))
            held = dict.fromkeys(budget.paced(chain.from_iterable(map(itemgetter(1), blocks))))
            name_of = self.circuit.name_of
            variables = {name: each for each in budget.paced(held) if (name := name_of(each))}
            self.circuit.variables, self.table, self._is_in_order = variables, None, True
        return self.variables

    def all_blocks(self) -> Iterator[Block]:
        return chain(self.blocks.values(), map(itemgetter(1), self.assumed))

    def caught_up_solver(self, budget: Budget, method: Method) -> IncrementalSolver:
        live = self._live_solver(budget, method)
        live.load(budget)
        self.change(live.catch_up)
        return live

    def formula_with(self, denial: list[int], budget: Budget) -> Formula:
        """What the live solver is asked when it assumes these literals."""
        extra = [flatten([each for literal in denial for each in (literal, 0)])]
        if self._passing and self._passing[1] in denial:
            extra.append(self._passing[0][0])
        return self._formula(extra, budget)

    def _formula(self, extra: list[bytes], budget: Budget) -> Formula:
        own = map(itemgetter(0), self.all_blocks())
        clauses = as_array(budget.paced(chain(own, extra, self.circuit.definitions.values())))
        return Formula._from_flat(clauses, self.circuit.num_vars)

    def forced(self, suspects: Literals, budget: Budget) -> list[int]:
        """Of these literals, those that hold in every model. Call once one has been found."""
        assert self.live
        solver = self.live.solver
        announce("symbols decided", lambda: solver.variables_done, solver.num_vars)
        return solver.forced(suspects, budget)

    def deny(
        self, query: Sentence, budget: Budget, method: Method
    ) -> tuple[AssumptionSets, dict[str, int]]:
        """For a query that needs clauses of its own: its denial, and the symbols only it has."""
        self.settle(budget)
        literals, rest, known = [], [], self.circuit.variables
        for part, positive in budget.paced(
            disjuncts(query, True, check_for(query, budget.checker))
        ):
            variable = known.get(part.name) if type(part) is Symbol else None
            if variable is None:
                rest.append(Not(part) if positive else part)
            else:
                literals.append(-variable if positive else variable)
        live = self._live_solver(budget, method)
        _, selector = self.change(self._pass, And(*rest), live, budget)
        return [[*literals, selector]], self._strangers()

    def refutation(self, query: Sentence, budget: Budget) -> tuple[Formula, dict[str, int]]:
        """KB and not query, for a solver that starts afresh; and the symbols only the query has."""
        self.settle(budget)
        block, _ = self.change(self._pass, Not(query), None, budget)
        return self._formula([block[0]], budget), self._strangers()

    def _strangers(self) -> dict[str, int]:
        """The passing query's own symbols, which are the newest."""
        variables = self.circuit.variables
        newest = islice(reversed(variables.items()), len(variables) - len(self.variables))
        return dict(list(newest)[::-1])

    def _live_solver(self, budget: Budget, method: Method) -> IncrementalSolver:
        live = self.live
        if not live or live.method != method or live.solver.is_broken:
            self.settle(budget)
            live = self.change(self._start_solver, method)
        live.method = method
        return live

    # The steps of `change`.

    def _catch_up(self, assumed: Sequence[Entry], budget: Budget) -> None:
        shared = 0
        for (old, _), new in zip(self.assumed, assumed, strict=False):
            if old is not new:
                break
            shared += 1
        while len(self.assumed) > shared:
            self._take_out(-len(self.assumed), self.assumed.pop()[1])
        self._clear_up(budget)
        if self._backlog:
            self._take_in(self._backlog, self.store.declared, self.store.entries, budget)
        for entry in budget.paced(assumed[shared:]):
            self.assumed.append(
                (entry, self._put_in(-1 - len(self.assumed), entry.sentence, budget))
            )

    def _clear_up(self, budget: Budget) -> None:
        circuit, live, litter = self.circuit, self.live, self._litter
        if self._passing:
            (clauses, held), selector = self._passing
            if live and selector:
                live.remove_guarded(selector, clauses)
            self._passing = None
            litter += held
        litter += circuit.hold()  # from an encoding that a timeout cut short
        circuit.new_auxiliaries.clear()
        while litter:
            dead = circuit.release(litter[-_RELEASED_BETWEEN_CHECKS:])
            del litter[-_RELEASED_BETWEEN_CHECKS:]
            (live.bury if live else circuit.recycle)(dead)
            if litter:
                budget.check()
        circuit.is_shared = False
        self._recount_symbols()

    def _add(self, addition: Addition) -> None:
        self.told_memo.clear()
        known = self.circuit.variables
        before = len(known)
        if len(addition.entries) > incremental.MOST_SOFT or isinstance(
            addition.document.lazy, LazyClauses
        ):
            self._drop_solver()
        keys = [*addition.declared, *addition.entries]
        keys.reverse()
        self._take_in(keys, addition.declared, addition.entries, UNLIMITED)
        if self.live:
            self.live.harden_oldest()
        self._is_in_order &= not self.assumed
        new = list(islice(reversed(known), len(known) - before))[::-1]
        review_beside(addition.document, new, known, self.store.lookalikes)
        self.store.add(addition)

    def _take_in(
        self,
        keys: list[int],
        declared: Mapping[int, Sequence[str]],
        entries: Mapping[int, Kept],
        budget: Budget,
    ) -> None:
        """Takes the keys from the end, each once it is done."""
        total = len(keys)
        if total > 1:
            announce("converting sentences", lambda: total - len(keys), total)
        while keys:
            if budget.is_limited:
                budget.check()
            key = keys[-1]
            kept = entries.get(key)
            if kept is None:
                self._declare(key, declared[key])
            elif isinstance(kept, LazyEntry) and isinstance(kept.lazy, LazyClauses):
                self._take_clauses(keys, kept, kept.lazy)
            elif isinstance(kept, LazyEntry) and not self.live and not budget.is_limited:
                self._take_shelf(keys, kept)
                continue
            else:
                self.blocks[key] = self._put_in(key, sentence_of(key, kept), budget)
            keys.pop()

    def _take_shelf(self, keys: list[int], kept: LazyEntry) -> None:
        circuit, blocks, read, first = self.circuit, self.blocks, kept.lazy.sentence, kept.first
        end, circuit.check = first + len(kept.lazy), None
        while keys and keys[-1] < end:
            key = keys.pop()
            blocks[key] = encode_into(circuit, read(key - first)), circuit.hold()
        self._forget()

    def _take_clauses(self, keys: list[int], kept: LazyEntry, shelf: LazyClauses) -> None:
        """As one block, unless some have been retracted. Their symbols are declared already."""
        if kept not in self._renumbered:
            self._renumbered[kept] = renumbered(shelf, self.circuit.variables)
        key, size, clauses = keys[-1], len(shelf), self._renumbered[kept]
        if key == kept.first and keys[-size:][:1] == [key + size - 1] and len(keys) >= size:
            self.blocks[key] = DimacsBlock(self._renumbered.pop(kept)), ()
            del keys[len(keys) - size + 1 :]
        else:
            self.blocks[key] = clauses[shelf.span(key - kept.first)], ()
        self._forget()

    def _remove(self, keyed: Mapping[int, Entry]) -> None:
        self.told_memo.clear()
        if any(key not in self.blocks or type(self.blocks[key][0]) is DimacsBlock for key in keyed):
            self.blocks = split_runs(self.blocks, self.store.entries)
        for key in keyed:
            self._take_out(key, self.blocks.pop(key))
        self._is_in_order = False
        self.store.remove(keyed)

    def _pass(
        self, denial: Sentence, live: IncrementalSolver | None, budget: Budget
    ) -> tuple[Block, int]:
        self.table = self.variables  # without the query's own symbols
        block = self._encode(denial, budget)
        self._passing = block, live.add_guarded(block[0]) if live else 0
        return self._passing

    def _start_solver(self, method: Method) -> IncrementalSolver:
        self._drop_solver()
        live = self.live = IncrementalSolver(
            self.circuit, list(map(itemgetter(0), self.blocks.values())), method
        )
        for place, (_, (clauses, _)) in enumerate(self.assumed):
            live.add_soft(-1 - place, clauses)
        return live

    def _declare(self, key: int, names: Sequence[str]) -> None:
        self.circuit.check = None
        self.circuit.declare(names)
        self._declarations[key] = b"", self.circuit.hold()
        if self.live:
            self.live.is_behind = True
        self._forget()

    def _put_in(self, key: int, sentence: Sentence, budget: Budget) -> Block:
        """Assumed entries have the keys -1, -2, and so on."""
        block = self._encode(sentence, budget)
        if self.live:
            self.live.add_soft(key, block[0])
        self._forget()
        return block

    def _take_out(self, key: int, block: Block) -> None:
        if self.live and self.live.is_soft(key):
            self.live.remove_soft(key, block[0])
        else:
            self._drop_solver()
        self._litter += block[1]
        self.circuit.is_shared = self.circuit.variables is self._lent
        self.is_consistent, self.memo = None, {}

    def _encode(self, sentence: Sentence, budget: Budget) -> Block:
        return encode(self.circuit, sentence, budget.checker), self.circuit.hold()

    def _forget(self) -> None:
        self.is_consistent = None
        self.memo.clear()
        self._recount_symbols()

    def _recount_symbols(self) -> None:
        """Symbols never both come and go between two calls, so their number tells of any change."""
        if self.table is not None and len(self.table) != len(self.circuit.variables):
            self.table = None

    def _drop_solver(self) -> None:
        live, self.live = self.live, None
        if live:
            self.circuit.recycle(live.leave())
