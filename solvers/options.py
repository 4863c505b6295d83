"""Describes and checks the parameters of a solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Integral, Real
from os import PathLike
from typing import Any

from cnf.errors import ArgumentError, excerpt

BRANCHING_RULES = ("first", "random", "moms", "jw", "dlis")
_LARGEST_INTEGER = 2**62


@dataclass(frozen=True)
class Option:
    name: str
    kind: Any  # bool, int, float, str, Callable, or PathLike for a path or an open file
    help: str
    lowest: float = 0
    highest: float = _LARGEST_INTEGER
    choices: tuple[str, ...] = ()

    def checked(self, value: Any) -> Any:
        if not self._accepts(value):
            raise ArgumentError(f"{self.name} is {self.wanted}, not {excerpt(value)}")
        return value if not self.is_plain else self.kind(value)

    @property
    def is_plain(self) -> bool:
        """Whether it is a number, a switch or a choice, which any command can take as a flag."""
        return self.kind in (bool, int, float, str)

    @property
    def wanted(self) -> str:
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if self.kind is bool:
            return "True or False"
        if self.kind is Callable:
            return "a function"
        if self.kind is PathLike:
            return "a path or an open file"
        number = "a whole number" if self.kind is int else "a number"
        if self.highest == _LARGEST_INTEGER:
            return f"{number} from {self.lowest:g} up to 2^62"
        return f"{number} from {self.lowest:g} to {self.highest:,}"

    def _accepts(self, value: Any) -> bool:
        if self.choices:
            return isinstance(value, str) and value in self.choices
        if self.kind is Callable:
            return callable(value)
        if self.kind is PathLike:
            return isinstance(value, str | PathLike) or hasattr(value, "write")
        if self.kind is bool or isinstance(value, bool):
            return self.kind is type(value)
        is_number = isinstance(value, Integral if self.kind is int else Real)
        return is_number and self.lowest <= value <= self.highest


def checked_seed(seed: int) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise ArgumentError(f"seed is a whole number, not {excerpt(seed)}")
    return int(seed) % 2**64


def suggestion(typed: str, known: Iterable[str]) -> str:
    close = get_close_matches(typed, list(known), n=1)
    return f" (did you mean {close[0]}?)" if close else ""
