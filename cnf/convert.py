"""Sentences, in any form a user may give them, to entries and to a Formula."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry
from cnf.errors import ArgumentError, ArgumentTypeError, shorten
from cnf.formats.document import Document
from cnf.formats.kb_format.reader import parse_document, parse_queries
from cnf.formats.review import review
from cnf.formula import Formula
from cnf.names import nfc
from cnf.parsing.lists import listed_names
from cnf.parsing.parser import parse
from cnf.sentence import Constant, Not, Sentence, Symbol, is_many
from cnf.slips import in_key, in_text, of_bool
from cnf.sympy_bridge import SympySymbols, read_sympy, write_sympy

# Text, a Sentence, an Entry, a bool or a sympy expression, which has no type to name here.
SentenceLike = Any


def to_cnf(sentences: SentenceLike | Iterable[SentenceLike]) -> Formula:
    """Clauses with just as many models as the sentences have.

    The symbols are numbered first, in order of first mention, and are in `names`. Any
    variables after them are helpers.

    >>> formula = to_cnf("A <=> B | C")
    >>> formula.names, list(formula)
    ({1: 'A', 2: 'B', 3: 'C'}, [[1, -2], [1, -3], [-1, 2, 3]])
    """
    document = as_document(sentences)
    review(document)
    return entries_to_cnf(document.entries)


def from_sympy(expression: Any) -> Sentence:
    """The sentence that a sympy Boolean expression stands for."""
    return read_sympy(expression, {})


def to_sympy(sentence: Sentence | str) -> Any:
    """An equivalent sympy expression. Cardinality is spelled out, since sympy has none."""
    return write_sympy(as_sentence(sentence))


def symbols(names: str | Iterable[str]) -> Any:
    """A symbol for each name, as a tuple. One name with no comma gives the symbol itself.

    >>> symbols("P Q"), symbols("Pit[1,2]"), symbols("x1:3")
    ((parse('P'), parse('Q')), parse('Pit[1,2]'), (parse('x1'), parse('x2')))
    """
    if is_many(names):
        return tuple(map(Symbol, names))
    if not isinstance(names, str):
        raise ArgumentTypeError(f"symbols takes names as text, not {type(names).__name__}")
    listed, is_single = listed_names(names)
    return Symbol(listed[0]) if is_single else tuple(map(Symbol, listed))


def as_sentence(value: SentenceLike, met: SympySymbols | None = None) -> Sentence:
    if isinstance(value, Sentence):
        return value
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, Entry):
        return value.sentence
    if isinstance(value, bool):
        of_bool(value)
        return Constant(value)
    if _is_sympy(value):
        return read_sympy(value, {} if met is None else met)
    hint = ": open a file with KnowledgeBase.load" if isinstance(value, os.PathLike) else ""
    raise ArgumentTypeError(f"expected a sentence or its text, not {type(value).__name__}{hint}")


def as_document(values: SentenceLike | Iterable[SentenceLike]) -> Document:
    """One value or many. A string may hold several sentences, as a `.kb` file does."""
    if isinstance(values, Document):
        return values
    if isinstance(values, str):
        return _text_document(values)
    document = Document([])
    for value in values if is_many(values) else [values]:
        if isinstance(value, Sentence):
            document.entries.append(Entry(value))
        elif isinstance(value, str):
            document.extend(_text_document(value))
        elif isinstance(value, Mapping):
            _add_mapping(document, value)
        elif isinstance(value, Entry):
            document.entries.append(replace(value, assumed=False))
        else:
            document.entries.append(Entry(as_sentence(value, document.sympy_symbols)))
    return document


def as_queries(value: SentenceLike) -> list[Entry]:
    if not isinstance(value, str):
        return as_document(value).entries
    queries, document = parse_queries(value, "<text>")
    review(document)
    return [Entry(as_sentence(query), label) for query, label in queries]


def labelled(document: Document, label: str) -> Document:
    if not isinstance(label, str) or not label:
        raise ArgumentError(f"a label is a string that is not empty, not {label!r}")
    if len(document.entries) != 1:
        count = len(document.entries)
        raise ArgumentError(f"a label names one sentence, not {count}: join them with &")
    return replace(document, entries=[replace(document.entries[0], label=nfc(label))])


def _text_document(text: str) -> Document:
    document = parse_document(text)
    document.doubts += in_text(text, document)
    return document


def _add_mapping(document: Document, mapping: Mapping[Any, Any]) -> None:
    """Names to truth values, as in a model; or labels to sentences."""
    items = list(mapping.items())
    are_values = [_is_truth_value(value) for _, value in items]
    if any(are_values) and not all(are_values):
        raise ArgumentTypeError(
            "a mapping is of names to bools or of labels to sentences, not of both"
        )
    for key, value in items:
        if not all(are_values):
            document.extend(labelled(as_document(value), key))
        elif value not in (True, False):
            raise ArgumentError(f"{shorten(str(key))} is True or False, not {shorten(repr(value))}")
        else:
            subject = (
                Symbol(key) if isinstance(key, str) else as_sentence(key, document.sympy_symbols)
            )
            document.entries.append(Entry(subject if value else Not(subject)))
            document.doubts_if_new |= {nfc(key): doubt} if (doubt := in_key(key)) else {}


def _is_truth_value(value: object) -> bool:
    """Python's, numpy's or sympy's."""
    return isinstance(value, Integral) or type(value).__name__ in (
        "bool",
        "bool_",
        "BooleanTrue",
        "BooleanFalse",
    )


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)
