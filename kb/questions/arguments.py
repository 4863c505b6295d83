"""Reads the symbols and literals that a question is given."""

from __future__ import annotations

from collections.abc import Container, Iterable

from cnf.convert import SentenceLike, as_sentence
from cnf.errors import ArgumentError, shorten
from cnf.junctions import signed
from cnf.sentence import Symbol


def read_literals(
    values: SentenceLike | Iterable[SentenceLike], known: Container[str]
) -> list[tuple[str, bool]]:
    """A known name stands for itself, with no need for quotes. Other text is parsed."""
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
    literals = read_literals(values, known)
    for name, positive in literals:
        if not positive:
            raise ArgumentError(f"models are projected on symbols, not on ~{shorten(name)}")
    return [name for name, _ in literals]
