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
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cnf.coercion.convert import SentenceLike, as_document, as_items, as_queries, labelled
from cnf.coercion.misuse import of_second_argument
from cnf.coercion.sentence_like import SentencesLike
from cnf.entry import Entry
from cnf.errors import (
    ArgumentTypeError,
    EntailWarning,
    LimitError,
    NotToldError,
    warn,
)
from cnf.formats.document import Counting, Document, Objective
from cnf.formats.reading import Readable
from cnf.formats.table import as_dimacs, load_document, save_document
from cnf.formats.writing import Writable
from cnf.grounding import Scope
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
    read_switch,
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

Item = TypeVar("Item")
Names = SentencesLike | None
Key = TypeVar("Key", bound=SentenceLike)  # a variable, since Mapping is invariant in its keys
Tell = TypeVar("Tell", bound=Callable[..., None])

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from decimal import Decimal
    from fractions import Fraction

    from cnf.formats.configurations import Configuration
    from kb.configuration.configurator import Configurator
    from kb.questions.counting import Models
    from kb.results.answer_report import AnswerReport
    from kb.results.check import CheckReport
    from kb.results.count import CountReport
    from kb.results.cover import Cover, Coverage
    from kb.results.difference import Difference
    from kb.results.explanation import Explanation
    from kb.results.feature_tree import FeatureTree
    from kb.results.minimal_form import MinimalForm
    from kb.results.optimum import Optimum
    from kb.results.validation import Validation

    Number = int | float | Fraction | Decimal | str
    Choices = Mapping[Key, object] | Iterable[SentenceLike] | SentenceLike | Configuration
    Weights = (
        Mapping[Key, Number] | Iterable[SentenceLike | tuple[SentenceLike, Number]] | SentenceLike
    )


def _warning_of_a_second_sentence(tell: Tell) -> Tell:
    """Warns of `tell("P", "Q")`. Only a wrapper can see that the label was not a keyword."""

    @wraps(tell)
    def checked(*arguments: Any, **keywords: Any) -> None:
        if len(arguments) == 3:
            of_second_argument(arguments[2])
        tell(*arguments, **keywords)

    return cast(Tell, checked)


class KnowledgeBase:
    """Sentences that are taken to be true, and the questions that can be put to them.

    Each question honours `assuming`. When the time runs out, `ask`, `decide`, `why`, `check`,
    `minimize` and `maximize` say so in their result, and the others raise `UndecidedError`. An
    iterator answers for the knowledge base as it was at the call, and its timeout counts only its
    own work.

    `len(kb)` counts the entries, iteration gives each `Entry`, and `told in kb` says whether
    `retract(told)` would find one.

    Args:
        sentences: Whatever `tell` accepts.

    Raises:
        ParseError: Text is not a sentence.

    Examples:
        >>> kb = KnowledgeBase(["P => R", "R => Q"])
        >>> kb.ask("P => Q")
        <Answer entailed: P => Q>
        >>> kb.ask("Q").counterexample
        {'P': False, 'R': False, 'Q': False}
    """

    def __init__(self, sentences: SentencesLike | Document = ()) -> None:
        if isinstance(sentences, KnowledgeBase):
            self._session = Session(sentences._store())
        else:
            self._session = Session(Store())
            self.tell(sentences)

    @classmethod
    def load(cls, path: Readable, *, let: Mapping[str, object] | None = None) -> KnowledgeBase:
        """Read a knowledge base from a file.

        Args:
            path: A path or an open file. It holds sentences, DIMACS, a table of rules or a feature
                model, and may be compressed.
            let: Values in place of those that the file's `let` statements give, by name. A string
                is read as the text after `=`.

        Returns:
            A new knowledge base.

        Raises:
            ArgumentError: The file does not define a name in `let`, or its value cannot be read.
            FileError: The file cannot be read.
            ParseError: The content has an error.

        Examples:
            >>> from io import StringIO
            >>> KnowledgeBase.load(StringIO("P => Q; P"))
            <KnowledgeBase of 2 sentences>
        """
        kb = cls()
        if let is None:
            kb.tell_file(path)
        else:
            without_collections(lambda: kb._session.tell(load_document(path, let=let)))
        return kb

    def save(self, path: Writable) -> None:
        """Write the entries to a file. A path is replaced atomically.

        Args:
            path: A path or an open file. The suffix chooses DIMACS, OPB, a table, UVL (`.uvl`) or
                FeatureIDE's XML (`.xml`); the default is one sentence on each line.

        Raises:
            FileError: The file cannot be written.
            LimitError: A sum is too large for a feature model's connectives.

        Examples:
            >>> from io import StringIO
            >>> file = StringIO()
            >>> KnowledgeBase({"rule": "P -> Q"}).save(file)
            >>> file.getvalue()
            'rule: P => Q\\n'
        """
        save_document(self._store().document(), path)

    def to_dimacs(self, query: SentenceLike | None = None) -> str:
        """Encode the knowledge base and the current assumptions as DIMACS CNF.

        Args:
            query: If given, its negation is added, so the formula is unsatisfiable exactly when the
                query is entailed.

        Returns:
            The text, with the symbols' names in comments.

        Raises:
            ParseError: Text is not a sentence.

        Examples:
            >>> KnowledgeBase("P => Q").to_dimacs().splitlines()[-1]
            '-1 2 0'
        """
        document = self._store().document()
        document.entries += [replace(entry, label=None) for entry in self._session.assumed.get()]
        sentence = None if query is None else self._session.read(query)
        return "".join(as_dimacs(document, sentence))

    @_warning_of_a_second_sentence
    def tell(self, sentence: SentencesLike | Document, label: str | None = None) -> None:
        """Add a sentence, or several. If one is refused, none is added.

        Args:
            sentence: Text, a `Sentence`, a sympy expression, a mapping from labels to sentences or
                from symbols to truth values, another knowledge base, or an iterable of sentences.
            label: A name for the sentence, which explanations show and `retract` accepts.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: A label is already in use, or one label is given to several sentences.
            ArgumentTypeError: A value is not a sentence.

        Examples:
            >>> kb = KnowledgeBase()
            >>> kb.tell("Rain => Wet", label="weather")
            >>> [str(entry) for entry in kb]
            ['weather: Rain => Wet']
        """
        session = self._session
        without_collections(lambda: session.tell(*_document(sentence, label, session.store.scope)))

    def tell_file(self, path: Readable) -> None:
        """Add what a file holds. If it has an error, nothing is added.

        Args:
            path: A path or an open file, as for `load`.

        Raises:
            FileError: The file cannot be read.
            ParseError: The content has an error.

        Examples:
            >>> from io import StringIO
            >>> kb = KnowledgeBase("P")
            >>> kb.tell_file(StringIO("P => Q"))
            >>> len(kb)
            2
        """
        without_collections(lambda: self._session.tell(load_document(path, scope=self.constants)))

    def retract(self, told: SentenceLike | Document) -> None:
        """Remove what was told.

        Args:
            told: An `Entry`, a label, or a sentence, of which every copy is removed.

        Raises:
            NotToldError: No entry matches.

        Examples:
            >>> kb = KnowledgeBase(["rule: P => Q", "P"])
            >>> kb.retract("rule")
            >>> "P => Q" in kb
            False
        """
        self._session.retract(cast(SentenceLike, told))

    def assuming(self, *sentences: SentencesLike) -> Setting[KnowledgeBase]:
        """Take sentences as true inside a `with` block, for questions from this thread or task.

        A symbol that the knowledge base lacks draws a warning, and so does a label that is a
        symbol: `{"Towbar": True}` is a choice, but `{"Towbar": "yes"}` is a labelled sentence.

        Args:
            *sentences: Sentences, or mappings from symbols to truth values.

        Returns:
            A context manager for one use. Its `as` value is this knowledge base.

        Raises:
            ParseError: Text is not a sentence.

        Examples:
            >>> kb = KnowledgeBase("P => Q")
            >>> with kb.assuming("P"):
            ...     kb.ask("Q").entailed
            True
        """
        items = [each for item in sentences for each in as_items(item)]
        return self._session.assuming(items, self)

    def ask(
        self,
        query: SentenceLike,
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        **options: object,
    ) -> Answer:
        """Decide whether the query is true in every model.

        Args:
            query: The sentence to ask about.
            solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that
                there is no model.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            **options: Options of the solver, such as `noise=0.3` for WalkSAT.

        Returns:
            The answer, with a counterexample if the query is not entailed. Its `entailed` is None
            if the solver could not decide.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.

        Examples:
            >>> KnowledgeBase("P => Q; P").ask("Q")
            <Answer entailed: Q>
        """
        session = self._session
        if session.store.lets:
            query = session.read(query)
        return fast_path.ask(session, query, solver, seed, options, timeout)

    def ask_many(
        self,
        queries: Iterable[SentenceLike],
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        executor: Executor | None = None,
        **options: object,
    ) -> Generator[Answer]:
        """Ask many queries.

        Args:
            queries: The sentences to ask about.
            solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that
                there is no model.
            timeout: The time limit for each query in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            executor: Shares a large or slow batch among its workers. By default all runs in this
                process.
            **options: Options of the solver, such as `noise=0.3` for WalkSAT.

        Returns:
            The answer to each query, lazily and in order.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            WorkerError: A worker died or failed.

        Examples:
            >>> [answer.entailed for answer in KnowledgeBase("P; P => Q").ask_many(["Q", "~P"])]
            [True, False]
        """
        session = self._session
        job = Asking(choose_method(solver, seed, options), timeout)
        queries = queries if is_many(queries) else as_queries(queries, self.constants)
        return run_batch(session, job, map(session.reader(), queries), executor)

    def reports(
        self,
        queries: Iterable[SentenceLike | tuple[SentenceLike, str | None]],
        solver: str = "cdcl",
        *,
        as_json: bool = False,
        timeout: float | None = None,
        seed: int = 0,
        executor: Executor | None = None,
        **options: object,
    ) -> Generator[AnswerReport]:
        """Ask many queries, and render each answer as `entail ask` shows it.

        Args:
            queries: Sentences, or pairs of a sentence and its label.
            solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that
                there is no model.
            as_json: Whether to render JSON and not text. Only text needs a second search, for
                whether the negated query is entailed.
            timeout: The time limit for each query in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            executor: Shares a large or slow batch among its workers. By default all runs in this
                process.
            **options: Options of the solver, such as `noise=0.3` for WalkSAT.

        Returns:
            The report for each query, lazily and in order.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            WorkerError: A worker died or failed.

        Examples:
            >>> print(*KnowledgeBase("P; P => Q").reports([("Q", "goal")]))
            entailed: goal: Q
        """
        from kb.batch.reporting import Reporting, read_labelled

        job = Reporting(choose_method(solver, seed, options), timeout, as_json)
        listed = (
            queries
            if is_many(queries)
            else as_queries(cast(SentencesLike, queries), self.constants)
        )
        read = map(partial(read_labelled, self._session.reader()), listed)
        return run_batch(self._session, job, read, executor)

    def decide(
        self,
        query: SentenceLike,
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        **options: object,
    ) -> Truth:
        """Decide whether the query is true in every model, in none, or in some.

        Args:
            query: The sentence to ask about.
            solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that
                there is no model.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            **options: Options of the solver, such as `noise=0.3` for WalkSAT.

        Returns:
            One of the five values of `Truth`.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.

        Examples:
            >>> KnowledgeBase("P => Q; ~Q").decide("P").name
            'CONTRADICTED'
        """
        session, budget = self._session, Budget(timeout)
        sentence = session.read(query)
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
        """Explain why the query is entailed, or why it is not.

        Args:
            query: The sentence to ask about.
            method: None for an argument in the sentences as they were told. "resolution" gives a
                refutation. "forward" and "backward" give chaining over Horn clauses. "dpll" gives
                the clauses of KB ∧ ¬query, and the search tree of DPLL on them.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            A minimal set of entries that entails the query, with the steps from them to it; or else
            a counterexample.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            LimitError: The input is too large for the method.

        Examples:
            >>> [str(entry) for entry in KnowledgeBase("P => Q; R; P").why("Q").premises]
            ['P => Q', 'P']
        """
        from kb.explain.why import explainer
        from kb.results.explanation import Explanation

        session, budget = self._session, Budget(timeout)
        sentence = session.read(query)
        explain, solving = explainer(method), complete_method("why", solver, seed)
        try:
            return session.consult(explain, budget, sentence, solving, session.warn)
        except OutOfBudgetError as error:
            answer = undecided(sentence, error)
            return Explanation(answer, minimal=False, cut_short=answer.reason, method=method)

    def model(
        self,
        solver: str = "cdcl",
        *,
        timeout: float | None = None,
        seed: int = 0,
        **options: object,
    ) -> Assignment[bool] | None:
        """Find one model.

        Args:
            solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that
                there is no model.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            **options: Options of the solver, such as `noise=0.3` for WalkSAT.

        Returns:
            A value for every symbol, or None if there is no model.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out, or a model finder gave up.

        Examples:
            >>> KnowledgeBase("P; P => ~Q").model()
            {'P': True, 'Q': False}
        """
        return decide.model_of(self.ask(FALSE, solver, timeout=timeout, seed=seed, **options))

    def validate(
        self, choices: Choices[Key], complete: bool = False, *, timeout: float | None = None
    ) -> Validation:
        """Decide whether some model has all of these choices, and if none has, say why.

        Args:
            choices: A mapping or a table's row, from symbols to bools or to 0 and 1. None or NaN
                leaves a symbol out. Or a list or set of names and literals, such as "~Towbar".
            complete: Whether every other symbol is off. By default it is left open. Abstract
                features that a file's list of names leaves out follow from the rest.
            timeout: The time limit in seconds, or None for no limit.

        Returns:
            The verdict. The reasons are worked out when they are read.

        Raises:
            ArgumentError: A name is unknown, or a symbol is chosen to be both on and off.
            ArgumentTypeError: A value is not a truth value. Text such as "no" is not one.
            UndecidedError: The time ran out.

        Examples:
            >>> kb = KnowledgeBase("Towbar => Petrol; Hitch => Petrol")
            >>> result = kb.validate({"Towbar": True, "Hitch": True, "Petrol": False})
            >>> result.valid, result.take_back
            (False, {'Petrol': False})
        """
        from kb.configuration.validation import Validator

        budget = UNLIMITED if timeout is None else Budget(timeout)
        validator = self._session.consult(Validator.of, budget)
        return validator.validate(choices, read_switch(complete, "complete"), timeout, budget)

    def validate_many(
        self,
        configurations: Iterable[Choices[Key]] | os.PathLike[str],
        complete: bool = False,
        *,
        timeout: float | None = None,
        executor: Executor | None = None,
    ) -> Generator[Validation]:
        """Validate many configurations.

        Args:
            configurations: Each is as for `validate`. A pandas `DataFrame` stands for its rows,
                and a `Path` for the configurations in that file or folder.
            complete: Whether every symbol that is not chosen is off. By default it is left open.
            timeout: The time limit for each in seconds, or None for no limit.
            executor: Shares a large or slow batch among its workers. By default all runs in this
                process.

        Returns:
            The result for each, lazily and in order. One that cannot be read has an `error`, one
            for which the time ran out has a `reason`, and the batch goes on.

        Raises:
            ArgumentError: The timeout or the executor cannot be used.
            ArgumentTypeError: It is given one configuration, and not a list of them.
            FileError: The file cannot be read.
            ParseError: The file has a fault that concerns all its configurations.
            WorkerError: A worker died or failed.

        Examples:
            >>> kb = KnowledgeBase("~(Petrol & Diesel)")
            >>> orders = [["Petrol"], ["Petrol", "Diesel"], ["Deisel"]]
            >>> [result.verdict for result in kb.validate_many(orders)]
            ['valid', 'invalid', 'unreadable']
        """
        from kb.configuration.validation import Validator

        Budget(timeout)
        return self._session.consult(Validator.of, UNLIMITED).validate_many(
            configurations, read_switch(complete, "complete"), timeout, executor
        )

    def simplify(
        self,
        sentence: SentenceLike,
        form: str | None = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Sentence:
        """Shorten a sentence, given the knowledge base.

        Args:
            sentence: The sentence to shorten.
            form: "dnf" or "cnf" for that form, with the fewest literals.
                An `EntailWarning` says when it is not proved minimal. See `minimal_form`.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            A sentence that agrees with the given one in every model. Without `form`, it has no
            more literals.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.
            LimitError: The sentence is too large.

        Examples:
            >>> print(KnowledgeBase("P => Q").simplify("P & Q"))
            P
        """
        from kb.questions.simplification import simplify
        from kb.questions.two_level import sentence_of

        if form is not None:
            found = self.minimal_form(sentence, form, solver=solver, timeout=timeout, seed=seed)
            return sentence_of(found)
        given = self._session.read(sentence)
        snapshot, method, budget = self._begin("simplify", solver, timeout, seed)
        self._session.warn(given, snapshot.variables, budget)
        return simplify(snapshot, method, budget, given)

    def minimal_form(
        self,
        sentence: SentenceLike,
        form: str = "dnf",
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> MinimalForm:
        """Find a disjunctive or conjunctive normal form with the fewest literals.

        Assignments that the knowledge base rules out are don't-cares. The form has only the
        sentence's own symbols.

        Args:
            sentence: The sentence to minimize.
            form: "dnf" or "cnf".
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds. With None, the first form may take any time, and
                the search for a shorter one stops after 10 seconds.
            seed: The seed of the solver's random choices.

        Returns:
            The best form that was found, whether it is proved minimal, and its Karnaugh map.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The form, the solver or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out before any form was found.
            LimitError: The sentence or its form is too large.

        Examples:
            >>> found = KnowledgeBase("~(P & Q)").minimal_form("P xor Q", "dnf")
            >>> print(found.sentence, found.optimal)
            P | Q True
        """
        from kb.questions.two_level import minimal_form

        given = self._session.read(sentence)
        snapshot, method, budget = self._begin("simplify", solver, timeout, seed)
        self._session.warn(given, snapshot.variables, budget)
        return minimal_form(snapshot, method, budget, given, form)

    def check(
        self,
        baseline: KnowledgeBase | None = None,
        *,
        conflicts: int = 1,
        redundant: bool = False,
        reasons: bool = False,
        keep: Names = None,
        costs: Mapping[Key, Number] | None = None,
        most_traced: int | None = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> CheckReport:
        """Check consistency, and look for dead symbols and rules that have no effect.

        Args:
            baseline: An older version. Only findings that it lacks are reported, and a repair
                retracts new rules before old ones.
            conflicts: The most conflicts to list.
            redundant: Whether to look for entries that follow from the others.
            reasons: Whether to give each finding an `Explanation`.
            keep: Entries that a repair must not retract, named as for `retract`.
            costs: The positive cost of retracting an entry, named as for `retract`. The default is
                1.
            most_traced: How many findings of each kind are traced to a rule and given a reason,
                which takes a search for each. By default, all.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit for the whole check in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            What `entail check` reports. If the time runs out, it holds what was found until then.

        Raises:
            NotToldError: `keep` or `costs` names no entry.
            ArgumentError: The baseline is inconsistent, or an argument cannot be used.
            ArgumentTypeError: The baseline is not a knowledge base.

        Examples:
            >>> report = KnowledgeBase("Towbar => Petrol; ~Petrol").check()
            >>> report.consistent, report.forced
            (True, {'Towbar': False, 'Petrol': False})
            >>> print(*KnowledgeBase("P; ~P; Q").check(keep="P").repair)
            ~P
        """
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
        """Find a minimal set of entries that contradict each other (a MUS).

        Args:
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The entries, or an empty list if the knowledge base is consistent.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> [str(entry) for entry in KnowledgeBase("P; Q; ~P").conflict()]
            ['P', '~P']
        """
        from kb.questions import mus_enumeration

        return next(mus_enumeration.conflicts(*self._begin("conflict", solver, timeout, seed)), [])

    def conflicts(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[list[Entry]]:
        """List every minimal set of entries that contradict each other (every MUS).

        Args:
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The conflicts, lazily. There is none if the knowledge base is consistent.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> len(list(KnowledgeBase("P; Q; ~P; ~Q").conflicts()))
            2
        """
        from kb.questions import mus_enumeration

        return self._each(mus_enumeration.conflicts, solver, timeout, seed)

    def repairs(
        self,
        *,
        keep: Names = None,
        costs: Mapping[Key, Number] | None = None,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> Iterator[list[Entry]]:
        """List every minimal set of entries whose retraction restores consistency (every MCS).

        Args:
            keep: Entries that a repair must not retract, named as for `retract`.
            costs: The positive cost of retracting an entry, named as for `retract`. The default is
                1.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The repairs, lazily and cheapest first. A consistent knowledge base has one, the empty
            list.

        Raises:
            NotToldError: `keep` or `costs` names no entry.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> repairs = KnowledgeBase("P; ~P").repairs(costs={"P": 5})
            >>> [[str(entry) for entry in repair] for repair in repairs]
            [['~P'], ['P']]
        """
        from kb.questions.mcs import repairs

        with self._session.lock if keep is not None or costs else nullcontext():
            snapshot, method, budget = self._begin("repairs", solver, timeout, seed)
            kept, prices = read_repair_terms(self._session.store, keep, costs)
        return lazily(repairs(snapshot, method, budget, kept, prices), budget)

    def minimize(
        self,
        weights: Weights[Key] | None = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        interruptible: bool = False,
    ) -> Optimum:
        """Find the model of least total weight.

        Args:
            weights: A mapping or pairs from sentences to numbers, or sentences that weigh 1 each. A
                sentence adds its weight where it is true. By default they are those of
                `objective`, and without one each symbol weighs 1.
            solver: "cdcl", or the name of a model finder.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            interruptible: Whether Ctrl-C returns the best model so far. Otherwise it raises as
                usual.

        Returns:
            The best model. If the search was cut short, it is the best so far and `optimal` is
            False.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The search ended before any model was found.

        Examples:
            >>> KnowledgeBase("Motor | Pedals").minimize({"Motor": 900, "Pedals": 30}).cost
            30
        """
        return self._optimize(weights, False, solver, timeout, seed, interruptible)

    def maximize(
        self,
        weights: Weights[Key] | None = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        interruptible: bool = False,
    ) -> Optimum:
        """Find the model of greatest total weight.

        Args:
            weights: A mapping or pairs from sentences to numbers, or sentences that weigh 1 each. A
                sentence adds its weight where it is true. By default they are those of
                `objective`, and without one each symbol weighs 1.
            solver: "cdcl", or the name of a model finder.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            interruptible: Whether Ctrl-C returns the best model so far. Otherwise it raises as
                usual.

        Returns:
            The best model. If the search was cut short, it is the best so far and `optimal` is
            False.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The search ended before any model was found.

        Examples:
            >>> KnowledgeBase("Motor xor Pedals").maximize({"Motor": 900, "Pedals": 30}).cost
            900
        """
        return self._optimize(weights, True, solver, timeout, seed, interruptible)

    def prices(
        self,
        table: Readable | None = None,
        *,
        attribute: str | None = None,
        column: str | None = None,
    ) -> list[tuple[Sentence, Fraction]] | None:
        """Read weights for `minimize` and `maximize` from a table or a feature attribute.

        Args:
            table: A path or an open file, with a symbol or sentence and its cost in each row.
            attribute: The name of a numeric attribute of the features.
            column: The heading of the table's column of costs.

        Returns:
            Pairs of a sentence and its weight, or None if neither source is given.

        Raises:
            FileError: The file cannot be read.
            ArgumentError: Both sources are given, or the source has no cost for any symbol.
            ParseError: The table has an error.

        Examples:
            >>> from io import StringIO
            >>> kb = KnowledgeBase("Motor | Pedals")
            >>> kb.minimize(kb.prices(StringIO("Motor,900\\nPedals,30"))).cost
            30
        """
        from kb.questions.prices import read_prices

        return read_prices(self.symbols, dict(self.features), table, attribute, column)

    def redundant(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Iterator[Entry]:
        """List the entries that follow from the others. Retracting one may make another needed.

        Args:
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The entries, lazily and in order.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> print(*KnowledgeBase("P => Q; Q => R; P => R").redundant())
            P => R
        """
        from kb.questions import redundancy

        return self._each(redundancy.redundant, solver, timeout, seed)

    def backbone(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Assignment[bool]:
        """Find the symbols that have the same value in every model.

        Args:
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            Those symbols, with their values.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.

        Examples:
            >>> KnowledgeBase("P; P => ~Q; R | S").backbone()
            {'P': True, 'Q': False}
        """
        from kb.questions import backbone

        budget, method = Budget(timeout), complete_method("backbone", solver, seed)
        return self._session.consult(backbone.backbone, budget, method)

    def atomic_sets(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> list[list[str]]:
        """Find the sets of symbols that have the same value as each other in every model.

        The symbols that are always true form one set, and so do those that are always false.

        Args:
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            Each maximal set of two or more symbols, in order of first mention.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.

        Examples:
            >>> KnowledgeBase("P => Q; Q => P; Q => R").atomic_sets()
            [['P', 'Q']]
        """
        from kb.questions.atomic_sets import atomic_sets

        return atomic_sets(*self._begin("atomic_sets", solver, timeout, seed))

    def configure(
        self, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
    ) -> Configurator:
        """Start one user's configuration, with nothing chosen.

        Args:
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit for each of its calls in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            A configurator. Its choices are no part of the knowledge base, which many can share.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.

        Examples:
            >>> KnowledgeBase("Towbar => Petrol").configure().choose("Towbar").forced
            {'Petrol': True}
        """
        from kb.configuration.configurator import Configurator

        return Configurator(self, solver=solver, timeout=timeout, seed=seed)

    def models(
        self,
        over: Names = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        file_lines: bool = False,
    ) -> Iterator[Assignment[bool]]:
        """List the models.

        Args:
            over: The symbols to project on. By default, all of them.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            file_lines: Whether a DIMACS file's projection is the default for `over`.

        Returns:
            Each model once, lazily; or each way in which models set the symbols in `over`.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> list(KnowledgeBase("P; Q | R").models(over="P"))
            [{'P': True}]
        """
        from kb.questions import models

        if file_lines and over is None and self.counting_lines:
            over = self.counting_lines.shown
        snapshot, method, budget = self._begin("models", solver, timeout, seed)
        names = None if over is None else read_names(over, snapshot.variables, self.constants)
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
        """Count the models exactly.

        Args:
            over: The symbols to project on. By default, all of them.
            solver: The name of a complete solver. The same counter serves for all of them.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The number of models, or of the ways in which they set the symbols in `over`.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> KnowledgeBase("P | Q").count()
            3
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
        """Count as `entail count` does, with a DIMACS file's projection, weights and multiplier.

        Args:
            over: The symbols to project on. By default, the file's projection or else all symbols.
            each: Whether to count, for each symbol, the models in which it is true.
            solver: The name of a complete solver. The same counter serves for all of them.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The total, and the marginals if they were asked for.

        Raises:
            ParseError: The file's counting lines are needed, and have an error.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.
            InconsistentError: `each` is set and there is no model. It is a `NoWeightError` if there
                are models and none has any weight.

        Examples:
            >>> report = KnowledgeBase("P | Q").count_report(each=True)
            >>> report.total, report.marginals
            (3, {'P': 2, 'Q': 2})
        """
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
        """Count, for each symbol, the models in which it is true.

        Args:
            over: The symbols to project on. By default, all of them.
            solver: The name of a complete solver. The same counter serves for all of them.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The count for each symbol.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.

        Examples:
            >>> KnowledgeBase("P => Q").marginals()
            {'P': 1, 'Q': 2}
        """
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
        """Draw models uniformly and independently, so they may repeat.

        Args:
            n: How many models to draw.
            seed: The same seed gives the same models.
            over: The symbols to project on. By default, all of them.
            solver: The name of a complete solver. The same counter serves for all of them.
            timeout: The time limit in seconds, or None for no limit.
            file_lines: Whether to obey a DIMACS file's projection and weights.

        Returns:
            The `n` models.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.
            ParseError: The file's counting lines are needed, and have an error.
            LimitError: `n` is too large for a list. `iter_samples` has no limit.

        Examples:
            >>> KnowledgeBase("P & ~Q").sample(2)
            [{'P': True, 'Q': False}, {'P': True, 'Q': False}]
        """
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
        """Draw the same models as `sample`, without holding them all.

        Args:
            n: How many models to draw.
            seed: The same seed gives the same models.
            over: The symbols to project on. By default, all of them.
            solver: The name of a complete solver. The same counter serves for all of them.
            timeout: The time limit in seconds, or None for no limit.
            file_lines: Whether to obey a DIMACS file's projection and weights.

        Returns:
            The `n` models, lazily.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.
            ParseError: The file's counting lines are needed, and have an error.

        Examples:
            >>> next(KnowledgeBase("P & ~Q").iter_samples(10**12))
            {'P': True, 'Q': False}
        """
        count = read_count(n, "n")
        models = self._models("sample", over, solver, timeout, seed, file_lines)
        return lazily(models.sample(count, checked_seed(seed)), models.budget)

    def cover(
        self, t: int = 2, timeout: float | None = None, seed: int = 0, *, over: Names = None
    ) -> Cover:
        """Find few models in which every possible combination of `t` values occurs.

        Args:
            t: How many symbols a combination has: 1, 2 or 3.
            timeout: The list is shrunk for this many seconds. With None, it is shrunk for a fixed
                amount of work.
            seed: Without a timeout, the same seed gives the same models.
            over: The symbols to project on. By default, all of them.

        Returns:
            A list of models, which need not be the shortest. If the time ran out before it
            covered everything, its `complete` is false.

        Raises:
            ArgumentError: `t`, `over`, the timeout or the seed cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out before the first model.
            LimitError: There are too many combinations, or the models would take too much memory.

        Examples:
            >>> len(KnowledgeBase("P | Q | R").cover())
            4
        """
        from kb.questions.cover import cover, names_covered

        snapshot, method, budget = self._begin("cover", "cdcl", timeout, seed)
        names = None if over is None else read_names(over, snapshot.variables, self.constants)
        return cover(snapshot, names_covered(snapshot, names), t, method.seed, budget)

    def coverage(
        self,
        configurations: Iterable[Choices[Key]] | os.PathLike[str],
        t: int = 2,
        *,
        complete: bool = False,
        over: Names = None,
        limit: int | None = 20,
        timeout: float | None = None,
    ) -> Coverage:
        """Find the possible combinations of `t` values that a set of configurations misses.

        Args:
            configurations: As for `validate_many`. One that is not valid covers nothing.
            t: How many symbols a combination has: 1, 2 or 3.
            complete: Whether every symbol that is not chosen is off. By default a configuration
                covers the values that it states or forces.
            over: The symbols whose combinations count. By default, all of them.
            limit: How many missing combinations to list, or None for all.
            timeout: The time limit in seconds, or None for no limit.

        Returns:
            The counts and what is missing. It is true if all are valid and nothing is missing.

        Raises:
            ArgumentError: `t`, `over`, the limit or the timeout cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.
            LimitError: As for `cover`.

        Examples:
            >>> KnowledgeBase("P | Q").coverage([["P"], ["Q"]], complete=True).missing
            [{'P': True, 'Q': True}]
        """
        from kb.configuration.coverage import coverage
        from kb.questions.cover import names_covered

        limit = None if limit is None else read_count(limit, "limit")
        snapshot, _, budget = self._begin("coverage", "cdcl", timeout, 0)
        names = None if over is None else read_names(over, snapshot.variables, self.constants)
        validations = self.validate_many(configurations, complete, timeout=timeout)
        return coverage(
            snapshot, names_covered(snapshot, names), validations, t, bool(complete), limit, budget
        )

    def probability(
        self,
        query: SentenceLike,
        weights: Mapping[Key, Number] | None = None,
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
        file_lines: bool = False,
    ) -> Fraction:
        """Compute the probability of the query, given the knowledge base.

        Args:
            query: The sentence to ask about.
            weights: The prior probability of each symbol, by default 1/2. The priors are
                independent.
            solver: The name of a complete solver. The same counter serves for all of them.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.
            file_lines: Whether a DIMACS file's weights give the priors that `weights` does not.

        Returns:
            The exact probability.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            InconsistentError: The knowledge base has no model.
            UndecidedError: The time ran out.
            NoWeightError: The priors give every model probability 0.

        Examples:
            >>> KnowledgeBase("Rain | Sprinkler").probability("Rain", {"Rain": 0.2})
            Fraction(1, 3)
        """
        from kb.questions.counting import probability

        complete_method("probability", solver, seed)
        session, budget = self._session, Budget(timeout)
        sentence = session.read(query)
        known = session.consult(Engine.in_order, budget)
        priors = read_priors(weights, known, self.constants)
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
        """List the minimal consistent sets of literals that would make the query follow.

        Args:
            query: The sentence to ask about.
            among: The literals to choose from. By default, each symbol outside the query, and its
                negation.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            The sets, lazily. If the query follows already, the only one is empty.

        Raises:
            ParseError: Text is not a sentence.
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.

        Examples:
            >>> [list(map(str, each)) for each in KnowledgeBase("Rain => Wet").abduce("Wet")]
            [['Rain']]
        """
        from kb.questions import abduction

        sentence = self._session.read(query)
        snapshot, method, budget = self._begin("abduce", solver, timeout, seed)
        literals = (
            None if among is None else read_literals(among, snapshot.variables, self.constants)
        )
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
        """Compare the models of a newer version with those of this one.

        Args:
            new: The newer version.
            absent: Whether a symbol is "free" or "off" in the version that lacks it. By default it
                is off between two feature models, and otherwise free.
            solver: The name of a complete solver in `solvers.SOLVERS`.
            timeout: The time limit in seconds, or None for no limit.
            seed: The seed of the solver's random choices.

        Returns:
            How the two relate, the rules lost and gained, and configurations that show it.

        Raises:
            ArgumentError: The solver, the timeout or another argument cannot be used.
            UndecidedError: The time ran out.
            ArgumentTypeError: `new` is not a knowledge base.

        Examples:
            >>> KnowledgeBase("P | Q").diff(KnowledgeBase("P & Q")).relation
            'stricter'
        """
        from kb.questions.difference import difference

        other = _session_of(new, "diff")
        budget, method = Budget(timeout), complete_method("diff", solver, seed)
        return difference(self._session.frozen(), other.frozen(), absent, method, budget)

    @property
    def symbols(self) -> tuple[str, ...]:
        """The name of every symbol, in order of first mention.

        Examples:
            >>> KnowledgeBase("Q => P").symbols
            ('Q', 'P')
        """
        return tuple(self._session.consult(Engine.in_order, UNLIMITED))

    @property
    def attributes(self) -> Assignment[dict[str, Any]]:
        """A copy of the attributes of each feature that came from a feature model.

        Changing the copy does not change the knowledge base. To change an attribute, edit the
        model's file and load it again.

        Examples:
            >>> from io import StringIO
            >>> uvl = "features\\n  Car\\n    optional\\n      Towbar {Price 400}"
            >>> KnowledgeBase.load(StringIO(uvl)).attributes["Towbar"]
            {'Price': 400}
        """
        features = self.features.items()
        return Assignment((name, deepcopy(dict(each.attributes))) for name, each in features)

    @property
    def features(self) -> FeatureTree:
        """The tree of a feature model: each `Feature` by name, parents first. It is read-only.

        Its `roots`, `children(name)` and `groups(name)` lead down the tree.

        Examples:
            >>> from io import StringIO
            >>> uvl = "features\\n  Car\\n    optional\\n      Towbar {Price 400}"
            >>> KnowledgeBase.load(StringIO(uvl)).features["Towbar"].parent
            'Car'
        """
        from kb.questions.features import feature_tree

        return self._session.consult(feature_tree, UNLIMITED)

    @property
    def counting_lines(self) -> Counting | None:
        """The projection, weights and multiplier that a loaded DIMACS file states, or None.

        Examples:
            >>> from io import StringIO
            >>> dimacs = "p cnf 2 1\\nc p show 1 0\\n1 2 0"
            >>> KnowledgeBase.load(StringIO(dimacs)).counting_lines.shown
            ['x1']
        """
        return self._session.store.counting

    @property
    def objective(self) -> Objective | None:
        """The objective of an OPB file, with its `terms` and `is_maximum`, or None.

        `minimize` and `maximize` use it when they are given no weights.

        Examples:
            >>> from io import StringIO
            >>> KnowledgeBase.load(StringIO("min: +2 x1 ; +1 x1 >= 1 ;")).objective.terms
            ((parse('x1'), 2),)
        """
        return self._session.store.objective

    @property
    def constants(self) -> Scope:
        """The value of each name that `let` has defined, as a read-only mapping.

        Examples:
            >>> KnowledgeBase("let N = 2 + 2").constants["N"]
            4
        """
        return self._session.store.scope

    def copy(self) -> KnowledgeBase:
        """Copy the knowledge base.

        Returns:
            An independent knowledge base with the same entries.

        Examples:
            >>> kb = KnowledgeBase("P")
            >>> kb.copy().tell("Q")
            >>> len(kb)
            1
        """
        other = type(self).__new__(type(self))
        other._session = Session(self._store())
        return other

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
                return self._session.store.has(told)
        except NotToldError:
            return False

    def __repr__(self) -> str:
        return f"<KnowledgeBase of {len(self)} sentence{'' if len(self) == 1 else 's'}>"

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
        session, budget = self._session, Budget(timeout)
        names = None
        if over is not None:
            known = session.consult(Engine.in_order, budget)
            names = list(dict.fromkeys(read_names(over, known, self.constants)))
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
        if weights is None and (objective := self.objective):
            weights = objective.terms
            if objective.is_maximum and not is_maximum:
                warn("the objective has max:, so you may want maximize()", EntailWarning)
        terms = read_weights(weights, snapshot.variables, session.read)
        session.warn(And(sentence for sentence, _ in terms), snapshot.variables, budget)
        return optimize(snapshot, method, budget, terms, is_maximum, interruptible)

    def _each(
        self, question: Callable[..., Iterator[Item]], solver: str, timeout: float | None, seed: int
    ) -> Iterator[Item]:
        snapshot, method, budget = self._begin(question.__name__, solver, timeout, seed)
        return lazily(question(snapshot, method, budget), budget)


def ask(
    kb: KnowledgeBase | SentencesLike,
    query: SentenceLike,
    solver: str = "cdcl",
    *,
    timeout: float | None = None,
    seed: int = 0,
    **options: object,
) -> Answer:
    """Decide whether a knowledge base entails the query.

    Args:
        kb: A knowledge base, sentences, or the `Path` of a file. A `str` is always sentences.
        query: The sentence to ask about.
        solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that there is
            no model.
        timeout: The time limit in seconds, or None for no limit.
        seed: The seed of the solver's random choices.
        **options: Options of the solver, such as `noise=0.3` for WalkSAT.

    Returns:
        The answer, as from `KnowledgeBase.ask`.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The solver, the timeout or another argument cannot be used.
        FileError: The file cannot be read.

    Examples:
        >>> bool(ask("P => Q; P", "Q"))
        True
    """
    if not isinstance(kb, KnowledgeBase):
        kb = KnowledgeBase.load(kb) if isinstance(kb, os.PathLike) else KnowledgeBase(kb)
    if kb._session.store.lets:
        query = kb._session.read(query)
    return fast_path.ask(kb._session, query, solver, seed, options, timeout)


def _session_of(kb: object, question: str) -> Session:
    if not isinstance(kb, KnowledgeBase):
        raise ArgumentTypeError(f"{question} takes a KnowledgeBase, not {type(kb).__name__}")
    return kb._session


def _document(
    sentences: SentencesLike | Document, label: str | None, scope: Scope
) -> tuple[Document, list[Entry]]:
    """The document to tell, and those of its entries whose labels were keys of a mapping."""
    labelled_by_key: list[Entry] = []
    if isinstance(sentences, KnowledgeBase):
        document = replace(sentences._store().document(), closing_comments=[], has_exact_names=True)
    else:
        document = as_document(sentences, labelled_by_key, scope)
    return (document, labelled_by_key) if label is None else (labelled(document, label), [])
