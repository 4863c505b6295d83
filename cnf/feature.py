"""A symbol's place in the tree of a feature model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from cnf.entry import Source


class LongDecimal(float):
    """An attribute's value that has more digits than a float holds.

    It computes and compares as the nearest float. Its `str` has every digit, and that is what
    `cnf.text.numbers.exact` reads. Pickles refer to this class by its name and module.
    """

    __slots__ = ("_text",)
    _text: str

    def __new__(cls, text: str | float) -> LongDecimal:
        number = super().__new__(cls, text)
        number._text = str(text)
        return number

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[type[LongDecimal], tuple[str]]:
        return LongDecimal, (self._text,)


class Feature(NamedTuple):
    parent: str | None
    group: str  # root, mandatory, optional, or, alternative, or a span such as [1..2]
    group_number: int  # among its parent's groups
    source: Source
    attributes: Mapping[str, Any]


# By name. A feature comes after its parent and before its next sibling.
Features = dict[str, Feature]
