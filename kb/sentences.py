"""Questions about sentences alone, which need no knowledge base."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from cnf.coercion.convert import SentenceLike, as_document, as_sentence
from cnf.errors import ArgumentError, ParseError
from cnf.formats.review import review
from cnf.parsing.lists import QuestionReader
from cnf.rewriting.normal_forms import checked_form, in_form
from cnf.rewriting.rewrites import Rewrite, rewrites
from cnf.sentence import And, Iff, Sentence, is_many
from cnf.support.sympy_names import SympySymbols
from kb.engine import fast_path
from kb.engine.session import Session
from kb.engine.snapshot import Snapshot
from kb.engine.store import Store
from kb.knowledge_base import KnowledgeBase
from kb.questions.truth_table import tabulate
from kb.results.answer import Answer, Assignment, Equivalence, Validity
from kb.results.truth_table import TruthTable
from solvers.budget import Budget
from solvers.method import complete_method

Kind = TypeVar("Kind", bound=Answer)


def valid(
    sentence: SentenceLike,
    *,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
    **options: Any,
) -> Validity:
    """Whether it is true in every row. If not, `.counterexample` is a row where it is false.

    >>> valid("P, P => Q |- Q")
    <Answer valid: P & (P => Q) => Q>
    """
    return _from_nothing(Validity, _read(sentence), solver, timeout, seed, options)


def equivalent(
    left: SentenceLike,
    right: SentenceLike,
    *,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
    **options: Any,
) -> Equivalence:
    """Whether the two agree in every row. If not, `.counterexample` is a row where they differ."""
    met: SympySymbols = {}
    with QuestionReader() as reader:
        both = Iff(_read_by(reader, left, met), _read_by(reader, right, met))
    return _from_nothing(Equivalence, both, solver, timeout, seed, options)


def satisfiable(
    *sentences: SentenceLike | Iterable[SentenceLike],
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
    **options: Any,
) -> bool:
    """Whether some row makes them all true. Raises UndecidedError when that is unknown."""
    kb = KnowledgeBase()
    with QuestionReader() as reader:
        for given in sentences:
            try:
                kb.tell(reader.sentences(given) if isinstance(given, str) else given)
            except ParseError:
                kb.tell(given)
    return kb.model(solver, timeout=timeout, seed=seed, **options) is not None


def normal_form(sentence: SentenceLike, form: str) -> Sentence:
    """An equivalent sentence in "nnf", "cnf" or "dnf", with no new symbols.

    >>> print(normal_form("A <=> B | C", "cnf"))
    (~A | B | C) & (~B | A) & (~C | A)
    """
    return in_form(_read(sentence), checked_form(form))


def normal_form_steps(sentence: SentenceLike, form: str) -> list[Rewrite]:
    """Each line on the way to `normal_form`, with its `.sentence` and its `.law`."""
    return rewrites(_read(sentence), checked_form(form))


def simplify(
    sentence: SentenceLike, *, solver: str = "cdcl", timeout: float | None = None, seed: int = 0
) -> Sentence:
    """An equivalent sentence with no more literals, and fewer where they can be found.

    >>> print(simplify("A & B | A & ~B | A & C"))
    A
    """
    from kb.questions import simplification

    budget, method = Budget(timeout), complete_method("simplify", solver, seed)
    nothing = Snapshot.of_entries([], budget)
    return simplification.simplify(nothing, method, budget, _read(sentence))


def truth_table(
    *sentences: SentenceLike | Iterable[SentenceLike],
    conclusion: SentenceLike | None = None,
    subsentences: bool = False,
) -> TruthTable:
    """A column for each sentence. With a conclusion, or as `P, P => Q |- Q`, it is an argument."""
    met: SympySymbols = {}
    premises: list[Sentence] = []
    items = (each for given in sentences for each in (given if is_many(given) else [given]))
    with QuestionReader() as reader:
        conclusions = [] if conclusion is None else [_read_by(reader, conclusion, met)]
        for item in items:
            if isinstance(item, str):
                listed, last = _read_text(reader, item)
            else:
                listed, last = [as_sentence(item, met)], None
            premises += listed
            conclusions += [] if last is None else [last]
    if len(conclusions) > 1:
        raise ArgumentError(f"an argument has one conclusion, not {len(conclusions)}")
    return tabulate(premises, conclusions[0] if conclusions else None, subsentences)


def _read(value: SentenceLike) -> Sentence:
    with QuestionReader() as reader:
        return _read_by(reader, value, {})


def _read_by(reader: QuestionReader, value: SentenceLike, met: SympySymbols) -> Sentence:
    return reader.sentence(value) if isinstance(value, str) else as_sentence(value, met)


def _read_text(reader: QuestionReader, text: str) -> tuple[list[Sentence], Sentence | None]:
    """Several statements are read as in a file, where the conclusion is the query."""
    try:
        return reader.argument(text)
    except ParseError:
        if ";" not in text and "\n" not in text:
            raise
    document = as_document(text)
    review(document)
    queries = [entry.sentence for entry in document.queries]
    return [entry.sentence for entry in document.entries], And(queries) if queries else None


def _from_nothing(
    kind: type[Kind],
    query: Sentence,
    solver: str,
    timeout: float | None,
    seed: int,
    options: dict[str, Any],
) -> Kind:
    session = Session(Store())
    session.warn = lambda *_: None
    answer = fast_path.ask(session, query, solver, seed, options, timeout)
    model = answer.counterexample
    row = None if model is None else Assignment((name, model[name]) for name in query.symbols)
    reason = answer.reason if answer.entailed is None else None
    return kind(query, answer.entailed, row, False, reason)
