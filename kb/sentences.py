"""Questions about sentences alone, which need no knowledge base."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cnf.coercion.convert import SentenceLike, as_document, as_sentence
from cnf.coercion.sentence_like import SentencesLike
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
from kb.results.sentences import RewriteList
from kb.results.truth_table import TruthTable
from solvers.budget import Budget
from solvers.method import complete_method

if TYPE_CHECKING:
    from kb.results.minimal_form import MinimalForm

Kind = TypeVar("Kind", bound=Answer)


def valid(
    sentence: SentenceLike,
    *,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
    **options: object,
) -> Validity:
    """Decide whether a sentence is true under every assignment.

    Args:
        sentence: A sentence, or an argument such as `P, P => Q |- Q`.
        solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that there is
            no model.
        timeout: The time limit in seconds, or None for no limit.
        seed: The seed of the solver's random choices.
        **options: Options of the solver, such as `noise=0.3` for WalkSAT.

    Returns:
        The answer. If it is not valid, `counterexample` is an assignment that makes it false.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The solver, the timeout or another argument cannot be used.

    Examples:
        >>> valid("P, P => Q |- Q")
        <Answer valid: P & (P => Q) => Q>
    """
    return _ask_empty_base(Validity, _read(sentence), solver, timeout, seed, options)


def equivalent(
    left: SentenceLike,
    right: SentenceLike,
    *,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
    **options: object,
) -> Equivalence:
    """Decide whether two sentences agree under every assignment.

    Args:
        left: One sentence.
        right: The other.
        solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that there is
            no model.
        timeout: The time limit in seconds, or None for no limit.
        seed: The seed of the solver's random choices.
        **options: Options of the solver, such as `noise=0.3` for WalkSAT.

    Returns:
        The answer. If they are not equivalent, `counterexample` is an assignment on which they
        differ.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The solver, the timeout or another argument cannot be used.

    Examples:
        >>> bool(equivalent("P => Q", "~Q => ~P"))
        True
    """
    sympy_symbols: SympySymbols = {}
    with QuestionReader() as reader:
        both = Iff(_read_by(reader, left, sympy_symbols), _read_by(reader, right, sympy_symbols))
    return _ask_empty_base(Equivalence, both, solver, timeout, seed, options)


def satisfiable(
    *sentences: SentencesLike,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
    **options: object,
) -> bool:
    """Decide whether some assignment makes all the sentences true.

    Args:
        *sentences: Sentences, or iterables of them.
        solver: The name of a solver in `solvers.SOLVERS`. A model finder never proves that there is
            no model.
        timeout: The time limit in seconds, or None for no limit.
        seed: The seed of the solver's random choices.
        **options: Options of the solver, such as `noise=0.3` for WalkSAT.

    Returns:
        Whether there is one.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The solver, the timeout or another argument cannot be used.
        UndecidedError: The time ran out, or a model finder gave up.

    Examples:
        >>> satisfiable("P | Q", "~P", "~Q")
        False
    """
    kb = KnowledgeBase()
    with QuestionReader() as reader:
        for given in sentences:
            try:
                kb.tell(reader.sentences(given) if isinstance(given, str) else given)
            except ParseError:
                kb.tell(given)
    return kb.model(solver, timeout=timeout, seed=seed, **options) is not None


def normal_form(sentence: SentenceLike, form: str) -> Sentence:
    """Convert a sentence to a normal form.

    Args:
        sentence: The sentence to convert.
        form: "nnf", "cnf" or "dnf".

    Returns:
        An equivalent sentence with no new symbols.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The form is unknown.
        LimitError: The result would be too large.

    Examples:
        >>> print(normal_form("A <=> B | C", "cnf"))
        (~A | B | C) & (~B | A) & (~C | A)
    """
    return in_form(_read(sentence), checked_form(form))


def normal_form_steps(sentence: SentenceLike, form: str) -> list[Rewrite]:
    """Convert a sentence to a normal form, one law at a time.

    Args:
        sentence: The sentence to convert.
        form: "nnf", "cnf" or "dnf".

    Returns:
        Each step, with its `sentence` and its `law`. The first is the given sentence. A notebook
        shows the list as a table.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The form is unknown.
        LimitError: The result would be too large.

    Examples:
        >>> [str(step.sentence) for step in normal_form_steps("~(A & B)", "nnf")]
        ['~(A & B)', '~A | ~B']
    """
    return RewriteList(rewrites(_read(sentence), checked_form(form)))


def simplify(
    sentence: SentenceLike,
    form: str | None = None,
    *,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
) -> Sentence:
    """Shorten a sentence.

    Args:
        sentence: The sentence to shorten.
        form: "dnf" or "cnf" for that form, with the fewest literals and then the fewest terms.
            An `EntailWarning` says when it is not proved minimal. See `minimal_form`.
        solver: The name of a complete solver in `solvers.SOLVERS`.
        timeout: The time limit in seconds, or None for no limit.
        seed: The seed of the solver's random choices.

    Returns:
        An equivalent sentence. Without `form`, it has no more literals than the given one.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: The solver, the timeout or another argument cannot be used.
        UndecidedError: The time ran out.
        LimitError: The sentence is too large.

    Examples:
        >>> print(simplify("A & B | A & ~B | A & C"))
        A
        >>> print(simplify("A & B | A & C", form="cnf"))
        A & (B | C)
    """
    from kb.questions import simplification, two_level

    if form is not None:
        found = minimal_form(sentence, form, solver=solver, timeout=timeout, seed=seed)
        return two_level.sentence_of(found)
    budget, method = Budget(timeout), complete_method("simplify", solver, seed)
    empty = Snapshot.of_entries([], budget)
    return simplification.simplify(empty, method, budget, _read(sentence))


def minimal_form(
    sentence: SentenceLike,
    form: str = "dnf",
    *,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
) -> MinimalForm:
    """Find a disjunctive or conjunctive normal form with the fewest literals.

    Among those, it has the fewest terms or clauses.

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
        UndecidedError: The time ran out before any form was found.
        LimitError: The sentence or its form is too large.

    Examples:
        >>> found = minimal_form("A & B | ~A & C | B & C", "dnf")
        >>> print(found.sentence, found.optimal)
        A & B | ~A & C True
    """
    from kb.questions import two_level

    budget, method = Budget(timeout), complete_method("simplify", solver, seed)
    empty = Snapshot.of_entries([], budget)
    return two_level.minimal_form(empty, method, budget, _read(sentence), form)


def truth_table(
    *sentences: SentenceLike | Iterable[SentenceLike],
    conclusion: SentenceLike | None = None,
    subsentences: bool = False,
    true_first: bool = False,
    sort_symbols: bool = False,
    values: str | None = None,
) -> TruthTable:
    """Make the truth table of sentences or of an argument.

    Args:
        *sentences: Sentences, iterables of them, or an argument such as `P, P => Q |- Q`.
        conclusion: If given, the sentences are the premises of an argument.
        subsentences: Whether each compound part gets a column too.
        true_first: Whether the rows start at all true, and not at all false.
        sort_symbols: Whether the symbols are in alphabetical order, with P2 before P10, and not in
            the order of their first use.
        values: How every format shows a truth value: "T/F", "1/0" or "true/false". With None, each
            format has its usual way.

    Returns:
        The table, with a column for each symbol and each sentence.

    Raises:
        ParseError: Text is not a sentence.
        ArgumentError: There is no sentence or more than one conclusion, or `values` is unknown.
        LimitError: The table would be too large.

    Examples:
        >>> truth_table("P => Q").rows[2]
        (True, False, False)
        >>> print(truth_table("Q => P", true_first=True, sort_symbols=True, values="1/0"))
        P  Q  Q => P
        1  1  1
        1  0  1
        0  1  0
        0  0  1
    """
    sympy_symbols: SympySymbols = {}
    premises: list[Sentence] = []
    items: list[Any] = []
    for given in sentences:
        items += cast(Iterable[Any], given) if is_many(given) else [given]
    with QuestionReader() as reader:
        conclusions = [] if conclusion is None else [_read_by(reader, conclusion, sympy_symbols)]
        for item in items:
            if isinstance(item, str):
                listed, last = _read_text(reader, item)
            else:
                listed, last = [as_sentence(item, sympy_symbols)], None
            premises += listed
            if last is not None:
                conclusions.append(last)
    if len(conclusions) > 1:
        raise ArgumentError(f"an argument has one conclusion, not {len(conclusions)}")
    return tabulate(
        premises,
        conclusions[0] if conclusions else None,
        subsentences,
        true_first=true_first,
        sort_symbols=sort_symbols,
        values=values,
    )


def _read(value: SentenceLike) -> Sentence:
    with QuestionReader() as reader:
        return _read_by(reader, value, {})


def _read_by(reader: QuestionReader, value: SentenceLike, sympy_symbols: SympySymbols) -> Sentence:
    return reader.sentence(value) if isinstance(value, str) else as_sentence(value, sympy_symbols)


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


def _ask_empty_base(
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
