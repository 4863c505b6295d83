"""The knowledge base as users see it. A method checks its arguments and calls one question.

A question is imported by its method, so that a first `ask` waits for none of the others.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import nullcontext
from copy import deepcopy
from dataclasses import replace
from functools import partial, wraps
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cnf.coercion.convert import SentenceLike, as_document, as_items, as_queries, labelled
from cnf.coercion.misuse import of_second_argument
from cnf.entry import Entry
from cnf.errors import (
    ArgumentTypeError,
    LimitError,
    NotToldError,
)
from cnf.feature import Feature
from cnf.formats.dimacs.entries import document_lines
from cnf.formats.document import Counting, Document
from cnf.formats.reading import Readable
from cnf.formats.table import load_document, save_document
from cnf.formats.writing import Writable
from cnf.sentence import FALSE, And, Sentence, Symbol, is_many
from cnf.support.limits import MAX_SAMPLES
from kb.batch.answering import Asking
from kb.batch.running import run_batch
from kb.engine import fast_path, pickling
from kb.engine.engine import Engine
from kb.engine.interrupts import Setting
from kb.engine.session import Session
from kb.engine.snapshot import Snapshot
from kb.engine.store import Store
from kb.questions import decide
from kb.questions.arguments import (
    read_count,
    read_literals,
    read_names,
    read_priors,
    read_repair_terms,
    read_weights,
)
from kb.questions.file_lines import (
    checked_lines,
    multiplier_for,
    priors_of,
    warn_of_auxiliary_variables,
    warn_of_lines_left_aside,
)
from kb.questions.lazy import lazily
from kb.results.answer import Answer, Assignment, Truth, undecided
from solvers.budget import UNLIMITED, Budget, OutOfBudgetError
from solvers.garbage import without_collections
from solvers.method import Method, choose_method, complete_method
from solvers.options import checked_seed

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from fractions import Fraction

    from kb.questions.counting import Models
    from kb.results.answer_report import AnswerReport
    from kb.results.check import CheckReport
    from kb.results.count import CountReport
    from kb.results.difference import Difference
    from kb.results.explanation import Explanation
    from kb.results.optimum import Optimum

Item = TypeVar("Item")
Names = SentenceLike | Iterable[SentenceLike] | None
Tell = TypeVar("Tell", bound=Callable[..., None])


def _doubting_a_second_sentence(tell: Tell) -> Tell:
    """Only here can it be seen whether the label was given by keyword, and so on purpose."""

    @wraps(tell)
    def checked(*arguments: Any, **keywords: Any) -> None:
        if len(arguments) == 3:
            of_second_argument(arguments[2])
        tell(*arguments, **keywords)

    return cast(Tell, checked)


class KnowledgeBase:
    """Sentences that are taken to be true, and the questions that can be put to them.

    Each question honours `assuming`. When the time is up, `ask`, `decide` and `why` say so in their
    result, and the others raise UndecidedError. An iterator answers for the knowledge base as it
    was at the call, and its timeout counts only its own work.

    >>> kb = KnowledgeBase(["P => R", "R => Q"])
    >>> kb.ask("P => Q")
    <Answer entailed: P => Q>
    >>> kb.ask("Q").counterexample
    {'P': False, 'R': False, 'Q': False}
    """

    def __init__(self, sentences: SentenceLike | Iterable[SentenceLike] = ()) -> None:
        if isinstance(sentences, KnowledgeBase):
            self._session = Session(sentences._store())
        else:
            self._session = Session(Store())
            self.tell(sentences)

    @classmethod
    def load(cls, path: Readable) -> KnowledgeBase:
        """Read a file of sentences, DIMACS, a table of rules, or a feature model."""
        kb = cls()
        kb.tell_file(path)
        return kb

    def save(self, path: Writable) -> None:
        """Write the entries, atomically: as DIMACS or a table if the suffix says so."""
        save_document(self._store().document(), path)

    def to_dimacs(self, query: SentenceLike | None = None) -> str:
        """DIMACS text for the knowledge base, or for it and the negation of `query`."""
        document = self._store().document()
        document.entries += [replace(entry, label=None) for entry in self._session.assumed.get()]
        denied = None if query is None else self._session.read(query)
        return "".join(document_lines(document, denied))

    @_doubting_a_second_sentence
    def tell(
        self, sentence: SentenceLike | Iterable[SentenceLike], label: str | None = None
    ) -> None:
        """Add a sentence, or several. If one is refused, none is added."""
        without_collections(lambda: self._session.tell(*_document(sentence, label)))

    def tell_file(self, path: Readable) -> None:
        """Add what a file holds."""
        without_collections(lambda: self._session.tell(load_document(path)))

    def retract(self, told: SentenceLike) -> None:
        """Take back an entry, the sentence with this label, or every copy of this sentence."""
        self._session.retract(told)

    def assuming(self, *sentences: SentenceLike) -> Setting[KnowledgeBase]:
        """Take these as true inside a `with` block, for questions from this thread or task.

        A symbol that the knowledge base lacks draws a warning, and so does a label that is a
        symbol: `{"Towbar": True}` is a choice, but `{"Towbar": "yes"}` is a labelled sentence.
        """
        items = [each for item in sentences for each in as_items(item)]
        return self._session.assuming(lambda: as_document(items), self)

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
        return fast_path.ask(self._session, query, solver, seed, options, timeout)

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
        session, job = self._session, Asking(choose_method(solver, seed, options), timeout)
        queries = queries if is_many(queries) else as_queries(queries)
        read = map(lambda query: query if type(query) is str else session.read(query), queries)  # noqa: C417
        return run_batch(session, job, read, executor)

    def reports(
        self,
        queries: Iterable[SentenceLike | tuple[SentenceLike, str | None]],
        solver: str = "cdcl",
        *,
        as_json: bool = False,
        timeout: float | None = None,
        seed: int = 0,
        executor: Executor | None = None,
        **options: Any,
    ) -> Generator[AnswerReport]:
        from kb.batch.reporting import Reporting, read_labelled

        job = Reporting(choose_method(solver, seed, options), timeout, as_json)
        queries = queries if is_many(queries) else as_queries(queries)
        read = map(partial(read_labelled, self._session), queries)
        return run_batch(self._session, job, read, executor)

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
        session, budget, sentence = self._session, Budget(timeout), self._session.read(query)
        method = choose_method(solver, seed, options)
        try:
            return session.consult(decide.decide, budget, sentence, method, session.warn)
        except OutOfBudgetError:
            return Truth.UNKNOWN

    def why(
        self,
        query: SentenceLike,
        *,
        method: str | None = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Explanation:
        """A minimal set of entries that entails the query, and the steps from them to it.

        `method` asks for a proof by "resolution", or by "forward" or "backward" chaining.
        """
        from kb.explain.why import explainer
        from kb.results.explanation import Explanation

        session, budget, sentence = self._session, Budget(timeout), self._session.read(query)
        explain, solving = explainer(method), complete_method("why", solver, seed)
        try:
            return session.consult(explain, budget, sentence, solving, session.warn)
        except OutOfBudgetError as error:
            answer = undecided(sentence, error)
            return Explanation(answer, minimal=False, cut_short=answer.reason, method=method)

    def model(
        self, solver: str = "cdcl", *, timeout: float | None = None, seed: int = 0, **options: Any
    ) -> Assignment[bool] | None:
        """One model, or None when there is none."""
        return decide.model_of(self.ask(FALSE, solver, timeout=timeout, seed=seed, **options))

    def simplify(
        self,
        sentence: SentenceLike,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Sentence:
        """A sentence with no more literals that agrees with this one in every model."""
        from kb.questions.simplification import simplify

        given = self._session.read(sentence)
        snapshot, method, budget = self._begin("simplify", solver, timeout, seed)
        self._session.warn(given, snapshot.variables, budget)
        return simplify(snapshot, method, budget, given)

    def check(
        self,
        baseline: KnowledgeBase | None = None,
        *,
        conflicts: int = 1,
        redundant: bool = False,
        reasons: bool = False,
        keep: Names = None,
        costs: Mapping[Any, Any] | None = None,
        most_traced: int | None = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> CheckReport:
        from kb.lint.check import CheckOptions, check

        method = complete_method("check", solver, seed)
        old = None if baseline is None else _session_of(baseline, "check")
        conflicts = read_count(conflicts, "conflicts", least=1)
        most_traced = None if most_traced is None else read_count(most_traced, "most_traced")
        with self._session.lock:
            kept, prices = read_repair_terms(self._session.store, keep, costs)
        options = CheckOptions(conflicts, redundant, reasons, kept, prices, most_traced)
        return check(self._session, old, options, method, Budget(timeout))

    def conflict(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> list[Entry]:
        """A minimal list of entries that contradict each other; empty when there is none."""
        from kb.questions import mus_enumeration

        return next(mus_enumeration.conflicts(*self._begin("conflict", solver, timeout, seed)), [])

    def conflicts(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[list[Entry]]:
        """Every minimal conflict."""
        from kb.questions import mus_enumeration

        return self._each(mus_enumeration.conflicts, solver, timeout, seed)

    def repairs(
        self,
        *,
        keep: Names = None,
        costs: Mapping[Any, Any] | None = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Iterator[list[Entry]]:
        """Every minimal list of entries to retract, cheapest first. When consistent, just [].

        None has an entry in `keep`. To give one up costs 1, or what `costs` says. Both name
        entries as `retract` does.
        """
        from kb.questions.mcs import repairs

        with self._session.lock if keep is not None or costs else nullcontext():
            snapshot, method, budget = self._begin("repairs", solver, timeout, seed)
            kept, prices = read_repair_terms(self._session.store, keep, costs)
        return lazily(repairs(snapshot, method, budget, kept, prices), budget)

    def minimize(
        self,
        weights: Any = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        interruptible: bool = False,
    ) -> Optimum:
        """The model of least cost, where each sentence in `weights` costs its weight if it is true.

        Without weights, each symbol costs 1. When the time is up, it is the best so far.

        >>> KnowledgeBase("Motor | Pedals").minimize({"Motor": 900, "Pedals": 30}).cost
        30
        """
        return self._optimize(weights, False, solver, timeout, seed, interruptible)

    def maximize(
        self,
        weights: Any = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        interruptible: bool = False,
    ) -> Optimum:
        """As `minimize`, for the greatest sum."""
        return self._optimize(weights, True, solver, timeout, seed, interruptible)

    def prices(
        self,
        table: Readable | None = None,
        *,
        attribute: str | None = None,
        column: str | None = None,
    ) -> list[tuple[Sentence, Fraction]] | None:
        from kb.questions.prices import read_prices

        return read_prices(self.symbols, dict(self.features), table, attribute, column)

    def redundant(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[Entry]:
        """Each entry that follows from the others. Retracting one may make another needed."""
        from kb.questions import redundancy

        return self._each(redundancy.redundant, solver, timeout, seed)

    def backbone(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Assignment[bool]:
        """The symbols that have one value in every model. Raises InconsistentError with none."""
        from kb.questions import backbone

        budget, method = Budget(timeout), complete_method("backbone", solver, seed)
        return self._session.consult(backbone.backbone, budget, method)

    def models(
        self,
        over: Names = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        file_lines: bool = False,
    ) -> Iterator[Assignment[bool]]:
        """Every model once, or every way in which models set the symbols in `over`."""
        from kb.questions import models

        if file_lines and over is None and self.counting_lines:
            over = self.counting_lines.shown
        snapshot, method, budget = self._begin("models", solver, timeout, seed)
        names = None if over is None else read_names(over, snapshot.variables)
        self._session.warn(And(*map(Symbol, names or ())), snapshot.variables, budget)
        warn_of_lines_left_aside(self._session.store.counting, "models", over is not None)
        return lazily(models.models(snapshot, method, budget, names), budget)

    def count(
        self,
        over: Names = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> int:
        """The exact number of models, or of the ways in which they set the symbols in `over`.

        One counter serves for every complete solver.
        """
        return cast(int, self._models("count", over, solver, timeout, seed).total())

    def count_report(
        self,
        over: Names = None,
        *,
        each: bool = False,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> CountReport:
        from kb.results.count import CountReport

        lines = checked_lines(self.counting_lines)
        models = self._models("count", over, solver, timeout, seed, file_lines=True)
        multiplier = (
            lines.multiplier if over is None else multiplier_for(lines, models.over, self.symbols)
        )
        total = models.total() * multiplier
        marginals = models.marginals(multiplier) if each else None
        is_weighted = bool(lines.weights) or total.denominator > 1 or total < 0
        satisfiable = bool(total) or (
            bool(lines.weights) and self.model(timeout=timeout) is not None
        )
        return CountReport(total, marginals, satisfiable, is_weighted)

    def marginals(
        self,
        over: Names = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Assignment[int]:
        """For each symbol, the number of models in which it is true."""
        return self._models("marginals", over, solver, timeout, seed).marginals()

    def sample(
        self,
        n: int,
        seed: int = 0,
        *,
        over: Names = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        file_lines: bool = False,
    ) -> list[Assignment[bool]]:
        """`n` models, each drawn uniformly and apart from the others, so they may repeat."""
        if read_count(n, "n") > MAX_SAMPLES:
            raise LimitError(f"n is past the limit of {MAX_SAMPLES:,} models")
        return list(
            self.iter_samples(
                n, seed, over=over, solver=solver, timeout=timeout, file_lines=file_lines
            )
        )

    def iter_samples(
        self,
        n: int,
        seed: int = 0,
        *,
        over: Names = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        file_lines: bool = False,
    ) -> Iterator[Assignment[bool]]:
        """As `sample`, lazily and with no limit on `n`."""
        count = read_count(n, "n")
        models = self._models("sample", over, solver, timeout, seed, file_lines)
        return lazily(models.sample(count, checked_seed(seed)), models.budget)

    def probability(
        self,
        query: SentenceLike,
        weights: Mapping[Any, Any] | None = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        file_lines: bool = False,
    ) -> Fraction:
        """The chance of the query, given the knowledge base.

        Beforehand each symbol is true by itself, with its chance in `weights` or else 1/2.

        >>> KnowledgeBase("Rain | Sprinkler").probability("Rain", {"Rain": 0.2})
        Fraction(1, 3)
        """
        from kb.questions.counting import probability

        complete_method("probability", solver, seed)
        session, budget, sentence = self._session, Budget(timeout), self._session.read(query)
        known = session.consult(Engine.in_order, budget)
        priors = read_priors(weights, known)
        if file_lines:
            priors = priors_of(checked_lines(self.counting_lines)) | priors
        session.warn(And(sentence, *map(Symbol, priors)), known, budget)
        warn_of_lines_left_aside(session.store.counting, "probability", False, priors)
        return probability(session, budget, sentence, priors)

    def abduce(
        self,
        query: SentenceLike,
        among: Names = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Iterator[list[Sentence]]:
        """Every minimal consistent list of literals from `among` that would make the query follow.

        By default `among` is each symbol outside the query, and its negation.
        """
        from kb.questions import abduction

        sentence = self._session.read(query)
        snapshot, method, budget = self._begin("abduce", solver, timeout, seed)
        literals = None if among is None else read_literals(among, snapshot.variables)
        mentioned = And(sentence, *(Symbol(name) for name, _ in literals or ()))
        self._session.warn(mentioned, snapshot.variables, budget)
        return lazily(abduction.abduce(snapshot, method, budget, sentence, literals), budget)

    def diff(
        self,
        new: KnowledgeBase,
        *,
        absent: str | None = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Difference:
        """How the models of `new` differ from these.

        A symbol that one of the two lacks is "free" there or "off", as `absent` says. By default it
        is off between two feature models, and otherwise free.
        """
        from kb.questions.difference import difference

        other = _session_of(new, "diff")
        budget, method = Budget(timeout), complete_method("diff", solver, seed)
        return difference(self._session.frozen(), other.frozen(), absent, method, budget)

    @property
    def symbols(self) -> tuple[str, ...]:
        """The name of every symbol, in order of first mention."""
        return tuple(self._session.consult(Engine.in_order, UNLIMITED))

    @property
    def attributes(self) -> Assignment[dict[str, Any]]:
        """The attributes of each feature that came from a feature model."""
        features = self.features.items()
        return Assignment((name, deepcopy(dict(each.attributes))) for name, each in features)

    @property
    def features(self) -> Mapping[str, Feature]:
        with self._session.lock:
            return MappingProxyType(self._session.store.features.copy())

    @property
    def counting_lines(self) -> Counting | None:
        return self._session.store.counting

    def copy(self) -> KnowledgeBase:
        """An independent knowledge base with the same entries."""
        twin = type(self).__new__(type(self))
        twin._session = Session(self._store())
        return twin

    __copy__ = copy

    def __len__(self) -> int:
        with self._session.lock:
            return len(self._session.store.entries)

    def __iter__(self) -> Iterator[Entry]:
        with self._session.lock:
            return iter(self._session.store.listed())

    def __contains__(self, told: SentenceLike) -> bool:
        try:
            with self._session.lock:
                return bool(self._session.store.find(told))
        except NotToldError:
            return False

    def __repr__(self) -> str:
        return f"<KnowledgeBase of {len(self)} sentence{'s' * (len(self) != 1)}>"

    def _repr_html_(self) -> str:
        from kb.results.notebook import ENTRIES_SHOWN, knowledge_html

        with self._session.lock:
            return knowledge_html(self._session.store.listed(ENTRIES_SHOWN), len(self))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_session": without_collections(pickling.to_plain, self._store())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        stored = state["_session"]
        read = pickling.from_plain if isinstance(stored, dict) else pickling.from_version_1
        vars(self).update(state, _session=Session(without_collections(read, stored)))

    def _store(self) -> Store:
        with self._session.lock:
            return self._session.store.copy()

    def _begin(
        self, question: str, solver: str, timeout: float | None, seed: int
    ) -> tuple[Snapshot, Method, Budget]:
        budget, method = Budget(timeout), complete_method(question, solver, seed)
        return self._session.consult(Snapshot.of_engine, budget), method, budget

    def _models(
        self,
        question: str,
        over: Names,
        solver: str,
        timeout: float | None,
        seed: int,
        file_lines: bool = False,
    ) -> Models:
        from kb.questions.counting import Models

        weights = None
        if file_lines:
            lines = checked_lines(self.counting_lines)
            weights = lines.weights
            over = lines.shown if over is None else over
            if over is None:
                warn_of_auxiliary_variables(lines, question)
        else:
            warn_of_lines_left_aside(self.counting_lines, question, over is not None)
        complete_method(question, solver, seed)
        session, budget, names = self._session, Budget(timeout), None
        if over is not None:
            known = session.consult(Engine.in_order, budget)
            names = list(dict.fromkeys(read_names(over, known)))
            session.warn(And(*map(Symbol, names)), known, budget)
        return Models(session, budget, names, weights)

    def _optimize(
        self,
        weights: object,
        is_maximum: bool,
        solver: str,
        timeout: float | None,
        seed: int,
        interruptible: bool,
    ) -> Optimum:
        from kb.questions.optimum import optimize

        session, budget, method = self._session, Budget(timeout), choose_method(solver, seed, {})
        snapshot = session.consult(Snapshot.of_engine, budget)
        terms = read_weights(weights, snapshot.variables, session.read)
        session.warn(And(sentence for sentence, _ in terms), snapshot.variables, budget)
        return optimize(snapshot, method, budget, terms, is_maximum, interruptible)

    def _each(
        self, question: Callable[..., Iterator[Item]], solver: str, timeout: float | None, seed: int
    ) -> Iterator[Item]:
        snapshot, method, budget = self._begin(question.__name__, solver, timeout, seed)
        return lazily(question(snapshot, method, budget), budget)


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
    return fast_path.ask(kb._session, query, solver, seed, options, timeout)


def _session_of(kb: object, question: str) -> Session:
    if not isinstance(kb, KnowledgeBase):
        raise ArgumentTypeError(f"{question} takes a KnowledgeBase, not {type(kb).__name__}")
    return kb._session


def _document(
    sentences: SentenceLike | Iterable[SentenceLike], label: str | None
) -> tuple[Document, list[Entry]]:
    """Also the entries whose labels were the keys of a mapping."""
    labelled_by_key: list[Entry] = []
    if isinstance(sentences, KnowledgeBase):
        document = replace(sentences._store().document(), closing_comments=[], has_exact_names=True)
    else:
        document = as_document(sentences, labelled_by_key)
    return (document, labelled_by_key) if label is None else (labelled(document, label), [])
