"""The knowledge base as users see it. It stores entries and hands each question to its module."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from cnf.convert import SentenceLike, as_entries, as_sentence, entries_to_cnf
from cnf.dimacs.writer import dimacs_lines
from cnf.documents import load_document
from cnf.entry import Entry
from cnf.errors import ArgumentError, NotToldError
from cnf.formula import Formula
from cnf.kb_format import Document, format_entries, parse_document
from cnf.reading import Readable
from cnf.sentence import Not, Sentence, Symbol
from cnf.writing import Writable, format_suffix, write_text
from kb import entailment
from kb.answer import Answer, Truth
from kb.batch.asking import Asking, as_query
from kb.batch.running import run_batch
from kb.reasoning import Reasoning
from kb.session import Session
from kb.store import Store
from solvers.budget import Budget, OutOfBudgetError
from solvers.garbage import without_collections


class KnowledgeBase(Reasoning):
    """Sentences that are taken to be true, and the questions that can be put to them.

    >>> kb = KnowledgeBase(["P => R", "R => Q"])
    >>> kb.ask("P => Q")
    <Answer entailed: P => Q>
    >>> kb.ask("Q").counterexample
    {'P': False, 'R': False, 'Q': False}
    """

    def __init__(self, sentences: SentenceLike | Iterable[SentenceLike] = ()) -> None:
        if isinstance(sentences, KnowledgeBase):
            self._session = Session(sentences._snapshot())
        else:
            self._session = Session(Store())
            self.tell(sentences)

    @classmethod
    def load(cls, path: Readable) -> KnowledgeBase:
        """Read a `.kb` or DIMACS file, told apart by content."""
        kb = cls()
        kb.tell_file(path)
        return kb

    def save(self, path: Writable) -> None:
        """Write the entries, atomically: as DIMACS for `.cnf` and `.dimacs`, else as sentences."""
        store = self._snapshot()
        entries = list(store.entries.values())
        if format_suffix(path) in (".cnf", ".dimacs"):
            write_text(path, dimacs_lines(entries_to_cnf(entries, store.declared)))
            return
        if store.declared:
            # The format has no declarations, and a tautology keeps a symbol just as well.
            mentioned = {name for entry in entries for name in entry.sentence.symbols}
            idle = [Symbol(name) for name in store.declared if name not in mentioned]
            entries += [Entry(symbol | ~symbol) for symbol in idle]
        write_text(path, format_entries(entries, store.closing_comments))

    def to_dimacs(self, query: SentenceLike | None = None) -> str:
        """DIMACS text for the knowledge base, or for it and the negation of `query`."""
        return "".join(dimacs_lines(self._formula(query)))

    @without_collections()
    def tell(
        self, sentence: SentenceLike | Iterable[SentenceLike], label: str | None = None
    ) -> None:
        """Add a sentence, or several. If one is refused, none is added."""
        if isinstance(sentence, str):
            document = parse_document(sentence)
        else:
            document = Document(as_entries(sentence))
        if isinstance(sentence, KnowledgeBase):
            document.declared = list(sentence._snapshot().declared)
        if label is not None:
            document.entries = [_labelled(document.entries, label)]
        self._session.tell(document)

    @without_collections()
    def tell_file(self, path: Readable) -> None:
        """Add what a `.kb` or DIMACS file holds."""
        self._session.tell(load_document(path))

    def retract(self, told: SentenceLike) -> None:
        """Take back an entry, the sentence with this label, or every copy of this sentence."""
        session = self._session
        with session.lock:
            session.retract(session.store.find(told))

    @contextmanager
    def assuming(self, *sentences: SentenceLike) -> Iterator[KnowledgeBase]:
        """Take these as true inside a `with` block, for questions from this thread or task."""
        with self._session.assuming([entry for item in sentences for entry in as_entries(item)]):
            yield self

    def ask(
        self,
        query: SentenceLike,
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        **options: Any,
    ) -> Answer:
        """Whether the query is true in every model. `options` go to the solver."""
        sentence = query if isinstance(query, Sentence) else as_sentence(query)
        method = entailment.choose_method(solver, seed, options)
        return self._session.ask(sentence, method, timeout, 1)

    def ask_many(
        self,
        queries: Iterable[SentenceLike],
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        executor: Executor | None = None,
        **options: Any,
    ) -> Generator[Answer]:
        """The answer to each query, lazily and in order. The timeout is for each.

        With an `executor`, a large or slow batch is shared among its workers.

        >>> [answer.entailed for answer in KnowledgeBase("P; P => Q").ask_many(["Q", "~P"])]
        [True, False]
        """
        job = Asking(entailment.choose_method(solver, seed, options), timeout)
        if isinstance(queries, str | bytes) or not isinstance(queries, Iterable):
            queries = as_entries(queries)
        return run_batch(self._session, job, map(as_query, queries), executor)

    def decide(
        self,
        query: SentenceLike,
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        **options: Any,
    ) -> Truth:
        """Whether the query is true in every model, in none, or in some."""
        session, budget, sentence = self._session, Budget(timeout), as_sentence(query)
        method = entailment.choose_method(solver, seed, options)
        try:
            with session.locked(budget):
                engine = session.engine(budget)
                session.warn_of_unknown_symbols(sentence, engine.variables, 1)
                return entailment.decide(engine, sentence, method, budget)
        except OutOfBudgetError:
            return Truth.UNKNOWN

    @property
    def symbols(self) -> tuple[str, ...]:
        """The name of every symbol, in order of first mention."""
        with self._session.lock:
            return tuple(self._session.engine().variables)

    def copy(self) -> KnowledgeBase:
        """An independent knowledge base with the same entries."""
        twin = type(self).__new__(type(self))
        twin._session = Session(self._snapshot())
        return twin

    __copy__ = copy

    def __len__(self) -> int:
        with self._session.lock:
            return len(self._session.store.entries)

    def __iter__(self) -> Iterator[Entry]:
        with self._session.lock:
            return iter(list(self._session.store.entries.values()))

    def __contains__(self, told: SentenceLike) -> bool:
        try:
            with self._session.lock:
                return bool(self._session.store.find(told))
        except NotToldError:
            return False

    def __repr__(self) -> str:
        return f"<KnowledgeBase of {len(self)} sentence{'s' * (len(self) != 1)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_session": self._snapshot()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _session=Session(state["_session"]))

    def _snapshot(self) -> Store:
        with self._session.lock:
            return self._session.store.copy()

    def _formula(self, query: SentenceLike | None = None) -> Formula:
        store = self._snapshot()
        denial = [] if query is None else [Entry(Not(as_sentence(query)))]
        assumed = [replace(entry, label=None) for entry in self._session.assumed]
        return entries_to_cnf([*store.entries.values(), *assumed, *denial], store.declared)


def ask(
    kb: KnowledgeBase | SentenceLike | Iterable[SentenceLike],
    query: SentenceLike,
    solver: str = "cdcl",
    *,
    timeout: float | None = None,
    seed: int = 0,
    **options: Any,
) -> Answer:
    """Whether `kb` entails the query. `kb` may also be sentences, or the Path of a file.

    >>> bool(ask("P => Q; P", "Q"))
    True
    """
    if not isinstance(kb, KnowledgeBase):
        kb = KnowledgeBase.load(kb) if isinstance(kb, os.PathLike) else KnowledgeBase(kb)
    sentence = query if isinstance(query, Sentence) else as_sentence(query)
    return kb._session.ask(sentence, entailment.choose_method(solver, seed, options), timeout, 1)


def _labelled(entries: list[Entry], label: str) -> Entry:
    if not isinstance(label, str) or not label:
        raise ArgumentError(f"a label is a string that is not empty, not {label!r}")
    if len(entries) != 1:
        raise ArgumentError(f"a label names one sentence, not {len(entries)}: join them with &")
    return replace(entries[0], label=unicodedata.normalize("NFC", label))
