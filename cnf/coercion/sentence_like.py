"""The types of the values that a caller may pass for sentences."""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

from cnf.entry import Entry
from cnf.sentence import Sentence


class SympyBoolean(Protocol):
    """A sympy Boolean expression. It is a protocol so that naming it does not import sympy."""

    @property
    def binary_symbols(self) -> Any:
        """The symbols that stand for truth values."""

    def to_nnf(self) -> Any:
        """The expression in negation normal form."""


SentenceLike: TypeAlias = str | Sentence | Entry | bool | SympyBoolean
"""One sentence: its text, a `Sentence`, an `Entry`, a bool or a sympy Boolean expression."""

SentenceMapping: TypeAlias = Mapping[Any, SentenceLike | int]
"""Names or symbols to truth values, as in a model, or else labels to sentences."""

SentencesLike: TypeAlias = SentenceLike | SentenceMapping | Iterable[SentenceLike | SentenceMapping]
"""One sentence, a mapping, or an iterable of either. A string may hold several sentences."""
