"""Reads the symbols and literals that a question is given."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Mapping

from cnf.convert import SentenceLike, as_document, as_sentence
from cnf.errors import ArgumentError, shorten
from cnf.names import QUOTED
from cnf.rewriting.junctions import signed
from cnf.sentence import Symbol

_LIST_ITEM = re.compile(rf"(?:{QUOTED}|\[[^\]]*\]|\([^)]*\)|[^,])+")


def read_literals(
    values: SentenceLike | Iterable[SentenceLike], known: Container[str]
) -> list[tuple[str, bool]]:
    """A known name stands for itself, with no need for quotes. Other text is parsed."""
    if isinstance(values, Mapping):
        values = as_document(values).entries
    literals = []
    for value in (
        values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    ):
        if isinstance(value, str) and value in known:
            literals.append((value, True))
            continue
        node, positive = signed(as_sentence(value))
        if not isinstance(node, Symbol):
            raise ArgumentError(f"{shorten(str(value))} is not a symbol or the negation of one")
        literals.append((node.name, positive))
    return literals


def read_names(values: SentenceLike | Iterable[SentenceLike], known: Container[str]) -> list[str]:
    literals = read_literals(list(values) if isinstance(values, Mapping) else values, known)
    for name, positive in literals:
        if not positive:
            raise ArgumentError(f"models are projected on symbols, not on ~{shorten(name)}")
    return [name for name, _ in literals]


def split_list(texts: Iterable[str]) -> list[str]:
    """Splits at the commas that are outside quotes and indices."""
    return [item.strip() for text in texts for item in _LIST_ITEM.findall(text) if item.strip()]
