"""The state behind a KnowledgeBase: its store, its engine, and the lock that guards them.

Every question reaches the engine through `consult`. Assumptions belong to the thread or task
that made them. `interrupts.py` says why none of this can be left half done.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import replace
from threading import RLock
from typing import Any, TypeVar

from cnf.coercion.convert import SentenceLike, as_document, as_sentence
from cnf.entry import Entry
from cnf.formats.document import Document
from cnf.formats.review import review_beside
from cnf.parsing.parser import parse_from
from cnf.sentence import And, Not, Sentence, Symbol
from cnf.support import fast_paths
from cnf.support.sympy_names import SympySymbols, register_symbol
from kb.engine.engine import Engine
from kb.engine.exits import Held
from kb.engine.fast_path import consult
from kb.engine.interrupts import Setting
from kb.engine.labels import review_assumed_labels, review_told_labels
from kb.engine.literal_entries import LiteralEntries
from kb.engine.spelling import Speller
from kb.engine.store import Store
from kb.fields import SessionFields
from solvers.budget import UNLIMITED, Budget

Value = TypeVar("Value")
Warn = Callable[[Sentence, Mapping[str, int], Budget], None]


class Session(SessionFields):
    def __init__(self, store: Store, assumed: tuple[Entry, ...] = ()) -> None:
        self.store = store
        self.mutex = RLock()
        self.assumed = ContextVar("assumed", default=assumed)
        self.warn: Warn = Speller().warn_of_unknown_symbols
        self.engine: Engine | None = None
        self._literals = LiteralEntries()

    @property
    def lock(self) -> Held:
        """For one `with` statement."""
        return Held(self.mutex)

    def consult(self, question: Callable[..., Value], budget: Budget, *arguments: Any) -> Value:
        """Call `question(engine, budget, *arguments)`, with the caller's assumptions in force."""
        return consult(self, question, budget, arguments)

    def tell(self, document: Document, labelled_by_key: Sequence[Entry] = ()) -> None:
        with self.lock:
            engine = self.prepared(UNLIMITED)
            if labelled_by_key:
                engine.remove_query(UNLIMITED)
                review_told_labels(document, labelled_by_key, engine.circuit.variables)
            self.store.sympy_symbols |= self._checked(document.sympy_symbols)
            engine.add(self.store.keyed(document))

    def retract(self, target: SentenceLike) -> None:
        if not isinstance(target, str | Entry | Document):
            target = self.read(target)
        with self.lock:
            self.prepared(UNLIMITED).remove(self.store.find(target))
            if self.store.lets or self.store.schemas:
                self.store.forget(target)

    def assuming(self, items: Sequence[Any], value: Value) -> Setting[Value]:
        def new_assumptions() -> tuple[Entry, ...]:
            if fast_paths.ENABLED and (assumed := self._with_literals(items)) is not None:
                return assumed
            document = as_document(items, scope=self.store.scope)
            with self.lock:
                self._review_assumptions(document)
            return *self.assumed.get(), *(replace(each, assumed=True) for each in document.entries)

        # They are encoded at once, so that one which is past a limit fails where it is assumed.
        return Setting(
            self.assumed, new_assumptions, lambda: self.consult(lambda *_: value, UNLIMITED)
        )

    def read(self, query: SentenceLike) -> Sentence:
        if type(query) is str:
            return parse_from(query, "<text>", scope=self.store.scope)
        met: SympySymbols = {}
        sentence = as_sentence(query, met, self.store.scope)
        self._checked(met)
        return sentence

    def reader(self) -> Callable[[SentenceLike], Sentence | str]:
        """For a batch. Text is left for a worker to parse, unless it may need a value of `let`."""
        scope = self.store.scope
        is_plain = not scope

        def read(query: SentenceLike) -> Sentence | str:
            if is_plain and type(query) is str:
                return query
            return as_sentence(query, scope=scope) if isinstance(query, str) else self.read(query)

        return read

    def frozen(self) -> Session:
        """An immutable copy of this session, with its assumptions."""
        with self.lock:
            copy = Session(self.store.frozen(), self.assumed.get())
        copy.warn = self.warn
        return copy

    def is_still(self, frozen: Session) -> bool:
        return self.store.is_still(frozen.store) and self.assumed.get() is frozen.assumed.get()

    def prepared(self, budget: Budget) -> Engine:
        engine, assumed = self.engine, self.assumed.get()
        if engine is None or engine.prepared_for is not assumed:
            if engine is None or not engine.is_valid:
                engine = self.engine = self._new_engine()
            engine.prepare(assumed, budget)
        return engine

    def _with_literals(self, items: Sequence[Any]) -> tuple[Entry, ...] | None:
        """The assumptions with these added, if all are literals of known symbols."""
        with self.lock:
            engine = self.prepared(UNLIMITED)
            engine.remove_query(UNLIMITED)
            known, has_constants = engine.circuit.variables, bool(self.store.scope)
            found = self._literals.of(items, known, has_constants, engine.variables)
            if found is None:
                return None
            assumed = self.assumed.get() + tuple(found[0])
            engine.prepare_with_literals(assumed, found[1])
            return assumed

    def _review_assumptions(self, document: Document) -> None:
        if document.sympy_symbols:
            self.store.sympy_symbols |= self._checked(document.sympy_symbols)
        engine = self.prepared(UNLIMITED)
        engine.remove_query(UNLIMITED)  # or the last query's symbols would count as known
        known = engine.circuit.variables
        explained = review_assumed_labels(document, known)
        new = {
            name: 0
            for entry in document.entries
            for name in _names_in(entry.sentence)
            if name not in known
        }
        if new or document.ambiguities:
            review_beside(document, new, ChainMap(new, known), self.store.lookalikes)
            explained.update(document.ambiguities_if_new)
            unknown = And(Symbol(name) for name in new if name not in explained)
            self.warn(unknown, engine.variables, UNLIMITED)

    def _new_engine(self) -> Engine:
        return Engine(self.store)

    def _checked(self, met: SympySymbols) -> SympySymbols:
        for name, identity in met.items():
            earlier = self.store.sympy_symbols.get(name, identity)
            if earlier != identity and name in self.consult(Engine.in_order, UNLIMITED):
                register_symbol({name: earlier}, name, identity)
        return met


def _names_in(sentence: Sentence) -> tuple[str, ...]:
    """Most assumptions are literals, which need no traversal."""
    atom = sentence.args[0] if type(sentence) is Not else sentence
    return (atom.name,) if type(atom) is Symbol else sentence.symbols
