"""The methods of KnowledgeBase that explain, repair, list and count."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from cnf.convert import SentenceLike, as_sentence
from cnf.entry import Entry
from cnf.sentence import And, Sentence, Symbol
from kb import entailment
from kb.explain.explanation import Explanation
from kb.explain.why import why
from kb.questions import abduction, backbone, conflicts, models, repairs
from kb.questions.arguments import read_literals, read_names
from kb.session import Session
from kb.snapshot import Snapshot
from solvers.budget import Budget, OutOfBudgetError
from solvers.incremental import Method

Item = TypeVar("Item")
Names = SentenceLike | Iterable[SentenceLike] | None


class Reasoning:
    """Each question honours `assuming` and needs a complete solver. When the time is up, `why`
    says so in its result and the others raise UndecidedError. An iterator answers for the
    knowledge base as it was at the call, and its timeout counts only its own work.
    """

    _session: Session

    def why(
        self,
        query: SentenceLike,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Explanation:
        """A minimal set of entries that entails the query, and the steps from them to it."""
        session, budget, sentence = self._session, Budget(timeout), as_sentence(query)
        method = _complete_method("why", solver, seed)
        try:
            with session.locked(budget):
                engine = session.engine(budget)
                session.warn_of_unknown_symbols(sentence, engine.variables, 1)
                snapshot = Snapshot.of_engine(engine, session.store.entries)
                return why(engine, snapshot, sentence, method, budget)
        except OutOfBudgetError as error:
            answer = entailment.undecided(sentence, error)
            return Explanation(answer, minimal=False, cut_short=answer.reason)

    def conflict(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> list[Entry]:
        """A minimal list of entries that contradict each other; empty when there is none."""
        return next(conflicts.conflicts(*self._begin("conflict", solver, timeout, seed)), [])

    def conflicts(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[list[Entry]]:
        """Every minimal conflict."""
        return _lazily(conflicts.conflicts, *self._begin("conflicts", solver, timeout, seed))

    def repairs(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[list[Entry]]:
        """Every minimal list of entries to retract, smallest first. When consistent, just []."""
        return _lazily(repairs.repairs, *self._begin("repairs", solver, timeout, seed))

    def redundant(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[Entry]:
        """Each entry that follows from the others. Retracting one may make another needed."""
        return _lazily(conflicts.redundant, *self._begin("redundant", solver, timeout, seed))

    def backbone(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> dict[str, bool]:
        """The symbols that have one value in every model. Raises InconsistentError with none."""
        return backbone.backbone(*self._begin("backbone", solver, timeout, seed))

    def models(
        self,
        over: Names = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Iterator[dict[str, bool]]:
        """Every model once, or every way in which models set the symbols in `over`."""
        snapshot, method, budget = self._begin("models", solver, timeout, seed)
        names = None if over is None else read_names(over, snapshot.variables)
        self._session.warn_of_unknown_symbols(And(*map(Symbol, names or ())), snapshot.variables, 1)
        return _lazily(models.models, snapshot, method, budget, names)

    def count(self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0) -> int:
        """The exact number of models. One counter serves for every complete solver."""
        snapshot, _, budget = self._begin("count", solver, timeout, seed)
        return models.count(snapshot, budget)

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
        sentence = as_sentence(query)
        snapshot, method, budget = self._begin("abduce", solver, timeout, seed)
        literals = None if among is None else read_literals(among, snapshot.variables)
        mentioned = And(sentence, *(Symbol(name) for name, _ in literals or ()))
        self._session.warn_of_unknown_symbols(mentioned, snapshot.variables, 1)
        return _lazily(abduction.abduce, snapshot, method, budget, sentence, literals)

    def _begin(
        self, question: str, solver: str, timeout: float | None, seed: int
    ) -> tuple[Snapshot, Method, Budget]:
        session, budget = self._session, Budget(timeout)
        method = _complete_method(question, solver, seed)
        with session.locked(budget):
            return Snapshot.of_engine(session.engine(budget), session.store.entries), method, budget


def _complete_method(question: str, solver: str, seed: int) -> Method:
    method = entailment.choose_method(solver, seed, {})
    method.solver._require_complete(question)
    return method


def _lazily(
    question: Callable[..., Iterator[Item]],
    snapshot: Snapshot,
    method: Method,
    budget: Budget,
    *more: object,
) -> Iterator[Item]:
    """The clock stands still while the caller has control."""

    def items(remaining: float) -> Iterator[Item]:
        budget.resume(remaining)
        for item in question(snapshot, method, budget, *more):
            remaining = budget.remaining
            yield item
            budget.resume(remaining)

    return items(budget.remaining)
