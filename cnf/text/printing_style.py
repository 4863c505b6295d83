"""The notation that `str(sentence)` uses. Writers of files never read it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from cnf.errors import ArgumentError, shorten

NOTATIONS = ("plain", "textbook", "bracketed")

_in_block: ContextVar[str] = ContextVar("notation")
_default = "plain"


@contextmanager
def notation(name: str) -> Iterator[None]:
    """Print sentences in a notation, inside a `with` block and in this thread only.

    It holds for `str` of sentences and results, and for their HTML and LaTeX. What is printed reads
    back as the same sentence. Saved files, DIMACS, JSON and a sentence's `repr` do not change.

    Args:
        name: "plain" for `~ & | => <=>` with the brackets that are needed, "textbook" for
            `¬ ∧ ∨ → ↔` with all brackets, or "bracketed" for the plain signs with all brackets.

    Returns:
        A context manager.

    Raises:
        ArgumentError: The name is unknown.

    Examples:
        >>> from cnf import parse
        >>> with notation("textbook"):
        ...     print(parse("Z & K | K & ~M"))
        (Z ∧ K) ∨ (K ∧ ¬M)
    """
    token = _in_block.set(checked_notation(name))
    try:
        yield
    finally:
        _in_block.reset(token)


def set_notation(name: str) -> None:
    """Choose the notation outside any `notation` block, as for a whole notebook.

    Args:
        name: "plain", "textbook" or "bracketed", as for `notation`.

    Raises:
        ArgumentError: The name is unknown.

    Examples:
        >>> from cnf import parse
        >>> set_notation("textbook")
        >>> print(parse("P => Q => R"))
        P → (Q → R)
        >>> set_notation("plain")
    """
    global _default
    _default = checked_notation(name)


def current_notation() -> str:
    return _in_block.get(_default)


def checked_notation(name: str) -> str:
    if name not in NOTATIONS:
        raise ArgumentError(
            f"the notation is plain, textbook or bracketed, not {shorten(str(name))}"
        )
    return name
