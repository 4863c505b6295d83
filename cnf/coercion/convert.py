"""Sentences, in any form a user may give them, to entries and to a Formula."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import compress
from numbers import Real
from typing import TYPE_CHECKING, Any

from cnf.coercion.misuse import in_key, in_label, in_text, is_truth_word, of_bool
from cnf.coercion.sentence_like import SentenceLike as SentenceLike
from cnf.coercion.sentence_like import SentencesLike as SentencesLike
from cnf.coercion.sentence_like import SympyBoolean
from cnf.coercion.sympy_bridge import read_sympy, write_sympy
from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry, Instance
from cnf.errors import ArgumentError, ArgumentTypeError, ParseError, excerpt, shorten
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import parse_document, parse_queries
from cnf.formats.kb_format.schemas import instance_label
from cnf.formats.review import review
from cnf.formula import Formula
from cnf.grounding import Scope
from cnf.parsing.lists import listed_names
from cnf.parsing.parser import parse_from
from cnf.sentence import Constant, Not, Sentence, Symbol, is_many
from cnf.support.sympy_names import SympySymbols
from cnf.text.names import nfc

if TYPE_CHECKING:
    from sympy.logic.boolalg import Boolean
else:
    Boolean = SympyBoolean  # so that the annotation resolves without importing sympy


def to_cnf(sentences: SentencesLike) -> Formula:
    """Convert sentences to clauses that have the same number of models.

    The symbols are numbered first, in order of first mention. Any later variables are auxiliary
    variables of the Tseitin encoding, and the symbols determine their values. For an equivalent
    sentence with no auxiliary variables, use `kb.normal_form`.

    Args:
        sentences: One sentence or many, or a mapping from names to truth values or from labels
            to sentences. A string may hold several sentences, as a `.kb` file does.

    Returns:
        The clauses of their conjunction. Its `names` has the symbols.

    Raises:
        ParseError: If a text cannot be parsed.
        ArgumentTypeError: If a value is not a sentence.
        LimitError: If the encoding would be too large.

    Examples:
        >>> formula = to_cnf("A <=> B | C")
        >>> formula.names, list(formula)
        ({1: 'A', 2: 'B', 3: 'C'}, [[1, -2], [1, -3], [-1, 2, 3]])
    """
    document = as_document(sentences)
    review(document)
    return entries_to_cnf(document.entries)


def from_sympy(expression: SympyBoolean | bool) -> Sentence:
    """Convert a sympy Boolean expression to a sentence.

    Args:
        expression: An expression of symbols, truth values and Boolean connectives.

    Returns:
        An equivalent sentence, whose symbols have the same names.

    Raises:
        ArgumentError: If it is not propositional, as `x > 1` is not, or if two different symbols
            have the same name.
        ArgumentTypeError: If it is not a sympy expression.

    Examples:
        >>> import sympy
        >>> from_sympy(sympy.Implies(*sympy.symbols("p q")))
        parse('p => q')
    """
    return read_sympy(expression, {})


def to_sympy(sentence: SentenceLike) -> Boolean:
    """Convert a sentence to a sympy Boolean expression.

    Args:
        sentence: The sentence, or its text.

    Returns:
        An equivalent expression. Cardinality constraints become clauses, since sympy has none.

    Raises:
        ParseError: If the text cannot be parsed.
        LimitError: If the sentence nests too deeply, or a constraint needs too many clauses.

    Examples:
        >>> to_sympy("P => Q & R")
        Implies(P, Q & R)
    """
    return write_sympy(as_sentence(sentence))


def symbols(names: str | Iterable[str]) -> Any:
    """Make several symbols at once, as sympy's `symbols` does.

    Args:
        names: Names separated by spaces or commas, where `x1:3` stands for `x1 x2`. Or an
            iterable of names, each of which is taken as it is.

    Returns:
        A tuple of `Symbol`, or just the `Symbol` if the text is one name with no comma. The type
        is `Any` because it depends on the text.

    Raises:
        ArgumentError: If a name is empty.
        ArgumentTypeError: If a name is not a string.

    Examples:
        >>> symbols("P Q"), symbols("Pit[1,2]"), symbols("x1:3")
        ((parse('P'), parse('Q')), parse('Pit[1,2]'), (parse('x1'), parse('x2')))
    """
    if is_many(names):
        return tuple(map(Symbol, names))
    if not isinstance(names, str):
        raise ArgumentTypeError(f"symbols takes names as text, not {type(names).__name__}")
    listed, is_single = listed_names(names)
    return Symbol(listed[0]) if is_single else tuple(map(Symbol, listed))


def as_sentence(
    value: SentenceLike, seen: SympySymbols | None = None, scope: Scope | None = None
) -> Sentence:
    if isinstance(value, Sentence):
        return value
    if isinstance(value, str):
        return parse_from(value, "<text>", scope=scope)
    if isinstance(value, Entry):
        return value.sentence
    if isinstance(value, bool):
        of_bool(value)
        return Constant(value)
    if _is_sympy(value):
        return read_sympy(value, {} if seen is None else seen)
    hint = ": open a file with KnowledgeBase.load" if isinstance(value, os.PathLike) else ""
    raise ArgumentTypeError(f"expected a sentence or its text, not {type(value).__name__}{hint}")


def as_items(values: Any) -> Iterable[Any]:
    """The values as an iterable. A table's row of truth values becomes one mapping."""
    if not is_many(values):
        return [values]
    if not hasattr(values, "keys"):
        items: Iterable[Any] = values
        return items
    if hasattr(values, "columns"):  # Iteration would give the names of the columns.
        raise ArgumentTypeError(
            f"expected sentences, not a whole {type(values).__name__}: give one row or one column"
        )
    keys, cells = list(values.keys()), list(values)
    if not all(isinstance(key, str) for key in keys) or not (
        any(map(_is_truth_value, cells)) or all(map(is_truth_word, cells))
    ):
        return cells
    if len(set(keys)) != len(cells):
        raise ArgumentError("each value in a row needs a name of its own")
    return [dict(zip(keys, cells, strict=True))]


def as_document(
    values: SentencesLike | Document,
    labelled_by_key: list[Entry] | None = None,
    scope: Scope | None = None,
) -> Document:
    """One value or many. A string may hold several sentences, as a `.kb` file does.

    Each entry whose label was the key of a mapping is also appended to `labelled_by_key`.
    """
    if isinstance(values, Document):
        return values
    if isinstance(values, str):
        return _text_document(values, scope)
    document = Document([], scope=scope) if scope else Document([])
    for value in as_items(values):
        if isinstance(value, Sentence):
            document.entries.append(Entry(value))
        elif isinstance(value, str):
            document.extend(_text_document(value, document.scope))
        elif isinstance(value, Mapping):
            if any(map(_is_truth_value, value.values())):
                _add_literals(document, value)
            else:
                entries = _add_labelled(document, value)
                if labelled_by_key is not None:
                    labelled_by_key += entries
        elif isinstance(value, Entry):
            document.entries.append(replace(value, assumed=False))
        else:
            document.entries.append(Entry(as_sentence(value, document.sympy_symbols)))
    return document


def as_queries(value: SentencesLike, scope: Scope | None = None) -> list[Entry]:
    if not isinstance(value, str):
        return as_document(value, scope=scope).entries
    queries, document = parse_queries(value, "<text>", scope)
    review(document)
    return [Entry(as_sentence(query), label) for query, label in queries]


def labelled(document: Document, label: str) -> Document:
    if not isinstance(label, str) or not label:
        raise ArgumentError(f"a label is a string that is not empty, not {excerpt(label)}")
    if len(document.schemas) == 1 and document.schemas[0].size == len(document.entries):
        schema = replace(document.schemas[0], label=nfc(label))
        entries = [
            replace(
                each,
                label=instance_label(schema.label, bindings),
                instance=Instance(schema, bindings),
            )
            for each in document.all_entries()
            for bindings in [each.instance.bindings if each.instance else ()]
        ]
        return replace(document, entries=entries, schemas=[schema])
    if len(document.entries) != 1:
        count = len(document.entries)
        raise ArgumentError(f"a label names one sentence, not {count}: join them with &")
    return replace(document, entries=[replace(document.entries[0], label=nfc(label))])


def _text_document(text: str, scope: Scope | None) -> Document:
    document = parse_document(text, scope=scope)
    document.ambiguities += in_text(text, document)
    return document


def _add_literals(document: Document, mapping: Mapping[Any, Any]) -> None:
    """Names to truth values, as in a model."""
    for key, value in mapping.items():
        if not _is_truth_value(value):
            raise ArgumentTypeError(
                f"{shorten(str(key))} is True or False, not {excerpt(value)}: a mapping is "
                f"of names to bools or of labels to sentences, not of both"
            )
        if value not in (True, False):
            raise ArgumentError(f"{shorten(str(key))} is True or False, not {excerpt(value)}")
        subject = Symbol(key) if isinstance(key, str) else as_sentence(key, document.sympy_symbols)
        document.entries.append(Entry(subject if value else Not(subject)))
        if ambiguity := in_key(key):
            document.ambiguities_if_new[nfc(key)] = ambiguity


def _add_labelled(document: Document, mapping: Mapping[Any, Any]) -> list[Entry]:
    """Labels to sentences. If none is a rule, a word such as "yes" was probably a truth value."""
    start = len(document.entries)
    for key, value in mapping.items():
        document.extend(labelled(_read_value(key, value, document.scope), key))
    entries = document.entries[start:]
    words = list(compress(entries, map(is_truth_word, mapping.values())))
    if not words or any(len(each.sentence.args) > 1 for each in entries):
        return entries
    for entry in words:
        if not entry.sentence.symbols:
            document.ambiguities.append(in_label(entry))
        for name in entry.sentence.symbols:
            document.ambiguities_if_new.setdefault(name, in_label(entry))
    return entries


def _read_value(key: object, value: Any, scope: Scope) -> Document:
    """An error names the key, since a row has many cells."""

    def refusal() -> str:
        return f"{shorten(str(key))} is True, False or a sentence, not {excerpt(value)}"

    try:
        document = as_document(value, scope=scope)
    except ArgumentTypeError as error:
        if is_many(value) or isinstance(value, Mapping | os.PathLike):
            raise
        raise ArgumentTypeError(f"{refusal()}: leave it out if it has no value") from error
    except ParseError as error:
        if isinstance(value, str) and value.strip() in ("0", "1"):
            raise ParseError(refusal(), text=value) from error
        raise
    if not document.entries and not document.schemas:
        raise ArgumentError(f"{refusal()}: leave it out if it has no value")
    return document


def _is_truth_value(value: object) -> bool:
    """Python's, numpy's or sympy's. A table's column of 0 and 1 may well hold floats."""
    return (
        isinstance(value, int)
        or type(value).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse")
        or (isinstance(value, Real) and value in (0, 1))
    )


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)
