"""The features of a feature model."""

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
    """A feature's position in the tree of a feature model, and its attributes.

    Attributes:
        parent: The name of its parent, or None for the root.
        group: The kind of group that it is in: "root", "mandatory", "optional", "or",
            "alternative", or a cardinality such as "[1..2]".
        group_number: Which of its parent's groups that is, counting from 1. It is 0 for the root.
        source: The file and line that declare it.
        attributes: Its attributes by name: bools, numbers, strings, and lists or dicts of them.
    """

    parent: str | None
    group: str
    group_number: int
    source: Source
    attributes: Mapping[str, Any]


# By name. A feature comes after its parent and before its next sibling.
Features = dict[str, Feature]
