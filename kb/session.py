"""The state behind a KnowledgeBase, and the care that keeps it whole.

Every change either happens in full or not at all, whatever interrupts it, and one thread at a
time reaches the engine. Assumptions belong to the thread or task that made them.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import replace
from threading import TIMEOUT_MAX, RLock
from types import MappingProxyType

from cnf.entry import Entry
from cnf.errors import UnknownSymbolWarning, shorten
from cnf.kb_format import Document
from cnf.names import spell_name
from cnf.sentence import Sentence
from kb import entailment
from kb.answer import Answer
from kb.engine import Engine
from kb.spelling import Speller
from kb.store import Store
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.incremental import DEFAULT_METHOD, Method

_ASSUMED: ContextVar[Mapping[Session, tuple[Entry, ...]]] = ContextVar(
    "assumed", default=MappingProxyType({})
)
# Python keeps every distinct warning, so a program that asks about new symbols would leak.
_MOST_WARNINGS = 1000


class Session:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.lock = RLock()
        self._engine: Engine | None = None
        self._speller: tuple[Mapping[str, int], Speller] | None = None
        self._warnings_left = _MOST_WARNINGS

    def locked(self, budget: Budget) -> AbstractContextManager[object]:
        """The lock. Time spent waiting for another thread counts against the budget."""
        return self.lock if budget.timeout == math.inf else self._locked_within(budget)

    def engine(self, budget: Budget = UNLIMITED) -> Engine:
        """The engine, with the caller's assumptions in force. Hold the lock while using it."""
        if self._engine is None or not self._engine.is_whole:
            self._engine = self._new_engine()
        self._engine.prepare(_ASSUMED.get().get(self, ()), budget)
        return self._engine

    def ask(self, query: Sentence, method: Method, timeout: float | None, depth: int) -> Answer:
        """`depth` is as in `warn_of_unknown_symbols`."""
        if timeout is None and method is DEFAULT_METHOD:
            with self.lock:
                engine = self._engine
                if (
                    engine
                    and engine.is_whole
                    and engine.shortcut
                    and engine.assumed is _ASSUMED.get().get(self, ())
                    and (answer := engine.shortcut.answer(query)) is not None
                ):
                    return answer
        budget = UNLIMITED if timeout is None else Budget(timeout)
        try:
            with self.locked(budget):
                engine = self.engine(budget)
                known = engine.variables
                answer = entailment.entails(engine, query, method, budget)
                if engine.plain_query is not query:
                    self.warn_of_unknown_symbols(query, known, depth + 1)
                return answer
        except OutOfBudgetError as error:
            return entailment.undecided(query, error)

    @property
    def assumed(self) -> tuple[Entry, ...]:
        return _ASSUMED.get().get(self, ())

    @contextmanager
    def assuming(self, entries: list[Entry]) -> Iterator[None]:
        marked = [replace(entry, assumed=True) for entry in entries]
        token = _ASSUMED.set({**_ASSUMED.get(), self: (*self.assumed, *marked)})
        try:
            with self.lock:
                self.engine()
            yield
        finally:
            _ASSUMED.reset(token)

    def tell(self, document: Document) -> dict[int, Entry]:
        with self.lock:
            store, engine = self.store, self.engine()
            keyed = store.keyed(document.entries)
            before = store.declared, store.closing_comments
            try:
                if document.declared:
                    store.declared = store.declared | dict.fromkeys(document.declared)
                    engine.declare(document.declared)
                if document.closing_comments:
                    store.closing_comments = store.closing_comments + document.closing_comments
                engine.add(keyed)
                store.add(keyed)
            except BaseException:
                self._engine = None
                store.remove(keyed)
                store.declared, store.closing_comments = before
                raise
            return keyed

    def retract(self, keyed: Mapping[int, Entry]) -> None:
        with self.lock:
            engine = self.engine()
            try:
                engine.remove(keyed)
                self.store.remove(keyed)
            except BaseException:
                self._engine = None
                self.store.restore(keyed)
                raise

    def restore(self, keyed: Mapping[int, Entry]) -> None:
        """Undo `retract`."""
        with self.lock:
            engine = self.engine()
            try:
                engine.add(keyed)
                self.store.restore(keyed)
            except BaseException:
                self._engine = None
                self.store.remove(keyed)
                raise

    def warn_of_unknown_symbols(
        self, query: Sentence, known: Mapping[str, int], depth: int
    ) -> None:
        """`depth` is the number of our own calls between here and the user's."""
        for name in query.symbols if self._warnings_left > 0 else ():
            if name not in known and self._warnings_left > 0:
                self._warnings_left -= 1
                warnings.warn(
                    self._unknown(name, known), UnknownSymbolWarning, stacklevel=depth + 2
                )

    def _new_engine(self) -> Engine:
        return Engine(self.store.entries, self.store.declared)

    def _unknown(self, name: str, known: Mapping[str, int]) -> str:
        speller = self._speller
        if speller is None or speller[0] is not known:
            speller = self._speller = known, Speller(known)
        message = f"the knowledge base never mentions {shorten(spell_name(name))}"
        if nearest := speller[1].nearest(name):
            message += f"; did you mean {shorten(spell_name(nearest))}?"
        return message if self._warnings_left else f"{message} (no more of these will be shown)"

    @contextmanager
    def _locked_within(self, budget: Budget) -> Iterator[None]:
        if not self.lock.acquire(timeout=min(budget.remaining, TIMEOUT_MAX)):
            raise budget.expired()
        try:
            yield
        finally:
            self.lock.release()
