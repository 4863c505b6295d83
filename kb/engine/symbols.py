"""A snapshot of a knowledge base's symbols, taken in constant time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, ValuesView
from contextlib import suppress
from itertools import islice

_MOST_NEWER_SEARCHED = 32


class SymbolTable(Mapping[str, int]):
    """The variable of each symbol: the first so many items of a dict that may go on growing.

    Whoever owns the dict must copy it before taking out any of those items.
    """

    __slots__ = ("_size", "_variables")

    def __init__(self, variables: dict[str, int]) -> None:
        self._variables, self._size = variables, len(variables)

    def __getitem__(self, name: str) -> int:
        variables = self._variables
        variable, newer = variables[name], len(variables) - self._size
        if not newer:
            return variable
        if newer <= _MOST_NEWER_SEARCHED:
            with suppress(RuntimeError):  # another thread has changed the dict meanwhile
                last = list(islice(reversed(variables), newer))
                if len(variables) == self._size + newer:
                    if name in last:
                        raise KeyError(name)
                    return variable
        self._variables = self.copy()
        return self._variables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._variables)[: self._size])

    def __len__(self) -> int:
        return self._size

    def newer_than(self, earlier: object) -> list[str] | None:
        """The names added since `earlier`, or None unless it is a view of the same dict."""
        if not isinstance(earlier, SymbolTable) or earlier._variables is not self._variables:
            return None
        variables = self._variables
        with suppress(RuntimeError):
            last = list(islice(reversed(variables), max(0, len(variables) - earlier._size)))
            return last[::-1][: self._size - earlier._size] if earlier._size <= self._size else None
        return None

    def values(self) -> ValuesView[int]:
        return self.copy().values()

    def copy(self) -> dict[str, int]:
        variables = self._variables.copy()
        while len(variables) > self._size:
            variables.popitem()
        return variables
