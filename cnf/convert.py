"""Sentences, in any form a user may give them, to entries and to a Formula."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cnf.encoding.encoder import entries_to_cnf
from cnf.entry import Entry
from cnf.errors import ArgumentTypeError
from cnf.formats.document import Document
from cnf.formats.kb_format import parse_document
from cnf.formula import Formula
from cnf.parsing.parser import parse
from cnf.sentence import Constant, Sentence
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
    return entries_to_cnf(as_document(sentences).entries)


def from_sympy(expression: Any) -> Sentence:
    """The sentence that a sympy Boolean expression stands for."""
    return read_sympy(expression, {})


def to_sympy(sentence: Sentence | str) -> Any:
    """An equivalent sympy expression. Cardinality is spelled out, since sympy has none."""
    return write_sympy(as_sentence(sentence))


def as_sentence(value: SentenceLike, met: SympySymbols | None = None) -> Sentence:
    if isinstance(value, Sentence):
        return value
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, Entry):
        return value.sentence
    if isinstance(value, bool):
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
        return parse_document(values)
    document = Document([])
    for value in values if is_many(values) else [values]:
        if isinstance(value, str):
            document.entries += parse_document(value).entries
        elif isinstance(value, Entry):
            document.entries.append(replace(value, assumed=False))
        else:
            document.entries.append(Entry(as_sentence(value, document.sympy_symbols)))
    return document


def is_many(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str | bytes)


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)
