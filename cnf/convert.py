"""Sentences, in any form a user may give them, to entries and to a Formula."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from cnf.circuit import Circuit
from cnf.encoder import encode
from cnf.entry import Entry
from cnf.errors import ArgumentTypeError
from cnf.formula import Formula
from cnf.kb_format import parse_document
from cnf.parser import parse
from cnf.sentence import Constant, Sentence
from cnf.sympy_bridge import from_sympy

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
    return entries_to_cnf(as_entries(sentences))


def entries_to_cnf(entries: Sequence[Entry], first_symbols: Iterable[str] = ()) -> Formula:
    circuit = Circuit()
    for name in [*first_symbols, *(name for entry in entries for name in entry.sentence.symbols)]:
        circuit.symbol(name)
    flat = [literal for entry in entries for literal in encode(circuit, entry.sentence)]
    for definition in circuit.definitions.values():
        flat += definition
    names = {variable: name for name, variable in circuit.variables.items()}
    clauses_say_less = bool(circuit.gates) or any(entry.label is not None for entry in entries)
    origin = tuple(entries) if clauses_say_less else ()
    return Formula._from_flat(flat, circuit.num_vars, names, origin)


def as_sentence(value: SentenceLike) -> Sentence:
    if isinstance(value, Sentence):
        return value
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, Entry):
        return value.sentence
    if isinstance(value, bool):
        return Constant(value)
    if _is_sympy(value):
        return from_sympy(value)
    hint = ": open a file with KnowledgeBase.load" if isinstance(value, os.PathLike) else ""
    raise ArgumentTypeError(f"expected a sentence or its text, not {type(value).__name__}{hint}")


def as_entries(values: SentenceLike | Iterable[SentenceLike]) -> list[Entry]:
    """One value or many. A string may hold several sentences, as a `.kb` file does."""
    is_many = isinstance(values, Iterable) and not isinstance(values, str | bytes)
    entries: list[Entry] = []
    for value in values if is_many else [values]:
        if isinstance(value, str):
            entries += parse_document(value).entries
        else:
            entries.append(
                replace(value, assumed=False)
                if isinstance(value, Entry)
                else Entry(as_sentence(value))
            )
    return entries


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)
